/* The samples K^-m / R of the paper's integrand, and the cosines, in vector registers.
 * trapezoid_rule.h defines K and R. For the *_simd.c files. */
#ifndef LGF_TRAPEZOID_SAMPLES_H
#define LGF_TRAPEZOID_SAMPLES_H

#include "lib/base/vector/vector.h"
#include "lib/kernels/paper/trapezoid_rule.h"

static inline int64_t round_up_to_lanes(int64_t count) {
    return (count + LANES - 1) / LANES * LANES;
}

/* sin(pi x) for |x| <= 1/2, to two roundings of itself. Taylor's series is cut at 2e-18. */
static inline vec sample_sin_pi(vec x) {
    static const double inverse_factorials[] = {1 / 51090942171709440000.0,
                                                1 / 121645100408832000.0,
                                                1 / 355687428096000.0,
                                                1 / 1307674368000.0,
                                                1 / 6227020800.0,
                                                1 / 39916800.0,
                                                1 / 362880.0,
                                                1 / 5040.0,
                                                1 / 120.0,
                                                1 / 6.0};
    const vec angle = M_PI * x;
    const vec square = angle * angle;
    vec sum = vec_all(inverse_factorials[0]);
    for (size_t i = 1; i < sizeof inverse_factorials / sizeof(double); i++) {
        sum = inverse_factorials[i] - square * sum;
    }
    return angle - angle * square * sum;
}

/* A phase p in [0, N) stands for the angle 2 pi p / N. It is exact, however large n k is. */
static inline vec phase_add(vec phase, vec increment, double nodes) {
    const vec sum = phase + increment;
    return sum - vec_select(sum >= nodes, vec_all(nodes), vec_all(0));
}

static inline vec phase_cosine(vec phase, double nodes) {
    return sample_sin_pi((nodes / 4 - vec_min(phase, nodes - phase)) * (2 / nodes));
}

/* The sample of row m is K_0^-m amplitude (1 - loss)^m, where K_0 is K at theta = 0. The loss is
 * kept in place of K_0 / K because m would multiply the rounding error of a number so near 1. */
typedef struct node {
    vec amplitude; /* 1 / R */
    vec loss;      /* 1 - K_0 / K */
} node;

/* At theta = 2 pi turn, for 0 <= turn <= 1/2. The differences are expanded, so nothing cancels. */
static inline node node_at(const lgf_rule *rule, vec turn) {
    const double w_0 = rule->c * rule->c;
    const vec sine = sample_sin_pi(turn);
    const vec rise = 4 * rule->alpha * sine * sine;
    const vec w = w_0 + rise;
    const vec root = vec_sqrt(w * (w + 4));
    const vec roots = root + sqrt(w_0 * (w_0 + 4));
    return (node){1 / root, rise * (roots + w + (w_0 + 4)) / (roots * (2 + w + root))};
}

static inline vec loss_twice(vec loss) {
    return loss * (2 - loss);
}

/* The sample of row m over K_0^-m, by repeated squaring, to a few roundings of the amplitude. */
static inline vec node_sample(node node, int64_t m) {
    vec total = vec_all(0);
    for (vec loss = node.loss; m > 0; m /= 2, loss = loss_twice(loss)) {
        if (m % 2 == 1) {
            total += loss * (1 - total);
        }
    }
    return node.amplitude * (1 - total);
}

/* Kahan's summation: adds `terms` to `totals`, and keeps in `excess` what the totals have too much.
 * `count` is a multiple of LANES. */
static inline void add_compensated(double *totals, double *excess, const double *terms,
                                   int64_t count) {
    for (int64_t i = 0; i < count; i += LANES) {
        const vec term = vec_load(terms + i) - vec_load(excess + i);
        const vec before = vec_load(totals + i);
        const vec after = before + term;
        vec_store(excess + i, (after - before) - term);
        vec_store(totals + i, after);
    }
}

#endif
