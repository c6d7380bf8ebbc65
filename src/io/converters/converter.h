/* Reads and writes the formats that need a library: HDF5, MATLAB and NPZ.
 *
 * Each library is linked only into converters, the small programs in programs/. So it costs nothing
 * until such a file turns up, and a damaged file that crashes it is reported like any other. */
#ifndef IO_CONVERTER_H
#define IO_CONVERTER_H

#include "io/array.h"
#include "io/file_format.h"
#include "io/signature.h"
#include "io/system/scratch.h"

bool converter_reads(file_kind kind);

/* Reads the array named `dataset`, or for NULL the only one. A file that the program's output will
 * replace is refused if it holds other arrays. */
exit_status converter_read(file_kind kind, input *input, const char *dataset, array *array);

/* Refuses an output format whose library this build lacks. */
exit_status converter_check_format(file_format format);

/* Writes all of an HDF5 file that comes before the values of its one dataset. `parameters` are
 * stored with it. They end with NULL, and programs/protocol.h gives their form. */
exit_status converter_write_hdf5_header(FILE *stream, const char *name, const array *array,
                                        const char *const *parameters);

/* Writes a whole MATLAB file, with the array that `npy` holds and with such parameters. */
exit_status converter_write_matlab(FILE *stream, const char *name, const scratch_file *npy,
                                   const char *const *parameters);

#endif
