/* Reads raw files: binary numbers with no header, as C writes them, or as Fortran does in records
 * that have their length before and after them. */
#ifndef IO_RAW_H
#define IO_RAW_H

#include "io/binary/binary.h"

typedef enum raw_type {
    RAW_AUTO,
    RAW_FLOAT64,
    RAW_FLOAT32,
    RAW_COMPLEX128,
    RAW_COMPLEX64
} raw_type;
typedef enum raw_order { RAW_ORDER_AUTO, RAW_LITTLE_ENDIAN, RAW_BIG_ENDIAN } raw_order;

/* The values of --dtype and --byte-order, indexed by raw_type and raw_order. Both end with NULL. */
extern const char *const raw_type_names[];
extern const char *const raw_order_names[];

typedef struct raw_format {
    int type;  /* a raw_type; float64 by default */
    int order; /* a raw_order; by default that of Fortran's record markers, or else little-endian */
    bool is_complex;       /* makes complex128 the default type */
    double entries;        /* how many the file must hold */
    double packed_entries; /* another count that it may hold, as a triangular table does, or 0 */
} raw_format;

/* Reads the whole file as an array of one axis. Numbers that make sense only in the other byte
 * order are refused, unless the order is given. */
exit_status raw_read(input *input, raw_format format, array *array);

/* ---- For a reader that takes the file in parts ---- */

binary_type raw_binary_type(raw_type type, bool big_endian);

/* How wildly the exponents of `count` numbers jump when they are read as little-endian, [0], and as
 * big-endian, [1]. In the wrong byte order they are random. The roughness of a file is the sum over
 * its parts. */
void raw_roughness(const void *bytes, size_t count, binary_type type, double roughness[2]);

/* Refuses a file that is far rougher as little-endian. */
exit_status raw_judge_order(const char *name, const double roughness[2]);

#endif
