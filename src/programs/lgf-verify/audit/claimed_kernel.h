/* What the table is said to hold: scale * (a kernel) + offset. */
#ifndef VERIFY_CLAIMED_KERNEL_H
#define VERIFY_CLAIMED_KERNEL_H

#include "input/input_table.h"

typedef struct assertion {
    lgf_lattice lattice;
    lgf_options options; /* the order, difference, spectral and the threads */
    double scale;
    double offset;
} assertion;

static inline size_t assertion_parts(const assertion *said) {
    return said->lattice.is_complex ? 2 : 1;
}

/* The kernel alone at each entry of a table, and a bound on each error. */
lgf_status assertion_evaluate(const assertion *said, const subject *table, double *values,
                              double *errors);

/* Applies the scale and the offset to the parts of one value, and to the bound on its error. */
void assertion_map(const assertion *said, double *parts, double *error);

#endif
