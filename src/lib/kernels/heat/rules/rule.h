/* The quadrature of the heat-kernel method. In d = 2 or 3 dimensions,
 *
 *   B = integral over t > 0 of exp(-c^2 t) times the product of exp(-x_i) I_(n_i)(x_i),
 *
 * where x_i = 2 alpha_i t. One rule serves a whole box of indices:
 *
 *   B = sum over q of weight_q times the product of P_(n_i)(2 alpha_i t_q),
 *
 * with P as in vector_bessel.h. All terms are positive; signed.h has the kernels for which they are
 * not. docs/heat-kernel.md explains the constants.
 */
#ifndef LGF_HEAT_RULE_H
#define LGF_HEAT_RULE_H

#include "lib/kernels/heat/factors/factors.h"

/* A term is dropped if it is under this share of the largest one. */
#define HEAT_NEGLIGIBLE 2e-16

/* A sum whose largest term is under this counts as 0. */
#define HEAT_UNDERFLOW 1e-300

/* Where s = T / t is under this, the factors of a tail that starts at T are constant. */
#define HEAT_S_NEGLIGIBLE 1e-17

enum {
    HEAT_SIGNED_NODES_MAX = 512, /* for one box of a signed sum */
    HEAT_NODES_MAX = 320,        /* for one box. A single point needs fewer than 240 */
    HEAT_COMPRESSIBLE_MAX = 96,  /* a rule with more nodes spans too much to compress */
    HEAT_TAIL_NODES = 7,
};

/* The corners of a box that are nearest to the origin and furthest from it. */
typedef struct heat_box {
    double near[LGF_AXES_MAX];
    double far[LGF_AXES_MAX];
    double allowance; /* the relative error that the fast option allows, or 0 */
} heat_box;

/* The part of a double's digits that a box needs, with a few to spare. */
static inline double heat_digits(const heat_box *box) {
    return box->allowance > 0 ? fmin(1, log(box->allowance / 64) / log(HEAT_NEGLIGIBLE / 2)) : 1;
}

/* HEAT_NEGLIGIBLE, for a box. */
static inline double heat_negligible(const heat_box *box) {
    return box->allowance > 32 * HEAT_NEGLIGIBLE ? box->allowance / 32 : HEAT_NEGLIGIBLE;
}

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
    double negligible;

    /* What the weights need. */
    double complex ray;     /* the direction of t: 1, unless c^2 is complex */
    double complex damping; /* c^2 times that */
    int open_axes;
    double scale; /* the step, over the root of the product of their 4 pi alpha */
} heat_rule;

/* The rule gets a tail if that replaces more than `tail_worth` nodes. */
heat_rule lgf_heat_rule(const lgf_problem *problem, const heat_box *box, int tail_worth);

/* A step with few bits, so that its multiples are exact. */
static inline double heat_exact_step(double step) {
    return (int)(step * 0x1p16) * 0x1p-16;
}

/* Sets what the weights of a rule need. */
void lgf_heat_weigh(heat_rule *rule, const lgf_problem *problem, double complex ray);

/* The first node at or near t, and not below u = 0. */
int lgf_heat_node_at(const heat_rule *rule, double t);

/* The rule of a box, cut down to the nodes from `first` to its end that matter. */
typedef heat_rule heat_range_function(const lgf_problem *problem, const heat_box *box, int *first);
LGF_SIMD_DECLARE(heat_range_function, lgf_heat_range);

/* Ascending in t. Past `count`, the last t repeats with weight 0 to fill a vector. */
typedef struct heat_nodes {
    heat_rule rule;
    int count;
    double complex
        offset; /* added to every sum: 0, or for a difference minus the sum at the origin */
    double t[HEAT_SIGNED_NODES_MAX + HEAT_PADDING];
    double weight[2 * HEAT_SIGNED_NODES_MAX]; /* in pairs, if they are complex */
} heat_nodes;

/* The nodes that a box needs: none if it underflows. False if there would be more than `limit`. */
typedef bool heat_nodes_function(const lgf_problem *problem, const heat_box *box, int limit,
                                 heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_nodes_function, lgf_heat_nodes);

/* Replaces the nodes of a box by far fewer that give the same sums, if it can. */
typedef bool heat_compress_function(const lgf_problem *problem, const heat_box *box,
                                    heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_compress_function, lgf_heat_compress);

/* The value in a box of one point. */
typedef double heat_point_function(const lgf_problem *problem, const heat_box *box);
LGF_SIMD_DECLARE(heat_point_function, lgf_heat_point);

#endif
