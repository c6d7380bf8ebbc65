/* Each misprint of docs/corrections.md: the printed form fails, and the corrected one does not. */
#include "reference/as_printed.h"
#include "support/balls.h"
#include "support/check.h"

static reference_value certified(double c, double alpha, int64_t n, int64_t m) {
    reference_value result;
    assert_ok(reference_certified(c, alpha, false, n, m, &result));
    return result;
}

static double rule_error(double c, double alpha, int64_t nodes, int64_t n, int64_t m) {
    return reference_error(certified(c, alpha, n, m), misprint_trapezoid(c, alpha, nodes, n, m));
}

/* Here a = 2, so the printed form is 2^9 times too small. */
static void theorem_2_1_has_a_factor_too_many(void **state) {
    (void)state;
    reference_value balls[2] = {certified(1, 0.5, 3, 5)};
    assert_ok(reference_appell(1, 0.5, 3, 5, &balls[1]));
    assert_same_ball(balls[0], balls[1]);
    assert_ok(misprint_appell(1, 0.5, 3, 5, &balls[1]));
    assert_combination(2, ((double[]){1, -512}), balls, 0);
}

static void theorem_2_2_has_two_wrong_parameters(void **state) {
    (void)state;
    const reference_value expected = certified(1, 1, 3, 5);
    reference_value value;
    assert_ok(reference_hyp4f3(1, 3, 5, &value));
    assert_same_ball(value, expected);
    assert_ok(misprint_hyp4f3(1, 3, 5, &value));
    assert_near(value.value / expected.value, 0.43, 0.005);
}

static void printed_node_count_misses_the_tolerance_at_small_alpha(void **state) {
    (void)state;
    const double c = 1e-3;
    const double alpha = 1e-6;
    const double tolerance = 1e-6;
    const int64_t printed = misprint_nodes_approximate(c, alpha, 0, tolerance);
    const double error = rule_error(c, alpha, printed, 0, 0);
    assert_near(error / tolerance, 7.1, 0.05);
    assert_true(error > misprint_trapezoid_bound(c, alpha, printed, 0));

    double bound = NAN;
    assert_ok(lgf_trapezoid_bound(c, alpha, printed, 0, &bound));
    assert_at_most(error, bound);
    int64_t corrected = 0;
    assert_ok(lgf_nodes_approximate(c, alpha, 0, tolerance, &corrected));
    assert_at_most(rule_error(c, alpha, corrected, 0, 0), tolerance);
}

static void printed_node_count_is_right_at_alpha_one(void **state) {
    (void)state;
    int64_t corrected = 0;
    assert_ok(lgf_nodes_approximate(0.01, 1, 7, 1e-11, &corrected));
    assert_int_equal(misprint_nodes_approximate(0.01, 1, 7, 1e-11), corrected);
}

static void algorithm_1_leaves_out_its_last_entry(void **state) {
    (void)state;
    enum { LAST = 99 };
    assert_int_equal(misprint_algorithm_entries(0.3, 1, LAST, 1e-10), LAST);

    lgf_options options = LGF_OPTIONS_INIT;
    options.method = LGF_METHOD_FFT;
    options.forced_size = LAST;
    double row[LAST + 1];
    assert_ok(
        lgf_table(0.3, 1, (lgf_range){0, LAST}, (lgf_range){0, 0}, row, NULL, NULL, &options));
    assert_at_most(reference_error(certified(0.3, 1, LAST, 0), row[LAST]), 1e-10);
}

static void figure_3_has_errors_above_its_claim(void **state) {
    (void)state;
    for (int64_t n = 30; n < 40; n++) {
        const bool above = rule_error(0.3, 1, 80, n, 0) > MISPRINT_FIGURE_3_ERROR;
        assert_int_equal(above, n >= 36);
    }
    assert_near(rule_error(0.3, 1, 80, 39, 0), 2.7e-7, 0.05e-7);
}

/* With 40 nodes, entry 39 is an alias of entry -1: nothing like the errors of Figure 3. */
static void n_pts_is_half_the_nodes(void **state) {
    (void)state;
    assert_true(rule_error(0.3, 1, 40, 39, 0) > 0.2);
    assert_at_most(rule_error(0.3, 1, 80, 39, 0), 3 * MISPRINT_FIGURE_3_ERROR);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(theorem_2_1_has_a_factor_too_many),
        cmocka_unit_test(theorem_2_2_has_two_wrong_parameters),
        cmocka_unit_test(printed_node_count_misses_the_tolerance_at_small_alpha),
        cmocka_unit_test(printed_node_count_is_right_at_alpha_one),
        cmocka_unit_test(algorithm_1_leaves_out_its_last_entry),
        cmocka_unit_test(figure_3_has_errors_above_its_claim),
        cmocka_unit_test(n_pts_is_half_the_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
