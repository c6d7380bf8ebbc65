/* The header of NumPy's NPY format, versions 1 to 3. The data after it is for io/binary.h. */
#ifndef IO_NPY_H
#define IO_NPY_H

#include "io/binary/binary.h"

/* Whether the file starts as an NPY file does. */
bool npy_detect(const input *input);

/* Takes real, complex, integer and boolean types in either byte order, with one to four axes.
 * A failure leaves in `layout` what was understood; an unknown type has the kind 0. */
exit_status npy_read_header(input *input, binary_layout *layout);

/* The header and the data. */
exit_status npy_read(input *input, array *array);

void npy_write_layout(FILE *stream, const binary_layout *layout);

/* For the array's values as binary_write writes them. */
void npy_write_array_header(FILE *stream, const array *array);

#endif
