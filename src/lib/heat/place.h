/* Where the nodes of a rule are, and what they weigh. */
#ifndef LGF_HEAT_PLACE_H
#define LGF_HEAT_PLACE_H

#include "lib/heat/rule.h"
#include "lib/heat/vector_exp.h"

/* Nodes first to first + count - 1, rounded up to whole vectors. The weight is
 * step (dt/du) exp(-c^2 t), over the product of the sqrt(2 pi x_i) that the P carry. */
static inline void place_nodes(const heat_kernel *kernel, const heat_rule *rule, int first,
                               int count, double *t, double *weight) {
    double volume = 1;
    for (int i = 0; i < kernel->axes; i++) {
        volume *= 4 * M_PI * kernel->alpha[i];
    }
    const double scale = rule->step / sqrt(volume);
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
        const vec damped = vec_load(weight + q) * vec_exp(-kernel->c_squared * at);
        vec_store(weight + q, kernel->axes == 3 ? damped / vec_sqrt(at) : damped);
    }
}

/* Writes the rule's tail, at most HEAT_TAIL_NODES nodes, and returns how many. */
int LGF_SIMD(lgf_heat_tail)(const heat_kernel *kernel, const heat_rule *rule, double *t,
                            double *weight);

#endif
