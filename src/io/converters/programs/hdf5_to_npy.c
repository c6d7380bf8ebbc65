/* One dataset of an HDF5 file, through libhdf5. */
#include "io/converters/programs/inventory.h"

#include "io/binary/npy.h"
#include "lib/base/memory.h"

#include <hdf5.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The library takes time and memory for each chunk, written or not. */
enum { EMPTY_CHUNKS_MAX = 1 << 16 };

static herr_t keep_deepest(unsigned depth, const H5E_error2_t *error, void *context) {
    (void)context;
    if (depth == 0) {
        lgf_set_error("the HDF5 file cannot be read: %s", error->desc);
    }
    return 0;
}

/* Straight after the call that failed. */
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
                H5Tget_member_class(stored, part) != H5T_FLOAT ||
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

/* Returns the rank, and the lengths in `layout` if they fit. */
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

/* Links to other files are not followed. */
static herr_t note_link(hid_t root, const char *name, const H5L_info_t *link, void *inventory) {
    const hid_t object =
        link->type == H5L_TYPE_HARD ? H5Oopen(root, name, H5P_DEFAULT) : H5I_INVALID_HID;
    if (object < 0) {
        return link->type == H5L_TYPE_HARD ? -1 : 0;
    }
    if (H5Iget_type(object) == H5I_DATASET) {
        const hid_t type = type_in_memory(object);
        double entries = 0;
        read_shape(object, &(binary_layout){.axes = 0}, &entries);
        inventory_add(inventory, name, type >= 0, entries);
        H5Tclose(type);
    }
    return H5Oclose(object);
}

/* MATLAB and Octave store the axes in reverse. Octave keeps a variable as NAME/value. */
static bool is_reversed(hid_t file, const char *name) {
    const char *slash = strrchr(name, '/');
    char *group = slash ? strndup(name, (size_t)(slash - name)) : NULL;
    const bool found =
        group && H5Aexists_by_name(file, group, "OCTAVE_NEW_FORMAT", H5P_DEFAULT) > 0;
    free(group);
    return found || H5Aexists_by_name(file, name, "MATLAB_class", H5P_DEFAULT) > 0;
}

/* Why the library's values would not be the ones that were meant, or NULL. */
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
    } else if (H5Pall_filters_avail(creation) <= 0) {
        fault = "is compressed by a filter that libhdf5 lacks; save it with gzip, or with none";
    } else if (H5Aexists(dataset, "scale_factor") > 0 || H5Aexists(dataset, "add_offset") > 0) {
        fault = "is packed, with a scale_factor or an add_offset; save the true values";
    }
    H5Pclose(creation);
    return fault;
}

static exit_status write_values(hid_t dataset, hid_t type, const binary_layout *layout) {
    const size_t bytes = (size_t)binary_bytes(layout);
    void *values = lgf_allocate(bytes, 1);
    if (!values) {
        return STATUS_FAILURE;
    }
    const exit_status status =
        H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, memset(values, 0, bytes)) < 0
            ? refuse()
            : STATUS_DONE;
    if (status == STATUS_DONE) {
        npy_write_layout(stdout, layout);
        fwrite(values, 1, bytes, stdout);
    }
    free(values);
    return status;
}

/* What is left open, the library closes at exit. */
static exit_status convert(const char *path, inventory *inventory) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file < 0 || H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note_link, inventory) < 0) {
        return refuse();
    }
    exit_status status = inventory_choose(inventory);
    if (status != STATUS_DONE) {
        return status;
    }
    const hid_t dataset = H5Dopen2(file, inventory->chosen, H5P_DEFAULT);
    const hid_t type = type_in_memory(dataset);
    if (type < 0) {
        return INVENTORY_FAIL(inventory, "holds records or text, not plain numbers");
    }
    binary_layout layout = {
        {'f', sizeof(double), HOST_BIG_ENDIAN, H5Tget_class(type) == H5T_COMPOUND},
        .fortran_order = is_reversed(file, inventory->chosen)};
    double entries = 0;
    layout.axes = read_shape(dataset, &layout, &entries);
    status = layout.axes < 0 ? refuse()
             : entries == 0  ? INVENTORY_FAIL(inventory, "is empty")
                             : inventory_admit(inventory, &layout);
    const char *fault = status == STATUS_DONE ? find_fault(file, dataset, inventory) : NULL;
    if (fault) {
        return INVENTORY_FAIL(inventory, fault);
    }
    return status == STATUS_DONE ? write_values(dataset, type, &layout) : status;
}

int main(int argc, char **argv) {
    return inventory_main(argc, argv, convert);
}
