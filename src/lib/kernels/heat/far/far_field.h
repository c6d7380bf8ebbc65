/* The far field of the three-point stencil's kernel, for a real c and no period, by its asymptotic
 * expansion in 1/r. Where that reaches full precision, it is many times quicker than the
 * heat-kernel sum. */
#ifndef LGF_HEAT_FAR_FIELD_H
#define LGF_HEAT_FAR_FIELD_H

#include "lib/base/isa.h"
#include "lib/problem/problem.h"

/* Evaluates those of `count` points that are far enough, and marks them as done. index[axis],
 * `values` and `done` are padded to a multiple of HEAT_PADDING. */
typedef void far_field_function(const lgf_problem *problem, int count, const double *const *index,
                                double *values, bool *done);
LGF_SIMD_DECLARE(far_field_function, lgf_far_field);

/* Whether lgf_far_field would take the point at the first index of each range. */
typedef bool far_field_serves_function(const lgf_problem *problem, const lgf_range *point);
LGF_SIMD_DECLARE(far_field_serves_function, lgf_far_field_serves);

#endif
