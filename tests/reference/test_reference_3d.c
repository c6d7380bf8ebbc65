/* The certified 3D kernel, and the Bessel enclosures that it rests on. */
#include "harness/random.h"
#include "reference/ball/ball_bessel.h"
#include "support/balls.h"
#include "support/check.h"
#include "support/stored.h"

static reference_value kernel(const stored_row *at, int64_t dn, int64_t dm, int64_t dl) {
    reference_value result;
    assert_ok(reference_certified_3d(at->c, at->alpha, at->alpha3, at->n + dn, at->m + dm,
                                     at->l + dl, &result));
    return result;
}

/* Arb's own function, with all the precision that it needs. */
static void arbs_bessel(acb_t value, int64_t n, const acb_t z) {
    acb_t order;
    acb_init(order);
    acb_set_si(order, n);
    acb_indeterminate(value);
    for (slong precision = 256; acb_rel_accuracy_bits(value) < 120; precision *= 2) {
        acb_hypgeom_bessel_i_scaled(value, order, z, precision);
    }
    acb_clear(order);
}

static void bessel_balls_hold_arbs_value_and_are_tight(void **state) {
    (void)state;
    random_state random = {1};
    acb_t x;
    acb_t expected;
    arb_t value;
    acb_init(x);
    acb_init(expected);
    arb_init(value);
    for (int i = 0; i < 300; i++) {
        const int64_t n = (int64_t)random_log_uniform(&random, 1, 3000) - 1;
        acb_set_d(x, random_log_uniform(&random, 0.1, 5000));
        arbs_bessel(expected, n, x);
        ball_bessel(value, n, acb_realref(x), 70, 110);
        assert_true(arb_overlaps(value, acb_realref(expected)));
        assert_true(arb_rel_accuracy_bits(value) >= 70);
    }
    acb_clear(x);
    acb_clear(expected);
    arb_clear(value);
}

static void bessel_bound_holds_over_its_sector(void **state) {
    (void)state;
    random_state random = {2};
    acb_t z;
    acb_t value;
    acb_init(z);
    acb_init(value);
    mag_ptr mags = _mag_vec_init(5);
    for (int i = 0; i < 400; i++) {
        const int64_t n = (int64_t)random_log_uniform(&random, 1, 300) - 1;
        const double modulus = random_log_uniform(&random, 0.01, 2000);
        const double angle = random_uniform(&random, -1.5, 1.5);
        const double slack = 1 + random_log_uniform(&random, 1e-6, 1);
        mag_set_d(mags, modulus / slack);
        mag_set_d(mags + 1, modulus * slack);
        mag_set_d(mags + 2, cos(angle) / slack);
        ball_bessel_bound(mags + 3, n, mags, mags + 1, mags + 2);
        acb_set_d_d(z, modulus * cos(angle), modulus * sin(angle));
        arbs_bessel(value, n, z);
        acb_get_mag_lower(mags + 4, value);
        assert_true(mag_is_finite(mags + 3) && mag_cmp(mags + 4, mags + 3) <= 0);
    }
    _mag_vec_clear(mags, 5);
    acb_clear(z);
    acb_clear(value);
}

/* Watson's integral is sqrt(6) Gamma(1/24) Gamma(5/24) Gamma(7/24) Gamma(11/24) / (192 pi^3). */
static void origin_is_watsons_constant(void **state) {
    (void)state;
    const slong precision = 128;
    const int numerators[] = {1, 5, 7, 11};
    arb_t watson;
    arb_t x;
    arb_init(watson);
    arb_init(x);
    arb_sqrt_ui(watson, 6, precision);
    arb_div_ui(watson, watson, 192, precision);
    for (size_t i = 0; i < COUNT(numerators); i++) {
        arb_set_si(x, numerators[i]);
        arb_div_ui(x, x, 24, precision);
        arb_gamma(x, x, precision);
        arb_mul(watson, watson, x, precision);
    }
    arb_const_pi(x, precision);
    arb_pow_ui(x, x, 3, precision);
    arb_div(watson, watson, x, precision);
    const reference_value expected = ball_round(watson);
    arb_clear(watson);
    arb_clear(x);
    assert_same_ball(kernel(&(stored_row){.alpha = 1, .alpha3 = 1}, 0, 0, 0), expected);
}

static void the_equation_holds(void **state) {
    (void)state;
    const stored_row points[] = {
        {.c = 0, .alpha = 0x1p-26, .alpha3 = 0x1p26},
        {.c = 0.5, .alpha = 3, .alpha3 = 0.25},
        {.c = 0, .alpha = 0.5, .alpha3 = 16, .n = -3, .m = 40, .l = 1},
        {.c = 0x1p19, .alpha = 1e8, .alpha3 = 1, .n = 5, .m = 0, .l = 9},
        {.c = 0x1p-22, .alpha = 2, .alpha3 = 1, .n = 999999999, .m = 999999999, .l = 999999999},
    };
    for (const stored_row *at = points; at < points + COUNT(points); at++) {
        const reference_value centre = kernel(at, 0, 0, 0);
        const reference_value balls[] = {centre,
                                         centre,
                                         kernel(at, 1, 0, 0),
                                         kernel(at, -1, 0, 0),
                                         kernel(at, 0, 1, 0),
                                         kernel(at, 0, -1, 0),
                                         kernel(at, 0, 0, 1),
                                         kernel(at, 0, 0, -1)};
        const double weights[] = {at->c * at->c + 2 + 2 * at->alpha3,
                                  2 * at->alpha,
                                  -at->alpha,
                                  -at->alpha,
                                  -1,
                                  -1,
                                  -at->alpha3,
                                  -at->alpha3};
        assert_true(centre.value > DBL_MIN);
        assert_combination(COUNT(balls), weights, balls, at->n == 0);
    }
}

/* Past l = 5 the terms are under 1e-28 of the sum. */
static void sum_over_the_third_axis_is_the_2d_kernel(void **state) {
    (void)state;
    const stored_row at = {.c = 2, .alpha = 0.75, .alpha3 = 1e-5, .n = 30, .m = 7};
    const double weights[] = {1, 2, 2, 2, 2, 2, -1};
    reference_value balls[COUNT(weights)];
    for (int l = 0; l <= 5; l++) {
        balls[l] = kernel(&at, 0, 0, l);
    }
    assert_ok(reference_certified(at.c, at.alpha, false, at.n, at.m, &balls[6]));
    assert_combination(COUNT(balls), weights, balls, 0);
}

/* The next term is of the order of 1/r^2 of this one. */
static void far_field_is_the_continuum_kernel(void **state) {
    (void)state;
    const stored_row at = {.alpha = 4, .alpha3 = 0.25, .n = 800000000, .m = 0, .l = 150000000};
    assert_relative(kernel(&at, 0, 0, 0).value, 1 / (4 * M_PI * 5e8), 4 * DBL_EPSILON);
}

static void a_sample_of_the_stored_values_is_reproduced(void **state) {
    (void)state;
    const stored_values stored = stored_3d();
    for (size_t i = 0; i < stored.count; i += 23) {
        assert_same_ball(kernel(&stored.rows[i], 0, 0, 0), stored.rows[i].reference);
    }
}

static void underflow_and_bad_requests(void **state) {
    (void)state;
    const stored_row far = {.c = LGF_C_MAX, .alpha = 1, .alpha3 = 1, .l = LGF_INDEX_MAX};
    assert_same_ball(kernel(&far, 0, 0, 0), ((reference_value){0, 0, 0}));
    reference_value value;
    assert_status(reference_certified_3d(1, 1, 0, 0, 0, 0, &value), LGF_INVALID);
    assert_status(reference_certified_3d(-1, 1, 1, 0, 0, 0, &value), LGF_INVALID);
    assert_status(reference_certified_3d(1, 1, 1, 0, 0, INT64_MAX, &value), LGF_INVALID);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bessel_balls_hold_arbs_value_and_are_tight),
        cmocka_unit_test(bessel_bound_holds_over_its_sector),
        cmocka_unit_test(origin_is_watsons_constant),
        cmocka_unit_test(the_equation_holds),
        cmocka_unit_test(sum_over_the_third_axis_is_the_2d_kernel),
        cmocka_unit_test(far_field_is_the_continuum_kernel),
        cmocka_unit_test(a_sample_of_the_stored_values_is_reproduced),
        cmocka_unit_test(underflow_and_bad_requests),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
