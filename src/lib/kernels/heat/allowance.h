/* How coarse a sum may be under the fast option. Its tolerance is absolute, so where the kernel is
 * small it allows a large relative error, and the quadrature needs fewer nodes. */
#ifndef LGF_HEAT_ALLOWANCE_H
#define LGF_HEAT_ALLOWANCE_H

#include "lib/kernels/heat/cases.h"

/* Whether the kernel is known to lie under a decaying exponential. */
static inline bool heat_decays(const lgf_problem *problem) {
    return heat_has_relative_errors(problem) && !problem->options.spectral;
}

/* The relative error that is allowed at the index `near` and at all indices beyond it. It is 0
 * without the fast option. */
double lgf_heat_allowance(const lgf_problem *problem, const double *near);

#endif
