/* The nodes, weights and terms of a rule for a positive kernel, several vectors at a time. A term
 * is a weight times the Bessel factors of one lattice point. */
#ifndef LGF_HEAT_TERMS_H
#define LGF_HEAT_TERMS_H

#include "lib/base/vector/vector_exp.h"
#include "lib/kernels/heat/rules/rule.h"

/* Writes the nodes first to first + count - 1 and their weights, rounded up to whole vectors. The
 * weight is step (dt/du) exp(-c^2 t), over the product of the sqrt(2 pi x_i) that the factors of
 * the open axes carry. */
static inline void place_nodes(const heat_rule *rule, int first, int count, double *t,
                               double *weight) {
    const double scale = rule->scale;
    for (int q = 0; q < count; q += LANES) {
        vec growth = vec_exp((first + q + vec_lanes()) * rule->step);
        vec slope = vec_all(scale);
        if (rule->bent) {
            /* Nodes this far down weigh nothing, and must only stay clear of t = 0. */
            const vec bend = vec_min(1 / growth, vec_all(100));
            growth *= vec_exp(-bend);
            slope += scale * bend;
        }
        vec_store(t + q, growth * rule->unit);
        vec_store(weight + q, slope);
    }
    for (int q = 0; q < count; q += LANES) {
        const vec at = vec_load(t + q);
        const vec damped = vec_load(weight + q) * vec_exp(-creal(rule->damping) * at);
        vec_store(weight + q, rule->open_axes == 3 ? damped / vec_sqrt(at) : damped);
    }
}

/* Pads `count` nodes to a multiple of HEAT_PADDING, by repeating the last one. */
static inline void pad_times(int count, double *t) {
    for (int q = count; q % HEAT_PADDING != 0; q++) {
        t[q] = t[count - 1];
    }
}

/* The same, with real weights. The padding gets the weight 0. */
static inline void pad_nodes(int count, double *t, double *weight) {
    pad_times(count, t);
    for (int q = count; q % HEAT_PADDING != 0; q++) {
        weight[q] = 0;
    }
}

/* Multiplies `count` <= HEAT_COMPRESSIBLE_MAX weights, rounded up to whole vectors, by the factors
 * of one lattice point. Returns the sum of the terms that this gives. */
double LGF_SIMD(lgf_heat_terms)(const lgf_problem *problem, const double *index, int count,
                                const double *t, double *term);

/* The at most HEAT_TAIL_NODES nodes that end a rule which has a tail. */
typedef struct heat_tail {
    int count;
    double t[HEAT_PADDING];
    double weight[HEAT_PADDING];
} heat_tail;

heat_tail LGF_SIMD(lgf_heat_tail)(const lgf_problem *problem, const heat_rule *rule);

#endif
