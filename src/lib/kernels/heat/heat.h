/* The parts of the heat-kernel method that its files, and the rest of the library, share. */
#ifndef LGF_HEAT_H
#define LGF_HEAT_H

#include "lib/kernels/heat/rules/rule.h"
#include "lib/kernels/method.h"

/* The kernel at one point. */
double complex lgf_heat_sum(const lgf_problem *problem, const double *index);

/* What the errors are a share of, if they are not relative to the values. */
double lgf_heat_error_scale(const lgf_problem *problem);

/* No value is more than this many times that scale, nor is a difference's sum before its origin is
 * subtracted. */
#define HEAT_SUM_MAX 12.0

/* Bounds on the absolute errors of `count` values of the kernel, which lie `stride` apart. If the
 * errors are relative and there is a period, these have to be the values at l = 0. */
void lgf_heat_errors(const lgf_problem *problem, int64_t count, ptrdiff_t stride,
                     const double *values, double *errors);

/* The method's `cost`, `prepare` and `table`. The state is released by `free`. */
lgf_cost lgf_heat_cost(const lgf_problem *problem, const lgf_range *ranges);
lgf_status lgf_heat_prepare(const lgf_problem *problem, const lgf_range *ranges, void **state);
lgf_status lgf_heat_table(const lgf_problem *problem, void *state, const lgf_window *window,
                          lgf_worst *worst);

/* The `table` of the fast option. */
lgf_status lgf_heat_fast_table(const lgf_problem *problem, void *state, const lgf_window *window,
                               lgf_worst *worst);

/* heat_box.share for a box with this near corner. Infinite if zeros will do. */
double lgf_heat_share(const lgf_problem *problem, const double *near);

#endif
