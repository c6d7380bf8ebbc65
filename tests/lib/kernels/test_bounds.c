/* The paper's bounds: Table 1, and each bound against the true error. */
#include "support/check.h"

#include "harness/random.h"
#include "reference/reference.h"

static void table_1_comes_out_exactly(void **state) {
    (void)state;
    static const double tolerances[] = {1e-14, 1e-11, 1e-8};
    /* N_opt and N_ap at each tolerance, as Hou and Colonius publish them. */
    static const struct {
        double c;
        int64_t nodes[3][2];
    } published[] = {{0.001, {{41510, 41518}, {34511, 34541}, {27490, 27563}}},
                     {0.005, {{7977, 7979}, {6576, 6583}, {5171, 5188}}},
                     {0.01, {{3918, 3920}, {3218, 3222}, {2515, 2524}}},
                     {0.05, {{752, 752}, {611, 612}, {471, 473}}},
                     {0.1, {{369, 369}, {299, 300}, {229, 230}}},
                     {0.5, {{72, 72}, {57, 58}, {43, 43}}},
                     {1, {{36, 36}, {29, 29}, {22, 22}}}};
    for (size_t i = 0; i < COUNT(published); i++) {
        for (size_t j = 0; j < COUNT(tolerances); j++) {
            int64_t nodes = 0;
            assert_ok(lgf_nodes_optimal(published[i].c, 1, 0, tolerances[j], &nodes));
            assert_int_equal(nodes, published[i].nodes[j][0]);
            assert_ok(lgf_nodes_approximate(published[i].c, 1, 0, tolerances[j], &nodes));
            assert_int_equal(nodes, published[i].nodes[j][1]);
        }
    }
}

static double certified(double c, double alpha, int64_t n, int64_t m) {
    reference_value exact;
    assert_ok(reference_certified(c, alpha, false, n, m, &exact));
    return exact.value;
}

static double error_at_size(int32_t method, int64_t size, double c, double alpha, int64_t n,
                            int64_t m) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = method;
    options.forced_size = size;
    double value = NAN;
    assert_ok(lgf_points(c, alpha, 1, &n, &m, &value, NULL, &options));
    return fabs(value - certified(c, alpha, n, m));
}

static void n_opt_is_the_least_that_the_bound_allows(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 500; trial++) {
        const double c = random_log_uniform(&random, 1e-4, 1e2);
        const double alpha = random_log_uniform(&random, LGF_ALPHA_MIN, 1e4);
        const double tolerance = random_log_uniform(&random, 1e-100, 1e-14);
        const int64_t n = random_integer(&random, -1000, 1000);
        int64_t optimal = 0;
        int64_t approximate = 0;
        assert_ok(lgf_nodes_optimal(c, alpha, n, tolerance, &optimal));
        assert_ok(lgf_nodes_approximate(c, alpha, n, tolerance, &approximate));
        assert_true(approximate >= optimal && approximate <= optimal + optimal / 100 + 1);
        double bound = NAN;
        assert_ok(lgf_trapezoid_bound(c, alpha, optimal, n, &bound));
        assert_at_most(bound, tolerance);
        assert_ok(lgf_trapezoid_bound(c, alpha, optimal - 1, n, &bound));
        assert_at_most(tolerance, bound);
    }
}

static void the_trapezoid_bound_holds_for_any_alpha(void **state) {
    (void)state;
    random_state random = {2};
    for (int trial = 0; trial < 60; trial++) {
        const double alpha = random_log_uniform(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const double c = random_log_uniform(&random, 1e-3, 1) * sqrt(alpha);
        const int64_t n = random_integer(&random, -30, 30);
        const double tolerance = random_log_uniform(&random, 1e-9, 10) / c;
        int64_t nodes = 0;
        assert_ok(lgf_nodes_optimal(c, alpha, n, tolerance, &nodes));
        assert_at_most(error_at_size(LGF_METHOD_TRAPEZOID, nodes, c, alpha, n, 0), tolerance);
        nodes = random_integer(&random, 1, nodes);
        double bound = NAN;
        assert_ok(lgf_trapezoid_bound(c, alpha, nodes, n, &bound));
        assert_at_most(error_at_size(LGF_METHOD_TRAPEZOID, nodes, c, alpha, n, trial % 3), bound);
    }
}

static void the_series_and_decay_bounds_hold(void **state) {
    (void)state;
    random_state random = {3};
    for (int trial = 0; trial < 40; trial++) {
        const double alpha = random_log_uniform(&random, 0.01, 100);
        const double c = random_log_uniform(&random, 0.1, 1) * sqrt(1 + alpha);
        const int64_t n = random_integer(&random, -9, 9);
        const int64_t m = random_integer(&random, -9, 9);
        const int64_t terms = random_integer(&random, 1, 50);
        double bound = NAN;
        assert_ok(lgf_series_bound(c, alpha, terms, &bound));
        assert_at_most(error_at_size(LGF_METHOD_SERIES, terms, c, alpha, n, m), bound);
        assert_ok(lgf_decay_bound(c, alpha, n, m, &bound));
        assert_at_most(certified(c, alpha, n, m), bound);
    }
}

static void the_series_and_decay_bounds_have_their_closed_forms(void **state) {
    (void)state;
    double bound = NAN;
    assert_ok(lgf_series_bound(2, 1, 10, &bound));
    assert_relative(bound, 0x1p-12, 16 * DBL_EPSILON);
    assert_ok(lgf_decay_bound(1, 0.5, -2, 1, &bound));
    assert_relative(bound, 27.0 / 64, 16 * DBL_EPSILON);
    /* lambda / (lambda + c^2) rounds to 1 here. */
    assert_ok(lgf_series_bound(2e-9, 1, 1000000000000000000, &bound));
    assert_relative(bound, exp(-1) / 4e-18, 64 * DBL_EPSILON);
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    int64_t nodes = 0;
    double bound = 0;
    assert_status(lgf_nodes_approximate(0, 1, 0, 1e-10, &nodes), LGF_INVALID);
    assert_status(lgf_nodes_approximate(1, 1, 0, 0, &nodes), LGF_INVALID);
    assert_status(lgf_nodes_approximate(1, 1, INT64_MIN, 1e-10, &nodes), LGF_INVALID);
    assert_status(lgf_nodes_approximate(1e-30, 1, 0, 1e-10, &nodes), LGF_TOO_COSTLY);
    assert_status(lgf_nodes_optimal(1e-30, 1, 0, 1e-10, &nodes), LGF_TOO_COSTLY);
    assert_status(lgf_nodes_optimal(1, 1, 0, NAN, &nodes), LGF_INVALID);
    assert_status(lgf_nodes_optimal(1, 1, 0, 1e-10, NULL), LGF_INVALID);
    assert_status(lgf_trapezoid_bound(1, 1, 0, 0, &bound), LGF_INVALID);
    assert_status(lgf_trapezoid_bound(NAN, 1, 9, 0, &bound), LGF_INVALID);
    assert_status(lgf_series_bound(1, 1, -1, &bound), LGF_INVALID);
    assert_status(lgf_series_bound(1, 0, 1, &bound), LGF_INVALID);
    assert_status(lgf_decay_bound(1, 1, 0, INT64_MAX, &bound), LGF_INVALID);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_1_comes_out_exactly),
        cmocka_unit_test(n_opt_is_the_least_that_the_bound_allows),
        cmocka_unit_test(the_trapezoid_bound_holds_for_any_alpha),
        cmocka_unit_test(the_series_and_decay_bounds_hold),
        cmocka_unit_test(the_series_and_decay_bounds_have_their_closed_forms),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
