#include "lib/kernels/heat/mehrstellen/left_side.h"

#include <string.h>

/* p at theta = pi, where it is largest. */
#define P_MAX 6.0

/* A stored factor of the power k is at most this times min(1, sqrt t), times the largest value of
 * (t p)^k exp(-t p). */
#define FACTOR_BOUND 4.4

/* The number of terms that a node needs. Their bounds fall by a ratio of at most 3/4. The threshold
 * falls as 1/sqrt(t), like the values at the distance that the heat has reached by then. */
static int count_terms(double delta, double t, double weight, double negligible) {
    const double factor = FACTOR_BOUND * sqrt(t < 1 ? t : 1);
    const double threshold = negligible / sqrt(t > 1 ? t : 1);
    double bound = fabs(weight) * factor * factor * factor;
    int count = 0;
    do {
        /* At least the growth of the largest p^k exp(-t p), from k = count to the next k. */
        const double growth = count + 0.5 < P_MAX * t ? (count + 0.5) / t : P_MAX;
        count++;
        bound *= fabs(delta) * t / count * growth * growth * growth;
    } while (bound > threshold && count < MEHRSTELLEN_TERMS_MAX);
    return count;
}

bool lgf_mehrstellen_expand(const lgf_problem *problem, int limit, heat_nodes *nodes) {
    const double gamma = problem->axis[0].stencil.order == 6 ? 1.0 / 30 : 0;
    const double delta = problem->axes == 3 ? gamma - 1.0 / 48 : 0;
    const int node_count = nodes->count;
    double t[HEAT_SIGNED_NODES_MAX];
    double weight[HEAT_SIGNED_NODES_MAX];
    memcpy(t, nodes->t, sizeof *t * (size_t)node_count);
    memcpy(weight, nodes->weight, sizeof *weight * (size_t)node_count);
    int done = 0;
    for (int q = 0; q < node_count; q++) {
        const int terms = count_terms(delta, t[q], weight[q], nodes->rule.negligible);
        if (done + terms > limit) {
            return false;
        }
        for (int k = 0; k < terms; k++, done++) {
            nodes->t[done] = t[q];
            nodes->power[done] = k;
            nodes->weight[done] =
                k == 0 ? weight[q] : nodes->weight[done - 1] * -delta / (t[q] * t[q] * k);
        }
    }
    for (nodes->count = done; done % HEAT_PADDING != 0; done++) {
        nodes->t[done] = nodes->t[done - 1];
        nodes->power[done] = nodes->weight[done] = 0;
    }
    return true;
}
