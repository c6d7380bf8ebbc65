/* Writes an array as a MATLAB file, through matio.
 *
 *     npy_to_matlab NAME NPY_FILE PARAMETER...
 *
 * The array becomes the variable NAME, with NAME(i+1,j+1) the entry [i][j]. The parameters, in the
 * form of protocol.h, become the fields of the struct `parameters`. The file is standard output,
 * which must be a regular file. */
#include "io/converters/programs/protocol.h"

#include "io/binary/npy.h"
#include "lib/base/memory.h"

#include <matio.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define OUTPUT_PATH "/dev/stdout"

enum { FIXED_ARGUMENTS = 3 };

/* MATLAB's version 5 holds less than 2 GiB in a variable, headers included. */
#define VERSION_5_BYTES_MAX (0x1p31 - 1024)

/* MATLAB stores the first index fastest, and all real parts before all imaginary parts. */
static void to_matlab_order(const array *values, double *ordered) {
    const size_t entries = array_entries(values);
    int64_t index[ARRAY_AXES_MAX] = {0};
    int64_t strides[ARRAY_AXES_MAX] = {1};
    for (int axis = 1; axis < values->axes; axis++) {
        strides[axis] = strides[axis - 1] * values->shape[axis - 1];
    }
    int64_t place = 0;
    for (const double *value = values->values; value < values->values + array_doubles(values);) {
        ordered[place] = *value++;
        if (values->is_complex) {
            ordered[entries + (size_t)place] = *value++;
        }
        for (int axis = values->axes - 1; axis >= 0; axis--) {
            place += strides[axis];
            if (++index[axis] < values->shape[axis]) {
                break;
            }
            place -= strides[axis] * values->shape[axis];
            index[axis] = 0;
        }
    }
}

/* Writes the variable and frees it. */
static bool write_variable(mat_t *file, matvar_t *variable) {
    const bool written = variable && Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE) == 0;
    Mat_VarFree(variable);
    return written;
}

/* An array of one axis becomes a column. */
static bool write_array(mat_t *file, const char *name, const array *shape, double *ordered) {
    size_t lengths[ARRAY_AXES_MAX] = {1, 1};
    for (int axis = 0; axis < shape->axes; axis++) {
        lengths[axis] = (size_t)shape->shape[axis];
    }
    mat_complex_split_t parts = {ordered, ordered + array_entries(shape)};
    return write_variable(
        file, Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, shape->axes > 1 ? shape->axes : 2,
                            lengths, shape->is_complex ? (void *)&parts : ordered,
                            MAT_F_DONT_COPY_DATA | (shape->is_complex ? MAT_F_COMPLEX : 0)));
}

static matvar_t *field_of(stored_parameter *parameter) {
    const bool is_text = parameter->type == 's';
    size_t lengths[2] = {1, is_text ? strlen(parameter->text) : parameter->count};
    /* matio counts a byte as a character, which is right only for ASCII. */
    for (char *letter = parameter->text; is_text && *letter; letter++) {
        *letter = (char)(*letter & 0x80 ? '?' : *letter);
    }
    return is_text
               ? Mat_VarCreate(NULL, MAT_C_CHAR, MAT_T_UINT8, 2, lengths, parameter->text, 0)
               : Mat_VarCreate(NULL, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, lengths, parameter->numbers, 0);
}

static bool write_parameters(mat_t *file, char **arguments) {
    size_t lengths[2] = {1, 1};
    matvar_t *fields = Mat_VarCreateStruct2("parameters", 2, lengths, (const char *[]){NULL});
    bool made = fields != NULL;
    for (; made && *arguments; arguments++) {
        stored_parameter parameter;
        made = parameter_parse(*arguments, &parameter) &&
               Mat_VarAddStructField(fields, parameter.name) == 0;
        if (made) {
            Mat_VarSetStructFieldByName(fields, parameter.name, 0, field_of(&parameter));
        }
    }
    return write_variable(file, fields) && made;
}

/* matio does not notice a write that fails, as on a full disk. So the file is read again. */
static bool reads_back(const char *name, const array *shape, const double *ordered) {
    mat_t *file = Mat_Open(OUTPUT_PATH, MAT_ACC_RDONLY);
    matvar_t *variable = file ? Mat_VarRead(file, name) : NULL;
    const size_t bytes = array_entries(shape) * sizeof(double);
    bool same = variable && variable->data && variable->nbytes == bytes;
    if (same && shape->is_complex) {
        const mat_complex_split_t *parts = variable->data;
        same = variable->isComplex && memcmp(parts->Re, ordered, bytes) == 0 &&
               memcmp(parts->Im, ordered + array_entries(shape), bytes) == 0;
    } else if (same) {
        same = memcmp(variable->data, ordered, bytes) == 0;
    }
    Mat_VarFree(variable);
    return file && Mat_Close(file) == 0 && same;
}

static exit_status write_file(char **argv, const array *shape, double *ordered) {
    const bool large = (double)array_doubles(shape) * sizeof(double) > VERSION_5_BYTES_MAX;
    /* matio's own header has the date, so that no two runs would give the same bytes. */
    mat_t *file =
        large ? Mat_CreateVer(OUTPUT_PATH, "MATLAB 7.3 MAT-file, written by lgf", MAT_FT_MAT73)
              : Mat_CreateVer(OUTPUT_PATH, "MATLAB 5.0 MAT-file, written by lgf", MAT_FT_MAT5);
    /* The array comes last, so that reading it back shows that the whole file was written. */
    bool written = file && write_parameters(file, argv + FIXED_ARGUMENTS) &&
                   write_array(file, argv[1], shape, ordered);
    written = file && Mat_Close(file) == 0 && written && reads_back(argv[1], shape, ordered);
    return written ? STATUS_DONE
                   : LGF_FAIL(STATUS_FAILURE,
                              "matio could not write the file; it needs two temporary ones of that "
                              "size, in TMPDIR and within ulimit -f%s",
                              large ? ", and HDF5 past 2 GiB" : "");
}

static exit_status convert(char **argv) {
    input input;
    array values = {0};
    exit_status status = input_open(&input, argv[2]);
    status = status == STATUS_DONE ? npy_read(&input, &values) : status;
    input_close(&input);
    double *ordered =
        status == STATUS_DONE ? lgf_allocate(array_doubles(&values), sizeof *ordered) : NULL;
    if (ordered) {
        to_matlab_order(&values, ordered);
    }
    free(values.values);
    values.values = NULL;
    status = ordered ? write_file(argv, &values, ordered) : STATUS_FAILURE;
    free(ordered);
    return status;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN);
    return converter_finish(argc < FIXED_ARGUMENTS
                                ? LGF_FAIL(STATUS_BAD_INPUT, "this program is run by those of lgf")
                                : convert(argv));
}
