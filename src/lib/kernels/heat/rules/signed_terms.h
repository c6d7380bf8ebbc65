/* The nodes and weights of a signed sum, in runs of HEAT_PADDING consecutive nodes. The weights are
 * complex if the rule runs along a complex ray, and `t` is then the distance along it. */
#ifndef LGF_HEAT_SIGNED_TERMS_H
#define LGF_HEAT_SIGNED_TERMS_H

#include "lib/base/vector/vector_sin.h"
#include "lib/kernels/heat/rules/signed.h"
#include "lib/kernels/heat/rules/terms.h"

typedef struct node_run {
    double t[HEAT_PADDING];
    double real[HEAT_PADDING];
    double imaginary[HEAT_PADDING];
} node_run;

/* The run that starts at node number `first`. */
static inline node_run place_run(const heat_rule *rule, int first) {
    node_run run = {.imaginary = {0}};
    place_nodes(rule, first, HEAT_PADDING, run.t, run.real);
    for (int q = 0; q < HEAT_PADDING && cimag(rule->ray) != 0; q += LANES) {
        /* The phase of exp(-c^2 t), over pi. Where it is clamped, the weight is 0 anyway. */
        const vec turns =
            vec_max(vec_min(vec_load(run.t + q) * (cimag(rule->damping) / M_PI), vec_all(1e6)),
                    vec_all(-1e6));
        const vec size = vec_load(run.real + q);
        const vec cosine = size * vec_sin_pi(0.5 - turns);
        const vec sine = size * vec_sin_pi(-turns);
        vec_store(run.real + q, cosine * creal(rule->ray) - sine * cimag(rule->ray));
        vec_store(run.imaginary + q, cosine * cimag(rule->ray) + sine * creal(rule->ray));
    }
    return run;
}

/* Multiplies the weights by a line of factors. */
static inline void multiply_run(node_run *run, const double *line, int parts) {
    for (ptrdiff_t q = 0; q < HEAT_PADDING; q++) {
        const double real = line[q * parts];
        const double imaginary = parts == 2 ? line[2 * q + 1] : 0;
        const double product = run->real[q] * real - run->imaginary[q] * imaginary;
        run->imaginary[q] = run->real[q] * imaginary + run->imaginary[q] * real;
        run->real[q] = product;
    }
}

/* The sum of the weights, each times its factor. NULL stands for factors of 1. */
static inline double complex sum_run(const node_run *run, const double *factors) {
    vec real = {0};
    vec imaginary = {0};
    for (int q = 0; q < HEAT_PADDING; q += LANES) {
        const vec factor = factors ? vec_load(factors + q) : vec_all(1);
        real += factor * vec_load(run->real + q);
        imaginary += factor * vec_load(run->imaginary + q);
    }
    return vec_sum(real) + vec_sum(imaginary) * I;
}

#endif
