/* Writes one variable of a MATLAB file of version 4 to 7 as NPY, through matio. Version 7.3 is
 * HDF5, and goes to hdf5_to_npy.c. */
#include "io/converters/programs/inventory.h"

#include "io/binary/npy.h"
#include "io/converters/programs/matlab_elements.h"

#include <matio.h>
#include <string.h>
#include <sys/stat.h>

/* Deflate packs at most this many bytes into one. */
enum { DEFLATE_RATIO_MAX = 1032 };

/* After so many variables that matio cannot list, the file is taken to be damaged. */
enum { UNLISTED_MAX = 1000 };

static bool complained;

/* matio reports some faults only through this callback, and carries on. */
static void note_complaint(int level, char *message) {
    if (level & (MATIO_LOG_LEVEL_ERROR | MATIO_LOG_LEVEL_CRITICAL | MATIO_LOG_LEVEL_WARNING)) {
        lgf_set_error("the MATLAB file cannot be read: %s", message);
        complained = true;
    }
}

static exit_status refuse(void) {
    return complained ? STATUS_BAD_INPUT
                      : LGF_FAIL(STATUS_BAD_INPUT, "the MATLAB file is damaged or cut short");
}

/* The type of the entries. Its kind is 0 for anything but a full array of numbers. */
static binary_type type_of(const matvar_t *variable) {
    static const char kinds[] = {
        [MAT_C_DOUBLE] = 'f', [MAT_C_SINGLE] = 'f', [MAT_C_INT8] = 'i',  [MAT_C_UINT8] = 'u',
        [MAT_C_INT16] = 'i',  [MAT_C_UINT16] = 'u', [MAT_C_INT32] = 'i', [MAT_C_UINT32] = 'u',
        [MAT_C_INT64] = 'i',  [MAT_C_UINT64] = 'u'};
    const size_t class = variable->class_type;
    return (binary_type){(char)(class < sizeof kinds ? kinds[class] : 0),
                         (int)Mat_SizeOfClass((int)class), HOST_BIG_ENDIAN,
                         variable->isComplex != 0};
}

/* matio keeps the two parts of complex numbers apart. */
static void write_values(const matvar_t *variable, const binary_layout *layout) {
    const size_t entries = (size_t)binary_entries(layout);
    const binary_type type = layout->type;
    if (!type.is_complex) {
        npy_write_layout(stdout, layout);
        fwrite(variable->data, (size_t)type.size, entries, stdout);
        return;
    }
    binary_layout doubles = *layout;
    doubles.type = (binary_type){'f', sizeof(double), HOST_BIG_ENDIAN, true};
    npy_write_layout(stdout, &doubles);
    const mat_complex_split_t *split = variable->data;
    for (size_t at = 0; at < entries * (size_t)type.size; at += (size_t)type.size) {
        const double parts[2] = {binary_decode((unsigned char *)split->Re + at, type),
                                 binary_decode((unsigned char *)split->Im + at, type)};
        fwrite(parts, sizeof parts, 1, stdout);
    }
}

/* What a pass over the variables found. */
typedef struct variable_listing {
    matvar_t *chosen;
    size_t place;    /* of the chosen variable in the file, from 0 */
    size_t arrays;   /* the full and sparse arrays that matio listed */
    size_t unlisted; /* the variables that it complained of */
} variable_listing;

/* matio cannot list some of MATLAB's objects, such as strings and dates. That does no harm if the
 * file is whole, and none of those variables could be the array that is meant. */
static bool is_sound(mat_t *file, const variable_listing *listing, size_t place, double entries,
                     const inventory *inventory) {
    if (Mat_GetVersion(file) != MAT_FT_MAT5) {
        return listing->unlisted == 0;
    }
    size_t arrays = 0;
    return matlab_is_whole(Mat_GetFilename(file), place, entries, &arrays) &&
           (listing->unlisted == 0 || arrays == listing->arrays || inventory->rank == ITEM_NAMED);
}

static exit_status convert_variable(mat_t *file, const variable_listing *listing,
                                    const inventory *inventory) {
    matvar_t *variable = listing->chosen;
    binary_layout layout = {type_of(variable), variable->rank, .fortran_order = true};
    if (!layout.type.kind) {
        return INVENTORY_FAIL(
            inventory,
            variable->class_type == MAT_C_SPARSE
                ? "is sparse; save it after full()"
                : "is no plain array of numbers; save the array as a variable of its own");
    }
    for (int axis = 0; axis < variable->rank && axis < ARRAY_AXES_MAX; axis++) {
        layout.shape[axis] = (int64_t)variable->dims[axis];
    }
    const exit_status status = inventory_admit(inventory, &layout);
    if (status != STATUS_DONE) {
        return status;
    }
    struct stat whole;
    if (stat(Mat_GetFilename(file), &whole) == 0 &&
        binary_entries(&layout) > DEFLATE_RATIO_MAX * (double)whole.st_size) {
        return refuse();
    }
    if (!is_sound(file, listing, listing->place, binary_entries(&layout), inventory) ||
        Mat_VarReadDataAll(file, variable) != 0 || complained || !variable->data ||
        (double)variable->nbytes != binary_entries(&layout) * layout.type.size) {
        return refuse();
    }
    write_values(variable, &layout);
    return STATUS_DONE;
}

static variable_listing list_variables(mat_t *file, inventory *inventory) {
    variable_listing listing = {0};
    for (size_t place = 0; listing.unlisted < UNLISTED_MAX; place++) {
        complained = false;
        matvar_t *variable = Mat_VarReadNextInfo(file);
        if (!variable && !complained) {
            break;
        }
        listing.unlisted += complained;
        inventory->contents += complained;
        /* MATLAB keeps the data of its objects in a variable with no name. */
        if (!complained && variable->name && *variable->name && variable->dims) {
            double entries = 1;
            for (int axis = 0; axis < variable->rank; axis++) {
                entries *= (double)variable->dims[axis];
            }
            const bool numeric = type_of(variable).kind || variable->class_type == MAT_C_SPARSE;
            listing.arrays += numeric;
            if (inventory_add(inventory, variable->name, item_rank_of(numeric, entries))) {
                Mat_VarFree(listing.chosen);
                listing.chosen = variable;
                listing.place = place;
                continue;
            }
        }
        Mat_VarFree(variable);
    }
    return listing;
}

static exit_status convert(const char *path, inventory *inventory) {
    /* Whether the message is const depends on matio's version, and void * suits both. */
    __extension__ Mat_LogInitFunc("matio", (void *)note_complaint);
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    if (!file) {
        return refuse();
    }
    /* Version 7.3 comes here only if its HDF5 signature is damaged. */
    const bool is_hdf5 = Mat_GetVersion(file) == MAT_FT_MAT73;
    const variable_listing listing =
        is_hdf5 ? (variable_listing){.unlisted = 1} : list_variables(file, inventory);
    exit_status status = inventory_choose(inventory);
    if (status == STATUS_DONE) {
        status = listing.chosen ? convert_variable(file, &listing, inventory) : refuse();
    } else if (listing.unlisted > 0 && !is_sound(file, &listing, SIZE_MAX, 0, inventory)) {
        complained = false;
        status = refuse();
    }
    Mat_VarFree(listing.chosen);
    Mat_Close(file);
    return status;
}

int main(int argc, char **argv) {
    return inventory_main(argc, argv, convert);
}
