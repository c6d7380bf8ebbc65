/* Reads and writes NumPy's NPY format, versions 1 to 3, as numpy.lib.format documents it. The data
 * after the header is left to binary.h. */
#ifndef IO_NPY_H
#define IO_NPY_H

#include "io/binary/binary.h"

/* Whether the file starts as an NPY file does. */
bool npy_detect(const input *input);

/* Takes real, complex, integer and boolean types in either byte order, with one to four axes.
 * A failure leaves in `layout` what was understood; an unknown type has the kind 0. */
exit_status npy_read_header(input *input, binary_layout *layout);

/* Reads the header and the data. */
exit_status npy_read(input *input, array *array);

/* Writes the header for data of this layout. */
void npy_write_layout(FILE *stream, const binary_layout *layout);

/* Writes the header for the array's values as binary_write writes them. */
void npy_write_array_header(FILE *stream, const array *array);

#endif
