/* Writes one dataset of an HDF5 file as NPY, through libhdf5. Files of netCDF 4 and of MATLAB's
 * version 7.3 are HDF5 too. */
#include "io/converters/programs/hdf5_conventions.h"
#include "io/converters/programs/inventory.h"

#include "io/binary/npy.h"
#include "lib/base/memory.h"

#include <hdf5.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* libhdf5 takes time and memory for each chunk, written or not. A dataset may have this many more
 * chunks than its file has bytes. */
enum { EMPTY_CHUNKS_MAX = 1 << 16 };

enum { FILTER_NAME_SIZE = 40 };

/* The deepest entry of libhdf5's stack of errors is the most specific. */
static herr_t keep_deepest(unsigned depth, const H5E_error2_t *error, void *context) {
    (void)context;
    if (depth == 0) {
        lgf_set_error("the HDF5 file cannot be read: %s", error->desc);
    }
    return 0;
}

/* Refuses the file with the cause that libhdf5 gives. Call it straight after the failure. */
static exit_status refuse(void) {
    lgf_set_error("the HDF5 file cannot be read");
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest, NULL);
    return STATUS_BAD_INPUT;
}

static bool is_real(H5T_class_t class) {
    return class == H5T_FLOAT || class == H5T_INTEGER || class == H5T_ENUM;
}

/* The type of the dataset as doubles, or a negative id if it holds no numbers. A complex number is
 * by custom a pair of fields, such as r and i, or real and imag. */
static hid_t type_in_memory(hid_t dataset) {
    const hid_t stored = H5Dget_type(dataset);
    hid_t type = is_real(H5Tget_class(stored)) ? H5Tcopy(H5T_NATIVE_DOUBLE) : H5I_INVALID_HID;
    if (H5Tget_class(stored) == H5T_COMPOUND && H5Tget_nmembers(stored) == 2) {
        static const char *const parts[] = {"real", "imaginary"};
        type = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
        for (unsigned part = 0; part < 2 && type >= 0; part++) {
            char *name = H5Tget_member_name(stored, part);
            if (!name || strncasecmp(name, parts[part], strlen(name)) != 0 ||
                !is_real(H5Tget_member_class(stored, part)) ||
                H5Tinsert(type, name, part * sizeof(double), H5T_NATIVE_DOUBLE) < 0) {
                H5Tclose(type);
                type = H5I_INVALID_HID;
            }
            H5free_memory(name);
        }
    }
    H5Tclose(stored);
    return type;
}

/* Returns the number of axes, and puts their lengths in `layout` if they fit. */
static int read_shape(hid_t dataset, binary_layout *layout, double *entries) {
    const hid_t space = H5Dget_space(dataset);
    hsize_t lengths[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(space, lengths, NULL);
    *entries = H5Sget_simple_extent_type(space) == H5S_NULL ? 0 : 1;
    for (int axis = 0; axis < rank; axis++) {
        *entries *= (double)lengths[axis];
        if (rank <= ARRAY_AXES_MAX) {
            layout->shape[layout->fortran_order ? rank - 1 - axis : axis] = (int64_t)lengths[axis];
        }
    }
    H5Sclose(space);
    return rank;
}

/* Adds the dataset or group at `path` to the inventory, unless it is only a part of another item.
 */
static void note_item(hid_t file, hid_t object, const char *path, inventory *inventory) {
    const declared_item item = hdf5_declared_item(file, path);
    item_rank rank = item.content == CONTENT_SPARSE  ? ITEM_ARRAY
                     : item.content == CONTENT_OTHER ? ITEM_OTHER
                                                     : ITEM_PARAMETER;
    if (H5Iget_type(object) == H5I_DATASET && item.content == CONTENT_NUMBERS) {
        const hid_t type = type_in_memory(object);
        double entries = 0;
        read_shape(object, &(binary_layout){.axes = 0}, &entries);
        rank = item_rank_of(type >= 0, entries);
        H5Tclose(type);
    } else if (item.content == CONTENT_NUMBERS) {
        return;
    }
    if (!item.internal) {
        inventory_add(inventory, path, rank == ITEM_ARRAY && item.member ? ITEM_MEMBER : rank);
    }
}

/* Every item has a hard link. Soft links only give some a second name. */
static herr_t note_link(hid_t file, const char *path, const H5L_info_t *link, void *inventory) {
    if (link->type != H5L_TYPE_HARD) {
        return 0;
    }
    const hid_t object = H5Oopen(file, path, H5P_DEFAULT);
    if (object >= 0) {
        note_item(file, object, path, inventory);
    }
    return H5Oclose(object);
}

static herr_t forbid_other_files(const char *parent_file, const char *parent_group,
                                 const char *file, const char *object, unsigned *flags,
                                 hid_t access, void *context) {
    (void)parent_file, (void)parent_group, (void)file, (void)object, (void)access, (void)context;
    *flags = H5F_ACC_RDONLY;
    return -1;
}

/* The dataset or group at `path`, through links within the file only. Negative if there is none. */
static hid_t open_within(hid_t file, const char *path) {
    const hid_t access = H5Pcreate(H5P_LINK_ACCESS);
    H5Pset_elink_cb(access, forbid_other_files, NULL);
    return H5Oopen(file, path, access);
}

/* Chooses what --dataset names, if the visit has not come by that name: a path through a link, or
 * the name of one of Octave's variables. */
static void note_other_name(hid_t file, inventory *inventory) {
    const char *path = inventory->wanted + (*inventory->wanted == '/');
    const hid_t object = open_within(file, path);
    if (object >= 0 &&
        (H5Iget_type(object) == H5I_DATASET || hdf5_declared_item(file, path).wrapped)) {
        /* The visit has counted the item already, under its first name. */
        inventory_add(inventory, path, ITEM_PARAMETER);
        inventory->chosen_is_content = true;
    }
}

/* If a filter of the dataset cannot be had, says which in `fault`. H5Zfilter_avail loads a plugin
 * where there is one, and H5Pall_filters_avail does not. */
static bool lacks_a_filter(hid_t creation, char *fault, size_t size) {
    for (int i = 0; i < H5Pget_nfilters(creation); i++) {
        char name[FILTER_NAME_SIZE] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, sizeof name, name, NULL);
        if (H5Zfilter_avail(filter) <= 0) {
            snprintf(
                fault, size,
                "is compressed by filter %d (%s), which libhdf5 lacks; set HDF5_PLUGIN_PATH to "
                "the folder of its plugin, or save it with gzip",
                (int)filter, *name ? name : "unnamed");
            return true;
        }
    }
    return false;
}

/* Why the dataset cannot be read, or would not give the values that were meant, or NULL. */
static const char *find_fault(hid_t file, hid_t dataset, const inventory *inventory) {
    const hid_t creation = H5Dget_create_plist(dataset);
    hsize_t lengths[H5S_MAX_RANK];
    const int rank =
        H5Pget_layout(creation) == H5D_CHUNKED ? H5Pget_chunk(creation, H5S_MAX_RANK, lengths) : 0;
    hsize_t shape[H5S_MAX_RANK] = {0};
    hsize_t file_size = 0;
    const int axes = H5Sget_simple_extent_dims(H5Dget_space(dataset), shape, NULL);
    H5Fget_filesize(file, &file_size);
    double chunk = 1;
    double chunks = 1;
    for (int axis = 0; axis < rank; axis++) {
        chunk *= (double)lengths[axis];
        chunks *= ceil((double)shape[axis] / fmax(1, (double)lengths[axis]));
    }
    static char filter_fault[LGF_MESSAGE_SIZE / 2];
    const char *fault = NULL;
    if (H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) > 0) {
        fault = "keeps its data in other files; copy it into one with h5repack";
    } else if (rank != 0 && rank != axes) {
        fault = "is damaged: its chunks and its shape differ in their axes";
    } else if (chunk > inventory->doubles_max) {
        fault = "has chunks too large for the memory at hand";
    } else if (H5Dget_storage_size(dataset) == 0) {
        fault = "has a shape, but was never written";
    } else if (chunks > (double)file_size + EMPTY_CHUNKS_MAX) {
        fault = "is too large for what the file holds: nearly all of its chunks were never written";
    } else if (lacks_a_filter(creation, filter_fault, sizeof filter_fault)) {
        fault = filter_fault;
    } else if (H5Aexists(dataset, "scale_factor") < 0) {
        fault = "is damaged: its attributes cannot be read";
    } else if (H5Aexists(dataset, "scale_factor") > 0 || H5Aexists(dataset, "add_offset") > 0) {
        fault = "is packed, with a scale_factor or an add_offset; save the true values";
    }
    H5Pclose(creation);
    return fault;
}

static exit_status write_values(hid_t dataset, hid_t type, const char *name,
                                const binary_layout *layout) {
    const size_t bytes = (size_t)binary_bytes(layout);
    void *values = lgf_allocate(bytes, 1);
    if (!values) {
        return STATUS_FAILURE;
    }
    exit_status status =
        H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, memset(values, 0, bytes)) < 0
            ? refuse()
            : STATUS_DONE;
    if (status == STATUS_DONE && !layout->type.is_complex) {
        status = hdf5_honour_attributes(dataset, name, layout, values);
    }
    if (status == STATUS_DONE) {
        npy_write_layout(stdout, layout);
        fwrite(values, 1, bytes, stdout);
    }
    free(values);
    return status;
}

static exit_status convert_dataset(hid_t file, const char *path, const inventory *inventory) {
    static const char *const refusals[] = {
        [CONTENT_SPARSE] = "is sparse; save it after full()",
        [CONTENT_EMPTY] = "is empty",
        [CONTENT_OTHER] = "is no array of numbers: it holds text, records or an object"};
    const hid_t dataset = open_within(file, path);
    const hid_t type =
        H5Iget_type(dataset) == H5I_DATASET ? type_in_memory(dataset) : H5I_INVALID_HID;
    const declared_item item = dataset >= 0 ? hdf5_declared_item(file, path) : (declared_item){0};
    if (refusals[item.content] || type < 0) {
        return INVENTORY_FAIL(inventory,
                              refusals[refusals[item.content] ? item.content : CONTENT_OTHER]);
    }
    binary_layout layout = {
        {'f', sizeof(double), HOST_BIG_ENDIAN, H5Tget_class(type) == H5T_COMPOUND},
        .fortran_order = item.reversed};
    double entries = 0;
    layout.axes = read_shape(dataset, &layout, &entries);
    const exit_status status = layout.axes < 0 ? refuse()
                               : entries == 0  ? INVENTORY_FAIL(inventory, "is empty")
                                               : inventory_admit(inventory, &layout);
    const char *fault = status == STATUS_DONE ? find_fault(file, dataset, inventory) : NULL;
    if (fault) {
        return INVENTORY_FAIL(inventory, fault);
    }
    return status == STATUS_DONE ? write_values(dataset, type, inventory->chosen, &layout) : status;
}

/* libhdf5 closes at exit whatever is left open. */
static exit_status convert(const char *file_path, inventory *inventory) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t file = H5Fopen(file_path, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file < 0 || H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note_link, inventory) < 0) {
        return refuse();
    }
    if (inventory->wanted && inventory->rank != ITEM_NAMED) {
        note_other_name(file, inventory);
    }
    exit_status status = inventory_choose(inventory);
    if (status != STATUS_DONE) {
        return status;
    }
    const declared_item item = hdf5_declared_item(file, inventory->chosen);
    const size_t size = strlen(inventory->chosen) + sizeof "/value";
    char *path = lgf_allocate(size, 1);
    if (!path) {
        return STATUS_FAILURE;
    }
    snprintf(path, size, "%s%s", inventory->chosen,
             item.wrapped && item.content == CONTENT_NUMBERS ? "/value" : "");
    status = convert_dataset(file, path, inventory);
    free(path);
    return status;
}

int main(int argc, char **argv) {
    return inventory_main(argc, argv, convert);
}
