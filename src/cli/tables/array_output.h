/* Writes an array to the program's output, in the format that its flags chose. */
#ifndef CLI_ARRAY_OUTPUT_H
#define CLI_ARRAY_OUTPUT_H

#include "cli/flags/common.h"
#include "io/array.h"
#include "io/system/output.h"
#include "io/system/scratch.h"

/* Writes a whole array, under `name` if the format has names. CSV is a grid for a real matrix, and
 * otherwise a list of n,m[,l] and the value or its parts. With `stacked` the first axis counts
 * sources, and heads the list. */
exit_status array_output(const output *output, const common_flags *common, const char *name,
                         const array *array, bool stacked);

/* Writes an array in a binary format, a block of values at a time and in C order. Set the first
 * three fields, and leave the rest zero. */
typedef struct array_writer {
    const output *output;
    const common_flags *common;
    const char *name;
    scratch_file npy; /* MATLAB's order is not C's, so its values wait here for the last block */
} array_writer;

/* `shape` needs no values. */
exit_status array_writer_start(array_writer *writer, const array *shape);
exit_status array_writer_add(const array_writer *writer, size_t doubles, const double *values);

/* Completes the file if has_results(status). Call it whatever happened, even before the start.
 * Returns `status`, or its own failure. */
exit_status array_writer_end(array_writer *writer, exit_status status);

/* For a caller that places the values itself: writes what NPY, raw or HDF5 has before them. `array`
 * needs no values. HDF5 gives it the name, and the command's parameters as attributes. */
exit_status array_output_header(const output *output, const common_flags *common, const char *name,
                                const array *array);

#endif
