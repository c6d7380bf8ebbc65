/* Tables by the two forms of the trapezoid rule: a sum for each entry, and Algorithm 1's FFT. */
#ifndef TESTS_RULE_TABLE_H
#define TESTS_RULE_TABLE_H

#include "support/check.h"

#include "harness/random.h"
#include "lib/problem/window.h"
#include "reference/reference.h"

#include <inttypes.h>
#include <stdlib.h>

static const int32_t both_methods[] = {LGF_METHOD_TRAPEZOID, LGF_METHOD_FFT};

/* A packed table with its errors. */
typedef struct table {
    double c;
    double alpha;
    lgf_range n;
    lgf_range m;
    lgf_options options;
    double *values;
    double *errors;
} table;

static inline size_t entries(const table *t) {
    return (size_t)(lgf_length(t->n) * lgf_length(t->m));
}

static inline int64_t place(const table *t, int64_t n, int64_t m) {
    return (n - t->n.first) * lgf_length(t->m) + m - t->m.first;
}

static inline table describe(int32_t method, double c, double alpha, lgf_range n, lgf_range m) {
    table t = {.c = c, .alpha = alpha, .n = n, .m = m, .options = LGF_OPTIONS_INIT};
    t.options.method = method;
    t.options.threads = 1;
    return t;
}

/* Afterwards the caller frees t->values. */
static inline lgf_status fill(table *t) {
    t->values = malloc(2 * entries(t) * sizeof(double));
    assert_non_null(t->values);
    t->errors = t->values + entries(t);
    return lgf_table(t->c, t->alpha, t->n, t->m, t->values, t->errors, NULL, &t->options);
}

static inline reference_value certified(const table *t, int64_t n, int64_t m) {
    reference_value exact;
    assert_ok(reference_certified(t->c, t->alpha, false, n, m, &exact));
    return exact;
}

static inline void expect_within(const table *t, int64_t n, int64_t m, double error, double limit) {
    if (!(error <= limit)) {
        fail_msg("method %d, isa %d, c = %.17g, alpha = %.17g, size %" PRId64 ", tolerance %g, at "
                 "(%" PRId64 ", %" PRId64 "): %g is over %g",
                 t->options.method, t->options.isa, t->c, t->alpha, t->options.forced_size,
                 t->options.tolerance, n, m, error, limit);
    }
}

static inline void expect_covered(const table *t, int64_t n, int64_t m, reference_value exact) {
    const int64_t at = place(t, n, m);
    expect_within(t, n, m, reference_error(exact, t->values[at]), t->errors[at]);
}

static inline lgf_range random_range(random_state *random, double farthest, double longest) {
    const int64_t first = (int64_t)random_log_uniform(random, 0.02, farthest);
    return (lgf_range){first, first + (int64_t)random_log_uniform(random, 0.5, longest)};
}

static inline int64_t random_index(random_state *random, lgf_range range) {
    return random_integer(random, range.first, range.last);
}

#endif
