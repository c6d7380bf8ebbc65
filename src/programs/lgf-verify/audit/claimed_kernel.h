/* What the table is claim to hold: scale * (a kernel) + offset. */
#ifndef VERIFY_CLAIMED_KERNEL_H
#define VERIFY_CLAIMED_KERNEL_H

#include "input/input_table.h"

typedef struct claimed_kernel {
    lgf_lattice lattice;
    lgf_options options; /* the order, difference, spectral and the threads */
    double scale;
    double offset;
} claimed_kernel;

static inline size_t claim_parts(const claimed_kernel *claim) {
    return claim->lattice.is_complex ? 2 : 1;
}

/* The kernel alone at each entry of a table, and a bound on each error. */
lgf_status claim_evaluate(const claimed_kernel *claim, const input_table *table, double *values,
                          double *errors);

/* Applies the scale and the offset to the parts of one value, and to the bound on its error. */
void claim_apply_scale(const claimed_kernel *claim, double *parts, double *error);

#endif
