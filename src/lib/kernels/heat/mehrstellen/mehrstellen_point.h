/* One value of the kernel of a Mehrstellen scheme L u = R f, a few nodes of the quadrature rule at
 * a time. The left kernel is that of L alone, and the full one is R applied to it. */
#ifndef LGF_HEAT_MEHRSTELLEN_POINT_H
#define LGF_HEAT_MEHRSTELLEN_POINT_H

#include "lib/kernels/heat/rules/rule.h"

/* What HEAT_PADDING nodes `t` of a rule, with their weights, add to the kernel at `index`. */
typedef double mehrstellen_terms_function(const lgf_problem *problem, const heat_rule *rule,
                                          const double *t, const double *weight,
                                          const double *index);
LGF_SIMD_DECLARE(mehrstellen_terms_function, lgf_mehrstellen_terms);

#endif
