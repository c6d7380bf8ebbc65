/* The values and error bounds of the trapezoid and FFT methods. */
#include "support/kernels/rule_table.h"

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

/* ---- Against the equation ---- */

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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tolerances_are_met_and_errors_cover_the_truth),
        cmocka_unit_test(the_corners_of_the_limits_are_right),
        cmocka_unit_test(a_forced_size_aliases_exactly),
        cmocka_unit_test(any_forced_size_is_the_plain_rule),
        cmocka_unit_test(tables_solve_the_equation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
