/* Chooses the format that a table or an array is written in, and opens an output for it. */
#ifndef IO_FILE_FORMAT_H
#define IO_FILE_FORMAT_H

#include "io/system/output.h"

typedef enum file_format {
    FORMAT_UNDECIDED = -1,
    FORMAT_CSV,
    FORMAT_NPY,
    FORMAT_RAW,
    FORMAT_HDF5,
    FORMAT_MATLAB
} file_format;

/* The values of --format, indexed by file_format from FORMAT_CSV. The list ends with NULL. */
extern const char *const file_format_names[];

/* Settles an undecided format by the extension of `path`, which may be NULL. */
exit_status file_format_decide(const char *path, int *format);

/* Like output_open, but refuses binary data on a terminal, and output that the disk has no room
 * for. That is `entries` doubles, or in CSV as many rows of `csv_fields` fields. */
exit_status file_format_open(output *output, const char *path, int format, double entries,
                             int csv_fields);

#endif
