/* An array to the program's output, in the format that its flags chose. */
#ifndef CLI_ARRAY_OUTPUT_H
#define CLI_ARRAY_OUTPUT_H

#include "cli/flags/common.h"
#include "io/array.h"
#include "io/system/output.h"

/* What a binary format has before the values, which binary_write then adds; `array` needs none yet.
 * HDF5 gives it the name, and the command's parameters as attributes. */
exit_status array_output_header(const output *output, const common_flags *common, const char *name,
                                const array *array);

/* All of it. CSV is a grid for a real matrix, and otherwise a list of n,m[,l] and the value or its
 * parts. With `stacked` the first axis counts sources, and heads the list. */
exit_status array_output(const output *output, const common_flags *common, const char *name,
                         const array *array, bool stacked);

#endif
