/* Other ways to read a table: what its maker may have meant by its indices and its parameters. */
#ifndef VERIFY_READING_H
#define VERIFY_READING_H

#include "audit.h"

typedef enum layout_change {
    LAYOUT_SAME,
    LAYOUT_TRANSPOSED,  /* (n,m) holds B(m,n) */
    LAYOUT_OTHER_ORDER, /* an array's other index varies fastest */
    LAYOUT_CHANGES
} layout_change;

typedef enum origin_change {
    ORIGIN_SAME,
    ORIGIN_ONE_BASED, /* (n,m) holds B(n-1,m-1) */
    ORIGIN_OMITTED,   /* (n,m) holds B(n+1,m+1) */
    ORIGIN_AT_PEAK,   /* the entry that stands out most is B(0,0) */
    ORIGIN_WRAPPED,   /* the upper half of each axis holds the negative indices, as for an FFT */
    ORIGIN_CHANGES
} origin_change;

typedef enum kernel_change {
    KERNEL_SAME,
    KERNEL_INVERSE_ALPHA,
    KERNEL_ROOT_OF_C,
    KERNEL_SQUARE_OF_C,
    KERNEL_CHANGES
} kernel_change;

typedef struct reading {
    layout_change layout;
    origin_change origin;
    kernel_change kernel;
    size_t peak; /* the entry of ORIGIN_AT_PEAK */
} reading;

static inline int reading_slips(const reading *reading) {
    return (reading->layout != LAYOUT_SAME) + (reading->origin != ORIGIN_SAME) +
           (reading->kernel != KERNEL_SAME);
}

/* Whether the reading makes sense for this table, and each of its changes does something. */
bool reading_applies(const reading *reading, const subject *table, const claimed_kernel *kernel);

/* Where entry i is once the order of storage is put right. */
point reading_stored_point(const reading *reading, const subject *table, size_t i);

/* The point that entry i holds under the reading. */
point reading_point(const reading *reading, const subject *table, size_t i);

claimed_kernel reading_kernel(const reading *reading, const claimed_kernel *kernel);

#endif
