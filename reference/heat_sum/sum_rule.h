/* The quadrature rule of the heat sum, and a bound on everything that it leaves out.
 *
 * It is the trapezoid rule in ln r, with the nodes r_q = r_0 exp(q step) for all integers q. Its
 * error bound is Theorem 5.1 of Trefethen and Weideman, SIAM Review 56 (2014). The infinite sum is
 * made finite in three places:
 *
 *   q <= 0   The integrand is nearly a polynomial, so a few Chebyshev nodes stand in for all these.
 *   far      The integrand hardly depends on the index, so only the origin's terms are computed.
 *   beyond   The terms are bounded and dropped. */
#ifndef REFERENCE_SUM_RULE_H
#define REFERENCE_SUM_RULE_H

#include "reference/heat_sum/sum_kernel.h"

/* The sizes of a rule, which are quick to find. */
typedef struct sum_plan {
    slong exponent; /* the error is to be under 2^exponent */
    double strip;   /* the half-width of the strip of ln r in which the bound is taken */
    double step;
    slong origin_exponent; /* r_0 is 2 to this power */
    slong chebyshev;       /* the number of Chebyshev nodes, which come first */
    slong near;            /* the nodes that each entry sums over, those included */
    slong nodes;           /* all nodes: the far ones come last */
    slong precision;
} sum_plan;

/* For all indices up to `reach`, which is not the origin if the kernel is a difference. */
sum_plan sum_plan_for(const sum_kernel *kernel, const int64_t *reach, slong exponent);

/* A node has one column, which is a term of the dot product. For a Mehrstellen stencil in 3D it has
 * one for each term of the power series of exp(-t delta p_1 p_2 p_3). */
typedef struct sum_node {
    arb_t r;
    double depth; /* its factors need a relative error of about exp(-depth) */
    slong column; /* its first column */
} sum_node;

typedef struct sum_rule {
    const sum_kernel *kernel;
    sum_plan plan;
    sum_node *node;  /* plan.nodes, and one more whose `column` counts all columns */
    arb_ptr weights; /* kernel->parts balls for each column, with exp(-c^2 t) in them */
    mag_t error;     /* of every entry, beside the radius of its dot product */
} sum_rule;

void sum_rule_init(sum_rule *rule, const sum_kernel *kernel, const int64_t *reach,
                   const sum_plan *plan);
void sum_rule_clear(sum_rule *rule);

#endif
