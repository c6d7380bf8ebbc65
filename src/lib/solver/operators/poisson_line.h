/* The lattice Green's function along one axis, when the eigenvalues of all the others are in c^2.
 * These give the reach, the least gap and the multiplier of the Poisson operator.
 */
#ifndef LGF_SOLVER_POISSON_LINE_H
#define LGF_SOLVER_POISSON_LINE_H

#include "lib/solver/operators/operator.h"

/* The steps in which the kernel dies out, or more. That holds for a kernel in several axes
 * too, summed over the others. Infinite at c = 0, and with the spectral stencil. */
double lgf_poisson_reach(const lgf_axis *axis, double complex c_squared);

/* The least that the period of an open axis must exceed the farthest distance by, for
 * lgf_poisson_multiplier, unless the kernel has died out by then. */
int64_t lgf_poisson_least_gap(const lgf_axis *axis);

/* The kernel's transform at each wavenumber of a stage, and 0 where there is no solution.
 * `imaginary` may be NULL for a real c^2.
 */
void lgf_poisson_multiplier(const lgf_stage *stage, double complex c_squared, double *real,
                            double *imaginary);

#endif
