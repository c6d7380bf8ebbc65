/* The kernel of the left side L of a Mehrstellen scheme (Collatz, The Numerical Treatment of
 * Differential Equations, 1960), as a heat-kernel sum. With s_i = 4 sin^2(theta_i / 2),
 *
 *   L = sum of s_i - (1/6) sum over pairs of s_i s_j + gamma s_1 s_2 s_3,
 *
 * where gamma is 0 at order 4 and 1/30 at order 6. That is no sum over the axes. But with b = 1 -
 * s/12, p = s/b and delta = gamma - 1/48,
 *
 *   L = b_1 b_2 b_3 (p_1 + p_2 + p_3 + delta p_1 p_2 p_3)   in 3D,
 *   L = b_1 b_2 (p_1 + p_2)                                 in the plane.
 *
 * 1/L is the integral over t of exp(-t (...)) / b_1 b_2 b_3. In the power series of exp(-t delta
 * p_1 p_2 p_3), term k is (-delta / t^2)^k / k! times a product over the axes of (t p)^k exp(-t p)
 * / b. So each node of a quadrature rule becomes several terms of a separable sum. */
#ifndef LGF_HEAT_LEFT_SIDE_H
#define LGF_HEAT_LEFT_SIDE_H

#include "lib/kernels/heat/rules/rule.h"

/* The most terms that one node can become. */
enum { MEHRSTELLEN_TERMS_MAX = 32 };

/* Replaces each node by the terms of its series that matter, and sets nodes->power to their k.
 * False if there would be more than `limit`. nodes->rule.negligible says what matters. */
bool lgf_mehrstellen_expand(const lgf_problem *problem, int limit, heat_nodes *nodes);

#endif
