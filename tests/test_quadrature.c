/* The two forms of the trapezoid rule: a sum for each entry, and Algorithm 1's FFT. */
#include "support/check.h"

#include "harness/random.h"
#include "reference/reference.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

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

static int64_t length(lgf_range range) {
    return range.last - range.first + 1;
}

static size_t entries(const table *t) {
    return (size_t)(length(t->n) * length(t->m));
}

static int64_t place(const table *t, int64_t n, int64_t m) {
    return (n - t->n.first) * length(t->m) + m - t->m.first;
}

static table describe(int32_t method, double c, double alpha, lgf_range n, lgf_range m) {
    table t = {.c = c, .alpha = alpha, .n = n, .m = m, .options = LGF_OPTIONS_INIT};
    t.options.method = method;
    t.options.threads = 1;
    return t;
}

/* Afterwards the caller frees t->values. */
static lgf_status fill(table *t) {
    t->values = malloc(2 * entries(t) * sizeof(double));
    assert_non_null(t->values);
    t->errors = t->values + entries(t);
    return lgf_table(t->c, t->alpha, t->n, t->m, t->values, t->errors, NULL, &t->options);
}

static reference_value certified(const table *t, int64_t n, int64_t m) {
    reference_value exact;
    assert_ok(reference_certified(t->c, t->alpha, false, n, m, &exact));
    return exact;
}

static void expect_within(const table *t, int64_t n, int64_t m, double error, double limit) {
    if (!(error <= limit)) {
        fail_msg("method %d, isa %d, c = %.17g, alpha = %.17g, size %" PRId64 ", tolerance %g, at "
                 "(%" PRId64 ", %" PRId64 "): %g is over %g",
                 t->options.method, t->options.isa, t->c, t->alpha, t->options.forced_size,
                 t->options.tolerance, n, m, error, limit);
    }
}

static void expect_covered(const table *t, int64_t n, int64_t m, reference_value exact) {
    const int64_t at = place(t, n, m);
    expect_within(t, n, m, reference_error(exact, t->values[at]), t->errors[at]);
}

static lgf_range random_range(random_state *random, double farthest, double longest) {
    const int64_t first = (int64_t)random_log_uniform(random, 0.02, farthest);
    return (lgf_range){first, first + (int64_t)random_log_uniform(random, 0.5, longest)};
}

static int64_t random_index(random_state *random, lgf_range range) {
    return random_integer(random, range.first, range.last);
}

/* ---- Against Arb ---- */

static void tolerances_are_met_and_errors_cover_the_truth(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 60; trial++) {
        const double alpha = random_log_uniform(&random, 1e-3, 1e3);
        const double c = random_log_uniform(&random, 1e-3, 10) * sqrt(fmax(alpha, 1));
        const lgf_range n = random_range(&random, 2000, 150);
        const lgf_range m = random_range(&random, 2000, 150);
        const double tolerance = random_log_uniform(&random, 1e-13, 1e-3);
        const int64_t at_n[] = {n.first, n.last, random_index(&random, n)};
        const int64_t at_m[] = {m.first, m.first, random_index(&random, m)};
        table t = describe(0, c, alpha, n, m);
        const reference_value exact[] = {certified(&t, at_n[0], at_m[0]),
                                         certified(&t, at_n[1], at_m[1]),
                                         certified(&t, at_n[2], at_m[2])};
        t.options.tolerance = tolerance;
        for (size_t i = 0; i < COUNT(both_methods); i++) {
            t.options.method = both_methods[i];
            for (t.options.isa = 1; t.options.isa <= widest_test_isa(); t.options.isa++) {
                assert_ok(fill(&t));
                for (size_t j = 0; j < COUNT(exact); j++) {
                    expect_covered(&t, at_n[j], at_m[j], exact[j]);
                }
                for (size_t j = 0; j < entries(&t); j++) {
                    assert_at_most(t.errors[j], tolerance);
                }
                free(t.values);
            }
        }
    }
}

static void the_corners_of_the_limits_are_right(void **state) {
    (void)state;
    static const struct {
        double c, alpha;
        int64_t n, m;
    } corners[] = {{1e6, 1e-8, 0, 0},    {1e6, 1e8, 0, 0},     {1e6, 1, 0, 20},
                   {1e-3, 1e8, 0, 0},    {1e-6, 1e-8, 3, 5},   {1e-5, 1, 0, 0},
                   {1e-4, 0.5, 0, 9999}, {1e-4, 0.5, 9999, 0}, {1, 1, 999999990, 0},
                   {1, 1, 0, 999999990}, {0.3, 0.5, 0, 2300}};
    for (size_t i = 0; i < COUNT(corners); i++) {
        const int64_t n = corners[i].n;
        const int64_t m = corners[i].m;
        for (size_t j = 0; j < COUNT(both_methods); j++) {
            table t = describe(both_methods[j], corners[i].c, corners[i].alpha,
                               (lgf_range){n, n + 2}, (lgf_range){m, m + 2});
            t.options.tolerance = t.alpha < 1e-4 && t.c < 1 ? 1e-10 : 1e-13;
            assert_ok(fill(&t));
            expect_covered(&t, n, m, certified(&t, n, m));
            expect_covered(&t, n + 2, m + 1, certified(&t, n + 2, m + 1));
            free(t.values);
        }
    }
}

/* With N nodes the rule gives exactly the sum of B(n + jN, m) over all j, at any n. */
static void a_forced_size_aliases_exactly(void **state) {
    (void)state;
    enum { NODES = 22, IMAGES = 3, M = 2 };
    static const int64_t columns[] = {0, 7, NODES / 2, NODES - 1, NODES, NODES + 9};
    for (size_t i = 0; i < COUNT(both_methods); i++) {
        table t = describe(both_methods[i], 0.8, 1.5, (lgf_range){0, NODES + 9}, (lgf_range){0, M});
        t.options.forced_size = both_methods[i] == LGF_METHOD_FFT ? NODES / 2 : NODES;
        assert_ok(fill(&t));
        for (size_t j = 0; j < COUNT(columns); j++) {
            const int64_t n = columns[j];
            double sum = 0;
            for (int64_t image = -IMAGES; image <= IMAGES; image++) {
                sum += certified(&t, n % NODES + image * NODES, M).value;
            }
            assert_near(t.values[place(&t, n, M)], sum, DBL_EPSILON / 4);
            expect_covered(&t, n, M, certified(&t, n, M));
            expect_covered(&t, n, 0, certified(&t, n, 0));
        }
        free(t.values);
    }
}

/* ---- Against the rule as it is written ---- */

static long double plain_rule(const table *t, int64_t nodes, int64_t n, int64_t m) {
    const long double pi = acosl(-1);
    long double sum = 0;
    for (int64_t k = 0; 2 * k <= nodes; k++) {
        const long double sine = sinl(pi * k / nodes);
        const long double w = (long double)t->c * t->c + 4 * t->alpha * sine * sine;
        const long double root = sqrtl(w * (w + 4));
        sum += (k == 0 || 2 * k == nodes ? 1 : 2) * cosl(2 * pi * (n * k % nodes) / nodes) *
               expl(-m * log1pl((w + root) / 2)) / root;
    }
    return sum / nodes;
}

/* Sizes that are tiny, prime, or split in many ways, and windows that wrap around the period. */
static void any_forced_size_is_the_plain_rule(void **state) {
    (void)state;
    static const int64_t sizes[] = {1, 2, 3, 4, 5, 7, 20, 40, 97, 127, 256, 1000, 1009, 2560, 4096};
    random_state random = {2};
    for (size_t trial = 0; trial < 10 * COUNT(sizes); trial++) {
        const int32_t method = both_methods[trial % 2];
        const double c = random_log_uniform(&random, 1e-3, 1);
        const double alpha = random_log_uniform(&random, 0.1, 10);
        const lgf_range columns = random_range(&random, 1e9 - 1e4, 3000);
        table t = describe(method, c, alpha, columns, random_range(&random, 500, 70));
        t.options.forced_size = sizes[trial % COUNT(sizes)];
        const int64_t nodes = t.options.forced_size * (method == LGF_METHOD_FFT ? 2 : 1);
        const int64_t at_n[] = {t.n.last, random_index(&random, t.n)};
        const int64_t at_m[] = {t.m.last, random_index(&random, t.m)};
        for (size_t j = 0; j < COUNT(at_n); j++) {
            const double expected = (double)plain_rule(&t, nodes, at_n[j], at_m[j]);
            const double x = 2 * asinh(c / 2) * (double)at_m[j];
            const double scale = (double)plain_rule(&t, nodes, 0, 0) * (1 + x) * exp(-x);
            for (t.options.isa = 1; t.options.isa <= widest_test_isa(); t.options.isa++) {
                assert_ok(fill(&t));
                const double error = fabs(t.values[place(&t, at_n[j], at_m[j])] - expected);
                expect_within(&t, at_n[j], at_m[j], error, 8 * DBL_EPSILON * scale);
                free(t.values);
            }
        }
    }
}

/* ---- Whole tables ---- */

static double entry(const table *t, int64_t n, int64_t m) {
    return t->values[place(t, llabs(n), llabs(m))];
}

static void tables_solve_the_equation(void **state) {
    (void)state;
    static const struct {
        double c, alpha;
        int64_t n, m;
    } shapes[] = {{0.3, 0.5, 150, 150}, {0.01, 0.5, 128, 200}, {0.05, 16, 90, 70},
                  {0.02, 1, 3, 2500},   {0.02, 1, 2500, 3},    {0.002, 1, 1100, 1100}};
    for (size_t i = 0; i < 2 * COUNT(shapes) - 1; i++) {
        table t = describe(both_methods[1 - i % 2], shapes[i / 2].c, shapes[i / 2].alpha,
                           (lgf_range){0, shapes[i / 2].n}, (lgf_range){0, shapes[i / 2].m});
        t.options.tolerance = 1e-14;
        const double diagonal = t.c * t.c + 2 + 2 * t.alpha;
        assert_ok(fill(&t));
        for (int64_t n = 0; n < t.n.last; n++) {
            for (int64_t m = 0; m < t.m.last; m++) {
                const double source = diagonal * entry(&t, n, m) -
                                      t.alpha * (entry(&t, n + 1, m) + entry(&t, n - 1, m)) -
                                      (entry(&t, n, m + 1) + entry(&t, n, m - 1));
                expect_within(&t, n, m, fabs(source - (n == 0 && m == 0)),
                              diagonal * t.options.tolerance);
            }
        }
        free(t.values);
    }
}

static void threads_and_strides_change_no_bit(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        table t = describe(both_methods[i % 2], 0.02, i < 2 ? 0.1 : 10, (lgf_range){-130, 20},
                           (lgf_range){5, 205});
        assert_ok(fill(&t));
        const ptrdiff_t rows = length(t.n);
        const ptrdiff_t columns = length(t.m);
        const ptrdiff_t layouts[][2] = {
            {columns, 1}, {1, rows}, {-2 * columns, 2}, {-2, -2 * rows}, {columns + 3, -1}};
        double *memory = malloc(4 * entries(&t) * sizeof *memory);
        assert_non_null(memory);
        for (size_t j = 0; j < COUNT(layouts); j++) {
            const ptrdiff_t *stride = layouts[j];
            double *values = memory + (stride[0] < 0 ? -stride[0] * (rows - 1) : 0) +
                             (stride[1] < 0 ? -stride[1] * (columns - 1) : 0);
            double *errors = values + 2 * entries(&t);
            memset(memory, 0xff, 4 * entries(&t) * sizeof *memory);
            t.options.threads = 2 + (int32_t)j;
            assert_ok(lgf_table(t.c, t.alpha, t.n, t.m, values, errors, stride, &t.options));
            for (ptrdiff_t k = 0; k < rows * columns; k++) {
                const ptrdiff_t at = k / columns * stride[0] + k % columns * stride[1];
                assert_true(values[at] == t.values[k] && errors[at] == t.errors[k]);
            }
        }
        free(memory);
        free(t.values);
    }
}

static void a_plan_serves_tables_of_any_shape_and_points(void **state) {
    (void)state;
    random_state random = {3};
    for (size_t i = 0; i < COUNT(both_methods); i++) {
        table t = describe(both_methods[i], 0.01, 0.5, (lgf_range){0, 0}, (lgf_range){0, 0});
        lgf_plan *plan = NULL;
        assert_ok(lgf_plan_create(&plan, t.c, t.alpha, &t.options));
        for (int trial = 0; trial < 20; trial++) {
            t.n = random_range(&random, 3000, 200);
            t.m = random_range(&random, 3000, 200);
            assert_ok(fill(&t));
            double *again = t.errors;
            assert_ok(lgf_plan_table(plan, t.n, t.m, again, NULL, NULL));
            assert_memory_equal(again, t.values, entries(&t) * sizeof *again);
            double value = NAN;
            assert_ok(lgf_plan_points(plan, 1, &t.n.last, &t.m.first, &value, NULL));
            assert_near(value, t.values[place(&t, t.n.last, t.m.first)], 1e-12);
            free(t.values);
        }
        lgf_plan_destroy(plan);
    }
}

/* ---- What cannot be done ---- */

static void a_tolerance_below_rounding_is_reported(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        table t = describe(both_methods[i % 2], 0.1, 0.5, (lgf_range){0, 9}, (lgf_range){0, 9});
        t.options.tolerance = i < 2 ? 1e-20 : DBL_TRUE_MIN;
        assert_status(fill(&t), LGF_INACCURATE);
        assert_non_null(strstr(lgf_last_error(), "reached"));
        expect_covered(&t, 0, 0, certified(&t, 0, 0));
        assert_at_most(t.errors[0], 2e-15);
        free(t.values);
    }
}

static void hopeless_work_is_refused(void **state) {
    (void)state;
    static const struct {
        double c;
        int64_t size;
    } requests[] = {{1e-12, 0}, {1e-30, 0}, {1, 1000000000000000}, {1, INT64_MAX}};
    for (size_t i = 0; i < 2 * COUNT(requests); i++) {
        table t = describe(both_methods[i % 2], requests[i / 2].c, 1, (lgf_range){0, 0},
                           (lgf_range){0, 0});
        t.options.forced_size = requests[i / 2].size;
        assert_status(fill(&t), LGF_TOO_COSTLY);
        assert_non_null(strstr(lgf_last_error(), "heat kernel"));
        free(t.values);
    }
}

static void the_callers_subnormals_survive(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(both_methods); i++) {
        table t = describe(both_methods[i], 30, 1, (lgf_range){0, 200}, (lgf_range){0, 200});
        assert_ok(fill(&t));
        volatile double least = DBL_MIN;
        assert_true(least / 2 > 0);
        assert_true(t.errors[place(&t, 100, 100)] > 0 && t.errors[place(&t, 0, 200)] > 0);
        free(t.values);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tolerances_are_met_and_errors_cover_the_truth),
        cmocka_unit_test(the_corners_of_the_limits_are_right),
        cmocka_unit_test(a_forced_size_aliases_exactly),
        cmocka_unit_test(any_forced_size_is_the_plain_rule),
        cmocka_unit_test(tables_solve_the_equation),
        cmocka_unit_test(threads_and_strides_change_no_bit),
        cmocka_unit_test(a_plan_serves_tables_of_any_shape_and_points),
        cmocka_unit_test(a_tolerance_below_rounding_is_reported),
        cmocka_unit_test(hopeless_work_is_refused),
        cmocka_unit_test(the_callers_subnormals_survive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
