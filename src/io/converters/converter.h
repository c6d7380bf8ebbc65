/* The formats that need a library: HDF5, MATLAB and NPZ.
 *
 * Each library is linked into a small program of its own, from src/io/converters/programs, and into
 * no other. So it costs nothing until such a file turns up, and a damaged file that crashes it is
 * reported like any other. */
#ifndef IO_CONVERTER_H
#define IO_CONVERTER_H

#include "io/array.h"
#include "io/signature.h"

/* The status by which a converter says that its file is better read as plain HDF5. */
#define CONVERTER_TRY_HDF5 STATUS_MISSED

bool converter_reads(file_kind kind);

/* `dataset` is NULL for the only array in the file. */
exit_status converter_read(file_kind kind, input *input, const char *dataset, array *array);

/* Refuses HDF5 output in a build that lacks it. */
exit_status converter_check_hdf5(void);

/* Writes all of an HDF5 file that comes before the values of its one dataset. `attributes` ends
 * with NULL; src/io/converters/programs/hdf5_header.c gives their form. */
exit_status converter_write_hdf5_header(FILE *stream, const char *dataset, const array *array,
                                        const char *const *attributes);

#endif
