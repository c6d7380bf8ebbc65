/* The Bessel integral and its scaled Bessel function. */
#include "harness/bessel.h"
#include "harness/bessel_scaled.h"
#include "harness/methods.h"
#include "harness/random.h"
#include "lib/base/status.h"
#include "reference/ball/ball_bessel.h"
#include "support/check.h"

#include <string.h>

static reference_value certified_bessel(int64_t n, double x) {
    arb_t argument;
    arb_t value;
    arb_init(argument);
    arb_init(value);
    arb_set_d(argument, x);
    ball_bessel(value, n, argument, 70, 128);
    const reference_value result = ball_round(value);
    arb_clear(argument);
    arb_clear(value);
    return result;
}

static void scaled_function_is_accurate_everywhere(void **state) {
    (void)state;
    random_state random = {1};
    double worst = 0;
    for (int i = 0; i < 6000; i++) {
        /* Half are around the change from the series to Debye's expansion. */
        const int64_t n = i % 2 ? random_integer(&random, 0, 40)
                                : (int64_t)random_log_uniform(&random, 1, i % 4 ? 1e3 : 1e9) - 1;
        const double scale = 1 + (double)n * (double)n;
        const double x = i % 2 ? random_uniform(&random, 0, 45)
                               : scale * random_log_uniform(&random, 1e-5, i % 3 ? 1e2 : 1e40);
        const reference_value expected = certified_bessel(n, x);
        if (expected.value > 1e-290) {
            const double allowed = 1e-14 * expected.value * fmax(1, -log(expected.value) / 10);
            assert_at_most(reference_error(expected, bessel_scaled(n, x)), allowed);
            worst = fmax(worst, reference_error(expected, bessel_scaled(n, x)) / allowed);
        } else {
            assert_near(bessel_scaled(n, x), 0, 2e-290);
        }
    }
    print_message("the worst error is %.2f of that allowed\n", worst);
    assert_true(bessel_scaled(0, 0) == 1 && bessel_scaled(1, 0) == 0 && bessel_scaled(99, 0) == 0);
}

typedef struct outcome {
    lgf_status status;
    double value;
    double reported;
    double error;
} outcome;

static outcome integrate(bessel_settings settings, double c, double alpha, double tolerance,
                         int64_t n, int64_t m) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = tolerance;
    lgf_plan *plan = NULL;
    reference_value expected;
    assert_ok(reference_certified(c, alpha, false, n, m, &expected));
    assert_ok(method_plan(method_find("bessel"), c, alpha, &options, &settings, &plan));
    outcome got = {LGF_OK, NAN, NAN, NAN};
    got.status = lgf_plan_points(plan, 1, &n, &m, &got.value, &got.reported);
    got.error = reference_error(expected, got.value);
    lgf_plan_destroy(plan);
    return got;
}

static void assert_met(outcome got, double tolerance) {
    assert_ok(got.status);
    assert_at_most(got.error, tolerance);
}

static void both_functions_give_the_value(void **state) {
    (void)state;
    const double cs[] = {0.1, 1, 100, LGF_C_MAX};
    for (size_t i = 0; i < 2 * COUNT(cs); i++) {
        const bessel_settings settings = {.gsl_bessel = i % 2 == 1};
        assert_met(integrate(settings, cs[i / 2], 0.5, 1e-13, 0, 0), 1e-13);
        assert_met(integrate(settings, cs[i / 2], 4, 1e-13, -7, 2), 1e-13);
    }
}

/* Every residue of n + m has its own weight. */
static void oscillatory_form_agrees(void **state) {
    (void)state;
    for (int m = 0; m < 4; m++) {
        const bessel_settings settings = {.oscillatory = true, .gsl_bessel = m % 2};
        assert_met(integrate(settings, 1, 0.5, 1e-8, 1, m), 1e-8);
    }
    const outcome cut =
        integrate((bessel_settings){.tmax = 100, .oscillatory = true}, 1, 0.5, 1e-10, 1, 1);
    assert_met(cut, 1e-2);
    assert_true(cut.error > 1e-10 && isnan(cut.reported));
}

static void a_cut_promises_nothing_and_reports_its_tail(void **state) {
    (void)state;
    const outcome early = integrate((bessel_settings){.tmax = 50}, 0.3, 0.5, 1e-10, 2, 1);
    assert_met(early, early.reported);
    assert_true(early.error > 1e-5 && early.reported < 2 * early.error);
    assert_met(integrate((bessel_settings){.tmax = 300}, 0.3, 0.5, 1e-10, 2, 1), 1e-10);
    assert_met(integrate((bessel_settings){.tmax = 1e300}, 0.3, 0.5, 1e-10, 2, 1), 1e-10);
    assert_status(integrate((bessel_settings){.tmax = NAN}, 1, 1, 0, 0, 0).status, LGF_INVALID);
    assert_status(integrate((bessel_settings){.tmax = -1}, 1, 1, 0, 0, 0).status, LGF_INVALID);
}

static void failure_is_a_status(void **state) {
    (void)state;
    assert_status(integrate((bessel_settings){0}, 0.1, 1, 1e-18, 0, 0).status, LGF_INACCURATE);
    assert_non_null(strstr(lgf_last_error(), "GSL"));
    const bessel_settings oscillatory = {.oscillatory = true};
    assert_status(integrate(oscillatory, 0.5, 0.5, 1e-16, 1, 1).status, LGF_INACCURATE);
}

/* GSL's functions underflow and give up here, which by default would abort. */
static void corners_of_the_limits_end_with_a_status(void **state) {
    (void)state;
    for (int i = 0; i < 32; i++) {
        const bessel_settings settings = {.gsl_bessel = i & 1, .oscillatory = i & 2};
        const int64_t far = settings.oscillatory ? 1000 : LGF_INDEX_MAX;
        const outcome got =
            integrate(settings, i & 4 ? LGF_C_MIN : LGF_C_MAX,
                      i & 8 ? LGF_ALPHA_MIN : LGF_ALPHA_MAX, 1e-6, i & 16 ? far : 0, 1);
        assert_true(lgf_has_values(got.status));
        assert_true(got.status != LGF_OK || isfinite(got.value));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scaled_function_is_accurate_everywhere),
        cmocka_unit_test(both_functions_give_the_value),
        cmocka_unit_test(oscillatory_form_agrees),
        cmocka_unit_test(a_cut_promises_nothing_and_reports_its_tail),
        cmocka_unit_test(failure_is_a_status),
        cmocka_unit_test(corners_of_the_limits_end_with_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
