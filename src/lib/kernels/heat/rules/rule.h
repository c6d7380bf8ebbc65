/* The quadrature rules of the heat-kernel method. For the three-point stencil and a real c,
 *
 *   B = integral over t > 0 of exp(-c^2 t) times the product of exp(-x_i) I_(n_i)(x_i),
 *
 * where x_i = 2 alpha_i t for each axis i. A rule has nodes t_q and weights, and serves a whole box
 * of indices:
 *
 *   B = sum over q of weight_q times the product of P_(n_i)(2 alpha_i t_q),
 *
 * with P_n(x) = sqrt(2 pi x) exp(-x) I_n(x). It is the trapezoid rule in ln t, which converges
 * exponentially (Trefethen and Weideman, SIAM Review 56, 2014). All its terms are positive;
 * signed.h has the kernels for which they are not. maintainers/heat-kernel.md explains the
 * constants. */
#ifndef LGF_HEAT_RULE_H
#define LGF_HEAT_RULE_H

#include "lib/kernels/heat/factors/factors.h"

/* A term is dropped if it is under this fraction of the largest one. */
#define HEAT_NEGLIGIBLE 2e-16

/* A sum whose largest term is under this counts as 0. */
#define HEAT_UNDERFLOW 1e-300

/* The tail of a rule is its part from some time T on, where the factors are polynomials in
 * s = T / t. Once s is under this, they are constant. */
#define HEAT_S_NEGLIGIBLE 1e-17

enum {
    HEAT_SIGNED_NODES_MAX = 512, /* for one box of a signed sum */
    HEAT_NODES_MAX = 320,        /* for one box. A single point needs fewer than 240 */
    HEAT_COMPRESSIBLE_MAX = 96,  /* a rule with more nodes spans too much to compress */
    HEAT_TAIL_NODES = 7,
};

/* A box of indices, by its corners that are nearest to the origin and furthest from it. */
typedef struct heat_box {
    double near[LGF_AXES_MAX];
    double far[LGF_AXES_MAX];
    double allowance; /* the relative error that the fast option allows, or 0 */
} heat_box;

/* The fraction of a double's digits that a box needs, with a few to spare. */
static inline double heat_digits(const heat_box *box) {
    return box->allowance > 0 ? fmin(1, log(box->allowance / 64) / log(HEAT_NEGLIGIBLE / 2)) : 1;
}

/* The fraction of the largest term under which a box's sums drop a term. */
static inline double heat_negligible(const heat_box *box) {
    return box->allowance > 32 * HEAT_NEGLIGIBLE ? box->allowance / 32 : HEAT_NEGLIGIBLE;
}

/* The trapezoid rule in u, with the nodes u = q * step and t = unit * exp(u). A bent rule has
 * t = unit * exp(u - exp(-u)) instead, and crosses the small values of t in a few nodes. That is
 * the double-exponential change of variable of Takahasi and Mori (Publ. RIMS 9, 1974). */
typedef struct heat_rule {
    double step;
    double unit;
    bool bent;
    bool has_tail; /* a Gauss-Radau rule replaces the nodes from `end` on */
    int end;       /* without a tail, no node from here on matters */
    int near_peak; /* the nodes near which the terms of each corner are largest */
    int far_peak;
    double negligible; /* heat_negligible of the box */

    /* Set by lgf_heat_weigh. */
    double complex ray;     /* the direction of t: 1, unless c^2 is complex */
    double complex damping; /* c^2 times the ray */
    int open_axes;
    double scale; /* the step, over the product of sqrt(4 pi alpha) for the open axes */
} heat_rule;

/* The rule gets a tail if that replaces more than `tail_worth` nodes. */
heat_rule lgf_heat_rule(const lgf_problem *problem, const heat_box *box, int tail_worth);

/* A step with few bits, so that its multiples are exact. */
static inline double heat_exact_step(double step) {
    return (int)(step * 0x1p16) * 0x1p-16;
}

/* Completes a rule that has its step, with the constants of its weights. */
void lgf_heat_weigh(heat_rule *rule, const lgf_problem *problem, double complex ray);

/* The number q of the first node at or near t. It is never negative. */
int lgf_heat_node_at(const heat_rule *rule, double t);

/* The rule of a box, cut down to the nodes from `first` to its end that matter. */
typedef heat_rule heat_range_function(const lgf_problem *problem, const heat_box *box, int *first);
LGF_SIMD_DECLARE(heat_range_function, lgf_heat_range);

/* The nodes and weights of a rule, written out with its tail. The nodes ascend. Past `count` the
 * last one repeats with the weight 0, up to a multiple of HEAT_PADDING. */
typedef struct heat_nodes {
    heat_rule rule;
    int count;
    double complex
        offset; /* added to every sum: 0, or for a difference minus the sum at the origin */
    double t[HEAT_SIGNED_NODES_MAX + HEAT_PADDING];
    double weight[2 * HEAT_SIGNED_NODES_MAX]; /* in pairs, if they are complex */
    double power[HEAT_SIGNED_NODES_MAX];      /* only for a Mehrstellen stencil: see left_side.h */
} heat_nodes;

/* The nodes that a box needs: none if it underflows. False if there would be more than `limit`. */
typedef bool heat_nodes_function(const lgf_problem *problem, const heat_box *box, int limit,
                                 heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_nodes_function, lgf_heat_nodes);

/* Replaces the nodes of a box by far fewer that give the same sums, if it can. */
typedef bool heat_compress_function(const lgf_problem *problem, const heat_box *box,
                                    heat_nodes *nodes);
LGF_SIMD_DECLARE(heat_compress_function, lgf_heat_compress);

/* The value of a positive kernel, for a box of one point. */
typedef double heat_point_function(const lgf_problem *problem, const heat_box *box);
LGF_SIMD_DECLARE(heat_point_function, lgf_heat_point);

#endif
