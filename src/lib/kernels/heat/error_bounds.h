/* Bounds on the errors of the heat-kernel method, as the error column reports them. */
#ifndef LGF_HEAT_ERROR_BOUNDS_H
#define LGF_HEAT_ERROR_BOUNDS_H

#include "lib/kernels/heat/cases.h"

/* The size that the errors are proportional to, unless heat_has_relative_errors. */
double lgf_heat_error_scale(const lgf_problem *problem);

/* No value is more than this many times that scale, nor is a difference's sum before its origin is
 * subtracted. */
#define HEAT_SUM_MAX 12.0

/* Bounds on the absolute errors of `count` values of the kernel, which lie `stride` apart. If the
 * errors are relative and there is a period, these have to be the values at l = 0. */
void lgf_heat_errors(const lgf_problem *problem, int64_t count, ptrdiff_t stride,
                     const double *values, double *errors);

#endif
