/* The right side R of a Mehrstellen scheme L u = R f. With s_i = 4 sin^2(theta_i / 2),
 *
 *   R = 1 - (1/12) sum of s_i                                            at order 4,
 *   R = that - (1/240) sum of s_i^2 + (1/90) sum over pairs of s_i s_j   at order 6.
 *
 * The kernel of the full scheme is this short stencil, applied to the kernel of L alone. */
#ifndef LGF_HEAT_RIGHT_SIDE_H
#define LGF_HEAT_RIGHT_SIDE_H

#include "lib/base/isa.h"
#include "lib/problem/problem.h"

enum { RIGHT_SIDE_RADIUS_MAX = 2 };

/* How far R reaches along an axis. It is 0 for every stencil but the full Mehrstellen one. */
static inline int heat_right_side_radius(const lgf_problem *problem) {
    const lgf_stencil stencil = problem->axis[0].stencil;
    return stencil.kind == LGF_STENCIL_MEHRSTELLEN ? stencil.order / 2 - 1 : 0;
}

/* Fills `result` with R applied to `left`. That window is wider by the radius on each side, and its
 * last axis is contiguous. R treats all axes alike, so they may come in any order. */
typedef void right_side_function(const lgf_problem *problem, const lgf_window *left,
                                 const lgf_window *result);
LGF_SIMD_DECLARE(right_side_function, lgf_apply_right_side);

#endif
