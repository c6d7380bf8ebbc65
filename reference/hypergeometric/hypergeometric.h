/* What F4 and 4F3 share. With s = n + m and a = 1 + alpha + c^2/2,
 *
 *   B(n,m) = C(s,n) alpha^n (2a)^-(s+1) sum_j t_j,   t_0 = 1,
 *
 * and the terms of degree j make up term s + 2j of the series G_N, whose bound is thus the tail. */
#ifndef REFERENCE_HYPERGEOMETRIC_H
#define REFERENCE_HYPERGEOMETRIC_H

#include "reference/ball/ball.h"

/* sum = t_0 + ... + t_(degrees - 1), for degrees >= 1 and z = (2a)^-2. */
typedef void hypergeometric_sum(arb_t sum, const ball_task *task, const arb_t z, slong degrees,
                                slong precision);

/* How many degrees the goal needs. */
double hypergeometric_degrees(const ball_goal *goal);

/* The factor in front, times the sum, with the tail. */
void hypergeometric_attempt(arb_t value, const ball_task *task, hypergeometric_sum *sum);

/* The sum of 4F3((s+1)/2, (s+1)/2, s/2 + offset, s/2 + offset; n+1, m+1, s+1; 16 z). B has the
 * offset 1. */
void hyp4f3_sum(arb_t sum, const ball_task *task, int offset, const arb_t z, slong degrees,
                slong precision);

#endif
