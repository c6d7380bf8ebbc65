/* A quick route for the Poisson operator along the last axis, at order 2: each line is a
 * tridiagonal system, which two sweeps solve in place of two transforms (the Thomas algorithm).
 * These are the members `sweep_applies` and `sweep` of lgf_operator. */
#ifndef LGF_SOLVER_SWEEP_H
#define LGF_SOLVER_SWEEP_H

#include "lib/solver/operators/operator.h"

bool lgf_sweep_applies(const lgf_axis *axis, double complex c_squared);

void lgf_sweep(const lgf_stage *stage, int count, const lgf_complex *c_squared, double gain,
               lgf_complex *lines, ptrdiff_t pitch);

#endif
