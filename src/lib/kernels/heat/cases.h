/* The cases that the heat-kernel method tells apart. They decide which factors and which quadrature
 * rule a problem gets, and what its errors are measured against. */
#ifndef LGF_HEAT_CASES_H
#define LGF_HEAT_CASES_H

#include "lib/problem/problem.h"

/* Only the third axis of a kernel can be periodic. The other axes are open: they are unbounded. */
static inline bool heat_is_periodic(const lgf_problem *problem) {
    return problem->axes == 3 && problem->axis[2].periodic;
}

/* Whether the factors of the open axes are modified Bessel functions of a real argument. */
static inline bool heat_has_bessel_factors(const lgf_problem *problem) {
    return lgf_is_three_point(problem->axis[0].stencil) && !problem->is_complex;
}

static inline bool heat_is_mehrstellen(const lgf_problem *problem) {
    return lgf_is_mehrstellen(problem->axis[0].stencil);
}

/* Whether all factors are such Bessel functions, so that every term of the sum is positive. Any
 * other sum is called signed. */
static inline bool heat_is_positive(const lgf_problem *problem) {
    return heat_has_bessel_factors(problem) && !heat_is_periodic(problem);
}

/* Whether a constant is subtracted from the kernel. A difference subtracts the kernel's value at
 * the origin. With a period and c = 0, the mean over the period is a difference in the plane. */
static inline bool heat_subtracts_origin(const lgf_problem *problem) {
    return problem->options.difference || (heat_is_periodic(problem) && problem->c == 0);
}

/* Whether each error is relative to the value, or with a period to the value at l = 0. Otherwise
 * all errors are relative to one scale, such as the value at the origin. */
static inline bool heat_has_relative_errors(const lgf_problem *problem) {
    return heat_has_bessel_factors(problem) && !heat_subtracts_origin(problem);
}

#endif
