/* Writes all of an HDF5 file that comes before the values of its one dataset, through libhdf5.
 *
 *     hdf5_header NAME N,M real|complex PARAMETER...
 *
 * Each parameter, in the form of protocol.h, becomes an attribute. The dataset is contiguous, and
 * ends the file. So a program can send its values after this header as it does for NPY: block by
 * block, and into a pipe as well. */
#include "io/converters/programs/protocol.h"

#include "io/array.h"

#include <hdf5.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FIXED_ARGUMENTS = 4 };

static bool add_attribute(hid_t dataset, char *argument) {
    stored_parameter parameter;
    if (!parameter_parse(argument, &parameter)) {
        return false;
    }
    const bool is_text = parameter.type == 's';
    const hsize_t count = parameter.count;
    const hid_t text = H5Tcopy(H5T_C_S1);
    H5Tset_size(text, H5T_VARIABLE);
    H5Tset_cset(text, H5T_CSET_UTF8);
    const hid_t stored = is_text ? text : parameter.type == 'i' ? H5T_STD_I64LE : H5T_IEEE_F64LE;
    const hid_t space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, NULL);
    const hid_t attribute =
        H5Acreate2(dataset, parameter.name, stored, space, H5P_DEFAULT, H5P_DEFAULT);
    return H5Awrite(attribute, is_text ? text : H5T_NATIVE_DOUBLE,
                    is_text ? (void *)&parameter.text : parameter.numbers) >= 0 &&
           H5Aclose(attribute) >= 0;
}

/* The pair of fields that h5py reads as a complex number. */
static hid_t complex_type(void) {
    const hid_t type = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
    H5Tinsert(type, "r", 0, H5T_IEEE_F64LE);
    H5Tinsert(type, "i", sizeof(double), H5T_IEEE_F64LE);
    return type;
}

/* libhdf5 gives the values their place in the file when the first one is written. Writing it last
 * puts them after all the metadata. */
static bool place_values(hid_t dataset, hid_t type, hid_t space) {
    const double zero[2] = {0, 0};
    const hsize_t origin[ARRAY_AXES_MAX] = {0};
    return H5Sselect_elements(space, H5S_SELECT_SET, 1, origin) >= 0 &&
           H5Dwrite(dataset, type, H5Screate(H5S_SCALAR), space, H5P_DEFAULT, zero) >= 0;
}

/* The file is standard output, a regular file. It is sparse until it is cut back to its header. */
static bool write_header(int argc, char **argv) {
    double numbers[PARAMETER_NUMBERS_MAX];
    hsize_t lengths[PARAMETER_NUMBERS_MAX];
    const int axes = (int)parameter_read_numbers(argv[2], numbers);
    for (int axis = 0; axis < axes; axis++) {
        lengths[axis] = (hsize_t)numbers[axis];
    }
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_meta_block_size(access, 0);
    H5Pset_small_data_block_size(access, 0);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    H5Pset_obj_track_times(creation, false);
    const hid_t file = H5Fcreate("/dev/stdout", H5F_ACC_TRUNC, H5P_DEFAULT, access);
    const hid_t type = strcmp(argv[3], "complex") == 0 ? complex_type() : H5T_IEEE_F64LE;
    const hid_t space =
        axes <= ARRAY_AXES_MAX ? H5Screate_simple(axes, lengths, NULL) : H5I_INVALID_HID;
    const hid_t dataset =
        H5Dcreate2(file, argv[1], type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool made = dataset >= 0;
    for (int i = FIXED_ARGUMENTS; made && i < argc; i++) {
        made = add_attribute(dataset, argv[i]);
    }
    made = made && place_values(dataset, type, space);
    const haddr_t start = H5Dget_offset(dataset);
    const hsize_t bytes = H5Dget_storage_size(dataset);
    return made && H5Dclose(dataset) >= 0 && H5Fclose(file) >= 0 &&
           lseek(STDOUT_FILENO, 0, SEEK_END) == (off_t)(start + bytes) &&
           ftruncate(STDOUT_FILENO, (off_t)start) == 0;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN);
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const bool written = argc >= FIXED_ARGUMENTS && write_header(argc, argv);
    return converter_finish(
        written
            ? STATUS_DONE
            : LGF_FAIL(STATUS_FAILURE, "libhdf5 could not lay out the file; it needs a temporary "
                                       "one of that size, in TMPDIR and within ulimit -f"));
}
