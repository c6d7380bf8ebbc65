/* Reads and writes runs of binary numbers of any type and byte order: the data of an NPY file, and
 * raw files. */
#ifndef IO_BINARY_H
#define IO_BINARY_H

#include "io/array.h"
#include "io/system/input.h"

typedef struct binary_type {
    char kind; /* NumPy's letter: 'f', 'i', 'u' or 'b' */
    int size;  /* in bytes, of a real number or of either part of a complex one */
    bool big_endian;
    bool is_complex;
} binary_type;

#define BINARY_FLOAT64 ((binary_type){'f', 8, false, false})

enum { HOST_BIG_ENDIAN = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };

/* Numbers of one type that fill the rest of a file. */
typedef struct binary_layout {
    binary_type type;
    int axes;
    int64_t shape[ARRAY_AXES_MAX];
    bool fortran_order; /* the first index varies fastest */
} binary_layout;

/* The counts are doubles, since a file may claim a shape that overflows any integer. */
double binary_entries(const binary_layout *layout);
double binary_bytes(const binary_layout *layout);

/* The value of one stored real number, or of one part of a complex number. */
double binary_decode(const unsigned char *bytes, binary_type type);

/* Turns `count` stored numbers, packed at the start of `values`, into doubles in place. */
void binary_widen(binary_type type, size_t count, double *values);

/* Refuses a layout that is empty, or that the rest of a file of known size does not match. */
exit_status binary_check_size(const input *input, const binary_layout *layout);

/* Reads the next `count` real numbers as doubles, in the file's own order. */
exit_status binary_read(input *input, binary_type type, size_t count, double *values);

/* Reads the rest of the file, which must match the layout exactly, into an array in C order. */
exit_status binary_read_array(input *input, const binary_layout *layout, array *array);

/* Reorders values that were read in Fortran's order. It fails only for lack of memory. */
exit_status binary_to_c_order(array *array);

/* Turns doubles into the bytes that binary_write would write. */
void binary_to_little_endian(size_t count, double *values);

/* Writes little-endian float64. */
void binary_write(FILE *stream, size_t count, const double *values);

#endif
