/* The three Arb routes against each other, the stored values and the identities. */
#include "harness/random.h"
#include "support/balls.h"
#include "support/check.h"
#include "support/stored.h"

#include <pthread.h>

static reference_value certified(double c, double alpha, bool difference, int64_t n, int64_t m) {
    reference_value result;
    assert_ok(reference_certified(c, alpha, difference, n, m, &result));
    return result;
}

/* With so few bits, squares are exact. */
static double draw_short(random_state *random, double low, double high) {
    return (float)random_log_uniform(random, low * 1.001, high / 1.001);
}

/* Up to where B has fallen by about exp(-300) along an axis with that coefficient. */
static int64_t draw_index(random_state *random, double c, double coefficient) {
    const double reach = fmin(LGF_INDEX_MAX - 1, 150 / asinh(c / (2 * sqrt(coefficient))));
    return (int64_t)(random_bits(random) & 1 ? random_uniform(random, 0, reach)
                                             : random_log_uniform(random, 1, reach + 1) - 1);
}

static void quadrature_gives_every_stored_digit(void **state) {
    (void)state;
    const stored_values stored = stored_2d();
    for (size_t i = 0; i < stored.count; i++) {
        stored_row row = stored.rows[i];
        assert_same_ball(certified(row.c, row.alpha, row.difference, row.n, row.m), row.reference);
        assert_ok(stored_row_compute(&row));
        assert_string_equal(row.text, stored.rows[i].text);
    }
}

static void series_routes_agree_with_the_stored_values(void **state) {
    (void)state;
    const stored_values stored = stored_2d();
    int taken = 0;
    for (const stored_row *row = stored.rows; row < stored.rows + stored.count; row++) {
        if (row->c * row->c < 0.005 * (1 + row->alpha)) {
            continue;
        }
        reference_value value;
        assert_ok(reference_appell(row->c, row->alpha, row->n, row->m, &value));
        assert_same_ball(value, row->reference);
        if (row->alpha == 1) {
            assert_ok(reference_hyp4f3(row->c, row->n, row->m, &value));
            assert_same_ball(value, row->reference);
        }
        taken++;
    }
    assert_true(taken > 80);
}

static void three_routes_agree_at_random_points(void **state) {
    (void)state;
    random_state random = {1};
    for (int i = 0; i < 120; i++) {
        const double alpha = i % 2 ? 1 : random_log_uniform(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const double c = random_log_uniform(&random, 0.3 * sqrt(1 + alpha), i % 3 ? 1e4 : 1e6);
        const int64_t n = -draw_index(&random, c, alpha);
        const int64_t m = draw_index(&random, c, 1);
        const reference_value expected = certified(c, alpha, false, n, m);
        reference_value value;
        assert_ok(reference_appell(c, alpha, n, m, &value));
        assert_same_ball(value, expected);
        if (alpha == 1) {
            assert_ok(reference_hyp4f3(c, n, m, &value));
            assert_same_ball(value, expected);
        }
    }
}

/* At c = 0 the differences solve it too. */
static void the_equation_holds_over_the_whole_range(void **state) {
    (void)state;
    random_state random = {2};
    for (int i = 0; i < 100; i++) {
        const double c = i % 5 == 0 ? 0 : draw_short(&random, i % 2 ? LGF_C_MIN : 1e-6, LGF_C_MAX);
        const double alpha = draw_short(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const int64_t n = i % 7 == 0 ? 0 : draw_index(&random, c, alpha);
        const int64_t m = i % 7 == 0 ? 0 : draw_index(&random, c, 1);
        const reference_value centre = certified(c, alpha, c == 0, n, m);
        const reference_value balls[] = {centre,
                                         centre,
                                         centre,
                                         certified(c, alpha, c == 0, n + 1, m),
                                         certified(c, alpha, c == 0, n - 1, m),
                                         certified(c, alpha, c == 0, n, m + 1),
                                         certified(c, alpha, c == 0, n, m - 1)};
        const double weights[] = {c * c, 2, 2 * alpha, -alpha, -alpha, -1, -1};
        assert_combination(COUNT(balls), weights, balls, n == 0 && m == 0);
    }
}

/* B(0,0) is a quadrature on one side, and the closed form with the AGM on the other. */
static void difference_is_the_value_less_the_origin(void **state) {
    (void)state;
    random_state random = {3};
    for (int i = 0; i < 60; i++) {
        const double c = random_log_uniform(&random, LGF_C_MIN, LGF_C_MAX);
        const double alpha = random_log_uniform(&random, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const int64_t n = i % 4 == 0 ? 1 : draw_index(&random, c, alpha);
        const int64_t m = i % 4 == 0 ? 0 : draw_index(&random, c, 1);
        const reference_value balls[] = {certified(c, alpha, true, n, m),
                                         certified(c, alpha, false, n, m),
                                         certified(c, alpha, false, 0, 0)};
        assert_combination(COUNT(balls), ((double[]){1, -1, 1}), balls, 0);
    }
}

/* F4, since the quadrature itself relies on the swap. */
static void axes_swap(void **state) {
    (void)state;
    reference_value balls[2];
    assert_ok(reference_appell(0.75, 16, 7, 2, &balls[0]));
    assert_ok(reference_appell(0.75 / 4, 1.0 / 16, 2, 7, &balls[1]));
    assert_combination(2, ((double[]){16, -1}), balls, 0);
}

static void values_add_up_to_one_over_c_squared(void **state) {
    (void)state;
    double sum = 0;
    for (int n = 16; n >= 0; n--) {
        for (int m = 16; m >= 0; m--) {
            reference_value value;
            assert_ok(reference_appell(6, 2, n, m, &value));
            sum += (n ? 2 : 1) * (m ? 2 : 1) * value.value;
        }
    }
    assert_relative(sum, 1.0 / 36, 4 * DBL_EPSILON);
}

static void closed_forms_hold_at_c_zero(void **state) {
    (void)state;
    for (int power = -8; power <= 8; power += 2) {
        const double alpha = fmax(LGF_ALPHA_MIN, pow(10, power));
        /* The resistances of one step along each axis. */
        assert_relative(certified(0, alpha, true, 1, 0).value, -atan(sqrt(alpha)) / (M_PI * alpha),
                        4 * DBL_EPSILON);
        assert_relative(certified(0, alpha, true, 0, 1).value, -atan(1 / sqrt(alpha)) / M_PI,
                        4 * DBL_EPSILON);
    }
    assert_relative(certified(0, 1, true, 2, 0).value, M_2_PI - 1, 4 * DBL_EPSILON);
    double sum = 0;
    for (int n = 1; n <= 12; n++) {
        sum += 1.0 / (2 * n - 1);
        assert_relative(certified(0, 1, true, n, -n).value, -sum / M_PI, 4 * DBL_EPSILON);
    }
    /* The same sum is (ln(4n) + Euler's constant) / 2 + O(1/n^2). */
    assert_relative(certified(0, 1, true, LGF_INDEX_MAX, LGF_INDEX_MAX).value,
                    -(log(4e9) + 0.57721566490153286) / (2 * M_PI), 4 * DBL_EPSILON);
}

static void corners_of_the_limits_are_tight(void **state) {
    (void)state;
    const double cs[] = {0, LGF_C_MIN, 1e-7, 1, LGF_C_MAX};
    const double alphas[] = {LGF_ALPHA_MIN, 1, LGF_ALPHA_MAX};
    const int64_t indices[] = {0, 1, LGF_INDEX_MAX};
    for (size_t i = 0; i < COUNT(cs) * 27; i++) {
        const double c = cs[i / 27];
        const reference_value value =
            certified(c, alphas[i / 9 % 3], c == 0, indices[i / 3 % 3], indices[i % 3]);
        assert_at_most(value.radius, 1e-20 * fabs(value.value) + 4 * DBL_TRUE_MIN);
        assert_true(c == 0 ? value.value <= 0 : value.value >= 0);
    }
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    reference_value value;
    assert_status(reference_certified(0, 1, false, 1, 1, &value), LGF_INVALID);
    assert_status(reference_certified(NAN, 1, false, 1, 1, &value), LGF_INVALID);
    assert_status(reference_certified(1, 0, false, 1, 1, &value), LGF_INVALID);
    assert_status(reference_certified(1, 1, false, INT64_MIN, 1, &value), LGF_INVALID);
    assert_status(reference_appell(0, 1, 1, 1, &value), LGF_UNSUPPORTED);
    assert_status(reference_appell(1e-6, 1, 1, 1, &value), LGF_TOO_COSTLY);
    assert_true(isnan(value.value));
    assert_status(reference_hyp4f3(LGF_C_MIN, 1, 1, &value), LGF_TOO_COSTLY);
}

static void *compute_in_thread(void *result) {
    reference_certified(1e-3, 0.5, false, 2622, 2676, result);
    return NULL;
}

/* Under LeakSanitizer this also shows that each thread's caches go with it. */
static void threads_agree(void **state) {
    (void)state;
    pthread_t threads[4];
    reference_value values[COUNT(threads)];
    for (size_t i = 0; i < COUNT(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, compute_in_thread, &values[i]), 0);
    }
    reference_value expected;
    compute_in_thread(&expected);
    for (size_t i = 0; i < COUNT(threads); i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_same_ball(values[i], expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quadrature_gives_every_stored_digit),
        cmocka_unit_test(series_routes_agree_with_the_stored_values),
        cmocka_unit_test(three_routes_agree_at_random_points),
        cmocka_unit_test(the_equation_holds_over_the_whole_range),
        cmocka_unit_test(difference_is_the_value_less_the_origin),
        cmocka_unit_test(axes_swap),
        cmocka_unit_test(values_add_up_to_one_over_c_squared),
        cmocka_unit_test(closed_forms_hold_at_c_zero),
        cmocka_unit_test(corners_of_the_limits_are_tight),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(threads_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
