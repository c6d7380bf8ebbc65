/* Proofs for whole tables of any kernel, from one quadrature rule that all entries share.
 *
 * A kernel is the mean of cos(n . theta) / x over the angles, where x is c^2 plus the symbols of
 * the axes. The trapezoid rule in ln t gives 1/x = int exp(-x t) dt with one relative error for all
 * x, and exp(-x t) is a product over the axes. So
 *
 *   G(n,m,l) = sum over the nodes t of  weight * h_n(alpha t) h_m(t) h_l(alpha3 t),
 *
 * up to an error that is bounded in advance, and each entry is one dot product of balls. The
 * factors h_n are heat kernels of one axis, hence the name.
 *
 *   sum_kernel.h    bounds on the integrand and on the kernel's decay
 *   sum_rule.h      the nodes, the weights and the rule's error
 *   sum_factors.h   the factors h_n of one axis
 *   sum_fixed.h     the dot products in fixed point, where that is accurate enough
 *   sum_evaluate.h  a batch of entries at one accuracy
 *   heat_sum.c      cuts a request into batches, and repeats the entries that came out too wide */
#ifndef REFERENCE_HEAT_SUM_H
#define REFERENCE_HEAT_SUM_H

#include "reference/ball/ball.h"

/* Hands every entry to the sink once, to the accuracy of the task's goal, whose own indices are not
 * read. LGF_INACCURATE means that all balls are valid and some are too wide. */
lgf_status heat_sum_prove(const ball_task *task, const ball_entries *entries, ball_sink sink);

/* About what that takes on one thread, found in about a millisecond. */
lgf_cost heat_sum_cost(const ball_task *task, const ball_entries *entries);

/* A bound from below on the bits by which the kernel has decayed at the goal's indices. */
double heat_sum_decay_bits(const ball_task *task);

#endif
