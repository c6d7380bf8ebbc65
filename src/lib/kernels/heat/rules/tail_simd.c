/* The tail of the quadrature rule for a kernel whose terms are all positive: seven nodes that
 * replace all the later ones. It keeps the cost from growing as c falls.
 *
 * From t = T on, the product F of the Bessel factors is a polynomial of degree 12 in s = T/t, to
 * 1e-17. Write F(s) = F(0) + s G(s). The trapezoid nodes, however many, then act on G as a positive
 * measure with masses s_q weight_q, and its Gauss rule of six nodes gives the same sum. What is
 * left of the weight goes to s = 0, which makes it a Gauss-Radau rule. There F = 1 at every index,
 * so a difference leaves that node out, and is finite at c = 0. */
#include "lib/kernels/heat/rules/stieltjes.h"
#include "lib/kernels/heat/rules/terms.h"

enum { CHUNK = 16 };

/* Fills the measure from the nodes past the end of the rule, and sets *start to T. Returns the sum
 * of the weights, which a difference does not need. A rule with a tail has a step over 0.18, so s
 * is negligible within MEASURE_MAX nodes. */
static double collect(const lgf_problem *problem, const heat_rule *rule, measure *measure,
                      double *start) {
    double t[CHUNK];
    double weight[CHUNK];
    vec total = {0};
    vec lost = {0}; /* Kahan's correction: equal weights round the same way every time */
    measure->count = 0;
    for (int first = 0;; first += CHUNK) {
        place_nodes(rule, rule->end + first, CHUNK, t, weight);
        if (first == 0) {
            *start = t[0];
        }
        const bool in_measure = first < MEASURE_MAX && HEAT_S_NEGLIGIBLE * t[0] < *start;
        for (int q = 0; q < CHUNK; q += LANES) {
            const vec addend = vec_load(weight + q) - lost;
            const vec sum = total + addend;
            lost = (sum - total) - addend;
            total = sum;
            if (in_measure) {
                const vec s = *start / vec_load(t + q);
                vec_store(measure->s + first + q, s);
                vec_store(measure->mass + first + q, s * vec_load(weight + q));
                measure->count += LANES;
            }
        }
        if (weight[CHUNK - 1] < 1e-18 * total[0] || (problem->options.difference && !in_measure)) {
            return vec_sum(total);
        }
    }
}

heat_tail LGF_SIMD(lgf_heat_tail)(const lgf_problem *problem, const heat_rule *rule) {
    heat_tail tail = {.count = HEAT_TAIL_NODES - 1};
    measure measure;
    double start = 0;
    const double total = collect(problem, rule, &measure, &start);
    const double mass = stieltjes_start(&measure);
    for (int i = 0; i < tail.count; i++) {
        stieltjes_step(&measure); /* a tail replaces more nodes than it has */
    }
    double s[HEAT_TAIL_NODES];
    double placed = 0;
    lgf_gauss_rule(measure.matrix, s, tail.weight);
    for (int i = 0; i < tail.count; i++) {
        tail.t[i] = start / s[i];
        tail.weight[i] *= mass / s[i];
        placed += tail.weight[i];
    }
    if (!problem->options.difference) {
        tail.t[tail.count] = start / (HEAT_S_NEGLIGIBLE * HEAT_S_NEGLIGIBLE);
        tail.weight[tail.count++] = total - placed;
    }
    return tail;
}
