/* The series G_N and the asymptotic form. */
#include "reference/reference.h"
#include "support/check.h"
#include "support/stored.h"

typedef struct result {
    double value;
    double error;
} result;

static result evaluate(lgf_options options, double c, double alpha, int64_t n, int64_t m,
                       lgf_status expected) {
    result got = {NAN, NAN};
    assert_status(lgf_points(c, alpha, 1, &n, &m, &got.value, &got.error, &options), expected);
    return got;
}

static lgf_options series(double tolerance, int64_t terms) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = LGF_METHOD_SERIES;
    options.tolerance = tolerance;
    options.forced_size = terms;
    return options;
}

enum { STEPS = 14, CENTRE = STEPS + 1, WIDTH = 2 * CENTRE + 1 };

/* G_N is the Nth Jacobi iterate of the equation, from 0. */
static void check_iterates(double c, double alpha) {
    double grid[2][WIDTH][WIDTH] = {0};
    for (int terms = 1; terms <= STEPS; terms++) {
        double(*old)[WIDTH] = grid[terms % 2];
        double(*next)[WIDTH] = grid[1 - terms % 2];
        for (int i = 1; i < WIDTH - 1; i++) {
            for (int j = 1; j < WIDTH - 1; j++) {
                next[i][j] = (alpha * (old[i + 1][j] + old[i - 1][j]) + old[i][j + 1] +
                              old[i][j - 1] + (i == CENTRE && j == CENTRE)) /
                             (c * c + 2 + 2 * alpha);
                const result got =
                    evaluate(series(0, terms), c, alpha, i - CENTRE, j - CENTRE, LGF_OK);
                assert_relative(got.value, next[i][j], 2 * terms * DBL_EPSILON);
            }
        }
    }
}

static void forced_terms_give_exactly_that_partial_sum(void **state) {
    (void)state;
    check_iterates(0.5, 0.75);
    check_iterates(LGF_C_MIN, 1);
    check_iterates(2, 16);
    check_iterates(0.1, LGF_ALPHA_MIN);
}

/* The first term of B(2,3001) at c = 0.1 is near 1e-1400. */
static void far_entries_keep_their_digits(void **state) {
    (void)state;
    const stored_values stored = stored_2d();
    int taken = 0;
    for (const stored_row *row = stored.rows; row < stored.rows + stored.count; row++) {
        if (row->c * row->c > 0.005 * (1 + row->alpha)) {
            const result got =
                evaluate(series(0, INT64_MAX), row->c, row->alpha, row->n, row->m, LGF_OK);
            assert_at_most(reference_error(row->reference, got.value), got.error);
            assert_at_most(got.error, 1e6 * LDBL_EPSILON * got.value + DBL_EPSILON * got.value);
            taken++;
        }
    }
    assert_true(taken > 80);
}

static void a_million_terms_stay_within_the_default_tolerance(void **state) {
    (void)state;
    if (LDBL_MANT_DIG == DBL_MANT_DIG) {
        skip();
    }
    const double alphas[] = {LGF_ALPHA_MIN, 0.5, 1};
    for (size_t i = 0; i < COUNT(alphas); i++) {
        reference_value expected;
        assert_ok(reference_certified(0.01, alphas[i], false, 0, 3, &expected));
        const result got = evaluate(series(0, 0), 0.01, alphas[i], 0, 3, LGF_OK);
        assert_at_most(reference_error(expected, got.value), got.error);
    }
}

static void hopeless_sums_are_refused_and_empty_ones_are_not(void **state) {
    (void)state;
    evaluate(series(0, 0), 1e-6, 1, 0, 0, LGF_TOO_COSTLY);
    evaluate(series(0, INT64_MAX), 1e-6, 1, 0, 0, LGF_TOO_COSTLY);
    const result far = evaluate(series(0, 0), 1, 1, LGF_INDEX_MAX, -LGF_INDEX_MAX, LGF_OK);
    assert_true(far.value == 0 && far.error > 0);
}

static result asymptotic(double c, int64_t n, int64_t m) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = LGF_METHOD_ASYMPTOTIC;
    return evaluate(options, c, 1, n, m, LGF_OK);
}

/* Theorem 2.3 word for word, which is accurate enough at moderate c. */
static double theorem_2_3(double c, double n, double m) {
    const double r = hypot(n, m);
    const double mu = m / r;
    const double nu = n / r;
    const double a = 2 + c * c / 2;
    const double x = (a * a - 4) / (1 + sqrt(1 - (1 - 4 / (a * a)) * pow(mu * mu - nu * nu, 2)));
    const double along_m = sqrt(1 + mu * mu * x);
    const double along_n = sqrt(1 + nu * nu * x);
    return pow(x, -0.25) / (2 * sqrt(2 * M_PI * r * (mu * mu * along_n + nu * nu * along_m))) *
           exp(-r * (mu * acosh(along_m) + nu * acosh(along_n)));
}

static void asymptotic_form_is_the_published_one(void **state) {
    (void)state;
    for (int n = 0; n < 12; n++) {
        for (int m = n == 0; m < 12; m++) {
            assert_relative(asymptotic(0.5, n, m).value, theorem_2_3(0.5, n, m), 1e-13);
            assert_relative(asymptotic(3, -n, m).value, theorem_2_3(3, n, m), 1e-13);
        }
    }
    assert_true(asymptotic(1, 0, 0).value == INFINITY);
    assert_true(asymptotic(LGF_C_MAX, LGF_INDEX_MAX, 0).value == 0);
    assert_true(isnormal(asymptotic(LGF_C_MIN, 1, 0).value));
}

/* In the continuum limit the next term is -1/(8 c r) of the first. */
static void asymptotic_error_falls_as_one_over_r(void **state) {
    (void)state;
    const double c = 1e-7;
    for (int64_t r = 200000000; r <= LGF_INDEX_MAX; r *= 2) {
        reference_value expected;
        assert_ok(reference_certified(c, 1, false, r / 5 * 3, r / 5 * 4, &expected));
        const double excess = asymptotic(c, r / 5 * 3, r / 5 * 4).value / expected.value - 1;
        assert_relative(excess, 1 / (8 * c * (double)r), 0.03);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forced_terms_give_exactly_that_partial_sum),
        cmocka_unit_test(far_entries_keep_their_digits),
        cmocka_unit_test(a_million_terms_stay_within_the_default_tolerance),
        cmocka_unit_test(hopeless_sums_are_refused_and_empty_ones_are_not),
        cmocka_unit_test(asymptotic_form_is_the_published_one),
        cmocka_unit_test(asymptotic_error_falls_as_one_over_r),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
