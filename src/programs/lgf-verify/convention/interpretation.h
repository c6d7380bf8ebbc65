/* Other ways to read a table: what its maker may have meant by its indices and its parameters. */
#ifndef VERIFY_INTERPRETATION_H
#define VERIFY_INTERPRETATION_H

#include "audit/claimed_kernel.h"

typedef enum layout_change {
    LAYOUT_SAME,
    LAYOUT_TRANSPOSED,  /* (n,m) holds B(m,n) */
    LAYOUT_OTHER_ORDER, /* an array's other end varies fastest, or it packs the other wedge */
    LAYOUT_CHANGES
} layout_change;

typedef enum origin_change {
    ORIGIN_SAME,
    ORIGIN_ONE_BASED,  /* (n,m) holds B(n-1,m-1) */
    ORIGIN_OMITTED,    /* (n,m) holds B(n+1,m+1) */
    ORIGIN_AT_HIGHEST, /* the highest entry is B(0,0) */
    ORIGIN_AT_LOWEST,
    ORIGIN_WRAPPED, /* the upper half of each axis holds the negative indices, as for an FFT */
    ORIGIN_CHANGES
} origin_change;

typedef enum kernel_change {
    KERNEL_SAME,
    KERNEL_OTHER_DIFFERENCE, /* B in place of B - B(0,0), or the reverse */
    KERNEL_INVERSE_ALPHA,
    KERNEL_ROOT_OF_C,
    KERNEL_SQUARE_OF_C,
    KERNEL_CONJUGATE,
    KERNEL_OTHER_SYMBOL, /* spectral along the periodic axis, or not */
    KERNEL_ORDER_2,      /* and the higher ones */
    KERNEL_CHANGES = KERNEL_ORDER_2 + 4
} kernel_change;

typedef struct interpretation {
    layout_change layout;
    origin_change origin;
    kernel_change kernel;
    const input_table *stored; /* the table, once the order of storage is put right */
    point shift;               /* where that has the origin */
} interpretation;

static inline int interpretation_mismatches(const interpretation *interpretation) {
    return (interpretation->layout != LAYOUT_SAME) + (interpretation->origin != ORIGIN_SAME) +
           (interpretation->kernel != KERNEL_SAME);
}

/* The table in the other order of storage, with the same values; it has none if there is no such
 * order. Free its indices alone, whatever the status. */
exit_status interpretation_other_order(const input_table *table, input_table *other);

/* Completes a interpretation that has its changes and `stored`, given the entries with the highest
 * and the lowest value. Returns whether it makes sense, and each of its changes does something. */
bool interpretation_complete(interpretation *interpretation, const claimed_kernel *claim,
                             size_t highest, size_t lowest);

/* The point that entry i holds under the interpretation. */
point interpretation_point(const interpretation *interpretation, size_t i);

claimed_kernel interpretation_kernel(const interpretation *interpretation,
                                     const claimed_kernel *claim);

#endif
