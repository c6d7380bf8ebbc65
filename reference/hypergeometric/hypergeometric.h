/* What the paper's two hypergeometric forms share: Appell's F4 (Theorem 2.1) and 4F3 (Theorem 2.2),
 * both as corrected. With s = n + m and a = 1 + alpha + c^2/2,
 *
 *   B(n,m) = C(s,n) alpha^n (2a)^-(s+1) sum_j t_j,   t_0 = 1.
 *
 * The terms of degree j make up term s + 2j of the paper's series G_N, so the bound on that series'
 * tail bounds this one too. */
#ifndef REFERENCE_HYPERGEOMETRIC_H
#define REFERENCE_HYPERGEOMETRIC_H

#include "reference/ball/ball.h"

/* sum = t_0 + ... + t_(degrees - 1), for degrees >= 1 and z = (2a)^-2. */
typedef void hypergeometric_sum(arb_t sum, const ball_task *task, const arb_t z, slong degrees,
                                slong precision);

/* How many degrees the goal needs. */
double hypergeometric_degrees(const ball_goal *goal);

/* One attempt at B: the sum, times the factor in front, with the bound on the tail in its radius.
 */
void hypergeometric_attempt(arb_t value, const ball_task *task, hypergeometric_sum *sum);

/* The sum of 4F3((s+1)/2, (s+1)/2, s/2 + offset, s/2 + offset; n+1, m+1, s+1; 16 z). B has the
 * offset 1. */
void hyp4f3_sum(arb_t sum, const ball_task *task, int offset, const arb_t z, slong degrees,
                slong precision);

#endif
