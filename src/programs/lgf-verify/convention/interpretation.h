/* An interpretation is one way in which a table's maker may have meant its indices and its
 * parameters, other than the flags declare. It makes at most one change each to the layout, the
 * origin and the kernel, and each change counts as one mismatch. */
#ifndef VERIFY_INTERPRETATION_H
#define VERIFY_INTERPRETATION_H

#include "audit/claimed_kernel.h"

typedef enum layout_change {
    LAYOUT_SAME,
    LAYOUT_TRANSPOSED,  /* (n,m) holds B(m,n) */
    LAYOUT_OTHER_ORDER, /* C order for Fortran order or the reverse, or the other wedge */
    LAYOUT_CHANGES
} layout_change;

typedef enum origin_change {
    ORIGIN_SAME,
    ORIGIN_ONE_BASED,  /* (n,m) holds B(n-1,m-1) */
    ORIGIN_OMITTED,    /* (n,m) holds B(n+1,m+1) */
    ORIGIN_AT_HIGHEST, /* the highest entry is B(0,0) */
    ORIGIN_AT_LOWEST,  /* the lowest one is, as with the other sign */
    ORIGIN_WRAPPED,    /* the upper half of each axis holds the negative indices, as for an FFT */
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
    KERNEL_CONTINUUM,    /* the continuum's kernel, sampled at the nodes */
    KERNEL_STENCIL,      /* the first of the stencils; the values after it are the others */
    KERNEL_CHANGES = KERNEL_STENCIL + 9
} kernel_change;

/* Whether the change is to another discretisation of the same operator, or to none. */
static inline bool kernel_change_is_stencil(kernel_change change) {
    return change >= KERNEL_CONTINUUM;
}

static inline bool kernel_change_is_of_c(kernel_change change) {
    return change == KERNEL_ROOT_OF_C || change == KERNEL_SQUARE_OF_C;
}

typedef struct interpretation {
    layout_change layout;
    origin_change origin;
    kernel_change kernel;
    bool fitted_c;             /* c is fitted to the table, which is one more mismatch */
    const input_table *stored; /* the table, once the order of storage is put right */
    point shift;               /* the point of `stored` that holds the origin */
} interpretation;

static inline int interpretation_mismatches(const interpretation *interpretation) {
    return (interpretation->layout != LAYOUT_SAME) + (interpretation->origin != ORIGIN_SAME) +
           (interpretation->kernel != KERNEL_SAME) + interpretation->fitted_c;
}

/* Makes the table that LAYOUT_OTHER_ORDER refers to. It shares the values of `table`, so free only
 * its indices, whatever the status. For a list of points, which has no other order, it is empty. */
exit_status interpretation_other_order(const input_table *table, input_table *other);

/* Sets `shift` in an interpretation that has its changes and `stored`, given the entries with the
 * highest and the lowest value. Returns false if a change is impossible or changes nothing. */
bool interpretation_complete(interpretation *interpretation, const claimed_kernel *claim,
                             size_t highest, size_t lowest);

/* The point that entry i holds under the interpretation. */
point interpretation_point(const interpretation *interpretation, size_t i);

/* The claim with the interpretation's change of kernel made. */
claimed_kernel interpretation_kernel(const interpretation *interpretation,
                                     const claimed_kernel *claim);

#endif
