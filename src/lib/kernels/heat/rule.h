/* The quadrature of the heat-kernel method. In d = 2 or 3 dimensions,
 *
 *   B = integral over t > 0 of exp(-c^2 t) times the product of exp(-x_i) I_(n_i)(x_i),
 *
 * where x_i = 2 alpha_i t. One rule serves a whole box of indices:
 *
 *   B = sum over q of weight_q times the product of P_(n_i)(2 alpha_i t_q),
 *
 * with P as in bessel.h. All terms are positive. docs/heat-kernel.md explains the constants.
 */
#ifndef LGF_HEAT_RULE_H
#define LGF_HEAT_RULE_H

#include "lib/base/isa.h"
#include "lib/problem/problem.h"

/* A term is dropped if it is under this share of the largest one. */
#define HEAT_NEGLIGIBLE 2e-16

/* A sum whose largest term is under this counts as 0. */
#define HEAT_UNDERFLOW 1e-300

enum {
    HEAT_NODES_MAX = 320,       /* for one box. A single point needs fewer than 240 */
    HEAT_COMPRESSIBLE_MAX = 96, /* a rule with more nodes spans too much to compress */
    HEAT_TAIL_NODES = 7,
    HEAT_PADDING = 8, /* doubles in the widest vector */
};

/* The corners of a box that are nearest to the origin and furthest from it. */
typedef struct heat_box {
    double near[LGF_AXES_MAX];
    double far[LGF_AXES_MAX];
} heat_box;

/* The trapezoid rule in u = q * step, with t = unit * exp(u), or if it is bent
 * t = unit * exp(u - exp(-u)), which crosses the small values of t in a few nodes. */
typedef struct heat_rule {
    double step;
    double unit;
    bool bent;
    bool has_tail; /* a Gauss-Radau rule replaces the nodes from `end` on */
    int end;       /* without a tail, no node from here on matters */
    int near_peak; /* the nodes near which the terms of each corner are largest */
    int far_peak;
} heat_rule;

/* The rule gets a tail if that replaces more than `tail_worth` nodes. */
heat_rule lgf_heat_rule(const lgf_problem *problem, const heat_box *box, int tail_worth);

/* Ascending in t. Past `count`, the last t repeats with weight 0 to fill a vector. */
typedef struct heat_nodes {
    int count;
    double offset; /* added to every sum: 0, or for a difference minus the sum at the origin */
    double t[HEAT_NODES_MAX + HEAT_PADDING];
    double weight[HEAT_NODES_MAX + HEAT_PADDING];
} heat_nodes;

/* The number of nodes with their padding. */
static inline ptrdiff_t heat_line_length(int node_count) {
    return (ptrdiff_t)(node_count + HEAT_PADDING - 1) / HEAT_PADDING * HEAT_PADDING;
}

/* The nodes that a box needs: none if it underflows. False if there would be more than `limit`. */
typedef bool heat_nodes_function(const lgf_problem *problem, const heat_box *box, int limit,
                                 heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_nodes_function, lgf_heat_nodes);

/* Replaces the nodes of a box by far fewer that give the same sums, if it can. */
typedef bool heat_compress_function(const lgf_problem *problem, const heat_box *box,
                                    heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_compress_function, lgf_heat_compress);

/* The value at one point. */
typedef double heat_point_function(const lgf_problem *problem, const double *index);
LGF_SIMD_DECLARE(heat_point_function, lgf_heat_point);

#endif
