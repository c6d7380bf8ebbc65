/* The factors of one axis in the heat sum. With z = coupling * t and the stencil's symbol sigma,
 *
 *   h_n(z) = (1/pi) int_0^pi cos(n theta) exp(-z sigma(theta)) dtheta,
 *
 * or on a periodic axis the mean of that integrand over the modes. For a Mehrstellen stencil, sigma
 * is p, and the integrand of a node's column k has the further factor (p/6)^k / b. */
#ifndef REFERENCE_SUM_FACTORS_H
#define REFERENCE_SUM_FACTORS_H

#include "reference/heat_sum/sum_rule.h"

/* The factors for some indices, at the nodes from `first` up to but not including `end`. */
typedef struct sum_factors {
    const sum_rule *rule;
    int axis;
    slong first;
    slong end;
    const int32_t *indices; /* ascending. On a periodic axis none exceeds half the period */
    slong count;
    slong precision; /* of the balls, which is less than the plan's if nothing cancels */
    arb_ptr balls;   /* a row for each index, of kernel->parts balls for each column */
} sum_factors;

/* sum_factors_fill computes `balls` from the other fields, and sum_factors_clear frees them. */
void sum_factors_fill(sum_factors *factors, int threads);
void sum_factors_clear(sum_factors *factors);

static inline slong sum_factors_columns(const sum_factors *factors) {
    return factors->rule->node[factors->end].column - factors->rule->node[factors->first].column;
}

/* The factor of indices[row], in the first column of a node. */
static inline arb_ptr sum_factors_at(const sum_factors *factors, slong row, slong node) {
    const sum_rule *rule = factors->rule;
    const slong column = rule->node[node].column - rule->node[factors->first].column;
    return factors->balls + (row * sum_factors_columns(factors) + column) * rule->kernel->parts;
}

/* Whether the axis's factors are scaled Bessel functions, which come with a small relative error.
 * All others are sums over modes, and have a small absolute one. */
bool sum_factors_are_bessel(const sum_kernel *kernel, int axis);

/* ---- What sum_modes.c gives to sum_factors.c ---- */

enum { SUM_GROUP_NODES = 32 };

/* z = coupling * t at a node. */
void sum_factors_time(acb_t z, const sum_factors *factors, slong node);

/* A node's factors need an absolute error of about exp(-this). */
double sum_factors_depth(const sum_factors *factors, slong node);

/* Sets the factors of the first `rows` indices, at up to SUM_GROUP_NODES nodes, to the mean of
 * their integrand over the angles 2 pi k / modes. */
void sum_modes_mean(const sum_factors *factors, slong first, slong end, slong rows,
                    const arb_t modes);

/* The dot product of `count` real or complex balls, as `parts` says. `initial` may be NULL. */
static inline void sum_dot(arb_ptr result, arb_srcptr initial, arb_srcptr x, arb_srcptr y,
                           slong count, int parts, slong precision) {
    if (parts == 1) {
        arb_dot(result, initial, 0, x, 1, y, 1, count, precision);
    } else {
        acb_dot((acb_ptr)result, (acb_srcptr)initial, 0, (acb_srcptr)x, 1, (acb_srcptr)y, 1, count,
                precision);
    }
}

#endif
