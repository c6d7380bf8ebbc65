/* What a table is claimed to hold: scale * (a lattice Green's function) + offset. */
#ifndef VERIFY_CLAIMED_KERNEL_H
#define VERIFY_CLAIMED_KERNEL_H

#include "input/input_table.h"

#include "lib/problem/stencil.h"

typedef struct claimed_kernel {
    lgf_lattice lattice;
    lgf_options options; /* the stencil, `difference`, `spectral` and the threads */
    double scale;
    double offset;
} claimed_kernel;

/* The doubles in one value of the kernel. */
static inline size_t claim_parts(const claimed_kernel *claim) {
    return claim->lattice.is_complex ? 2 : 1;
}

/* The stencil along the unbounded axes. */
static inline lgf_stencil claim_stencil(const claimed_kernel *claim) {
    return lgf_axis_stencil(&claim->options, false);
}

/* The kernel at each point of a table by the library's heat-kernel sum, without the scale and the
 * offset. `errors` gets the library's bound on each error, which is measured and not proved. */
lgf_status claim_evaluate(const claimed_kernel *claim, const input_table *table, double *values,
                          double *errors);

#endif
