/* reference_kernel at every order, for a complex c^2, and with a period. */
#include "harness/random.h"
#include "reference/ball/ball.h"
#include "support/check.h"

#include <stdlib.h>

enum { PRECISION = 256, REACH_MAX = LGF_ORDER_MAX / 2 };

/* 5040 times the stencils' weights at distances 1, 2, ... */
#define WEIGHT_SCALE 5040.0
static const double weights[REACH_MAX][REACH_MAX] = {
    {5040}, {6720, -420}, {7560, -756, 56}, {8064, -1008, 128, -9}};

typedef struct kernel {
    lgf_lattice lattice;
    lgf_options options;
} kernel;

/* A real c if `imaginary` is NaN, else c^2 = real + i imaginary. */
static kernel plane(int order, double real, double imaginary, double alpha, bool difference) {
    kernel made = {lgf_lattice_2d(isnan(imaginary) ? real : 0, alpha),
                   {sizeof(lgf_options), .order = order, .difference = difference}};
    if (!isnan(imaginary)) {
        made.lattice.is_complex = true;
        made.lattice.c_squared[0] = real;
        made.lattice.c_squared[1] = imaginary;
    }
    return made;
}

static kernel space(kernel made, double alpha3, int64_t period) {
    made.lattice.axes = 3;
    made.lattice.alpha3 = alpha3;
    made.lattice.period = period;
    return made;
}

/* A sum of values that should be 0. */
typedef struct balance {
    acb_t sum;
    acb_t value; /* the latest */
} balance;

static balance open_balance(double start) {
    balance made;
    acb_init(made.sum);
    acb_init(made.value);
    acb_set_d(made.sum, start);
    return made;
}

static void add_again(balance *total, double factor, double complex other_factor) {
    acb_t term;
    acb_t x;
    acb_init(term);
    acb_init(x);
    acb_set_d(term, factor);
    acb_set_d_d(x, creal(other_factor), cimag(other_factor));
    acb_mul(term, term, x, PRECISION);
    acb_addmul(total->sum, term, total->value, PRECISION);
    acb_clear(term);
    acb_clear(x);
}

/* Also checks the width, against the value or a bound from below on the kernel at the origin. */
static void add(balance *total, double factor, kernel of, const int64_t *index) {
    const lgf_lattice *lattice = &of.lattice;
    const double least =
        1 / (lattice->c * lattice->c + lattice->c_squared[0] + fabs(lattice->c_squared[1]) +
             4 * (1 + lattice->alpha + (lattice->axes - 2) * lattice->alpha3));
    reference_value parts[2];
    assert_ok(reference_kernel(lattice, &of.options, index, parts));
    arb_t low;
    arb_init(low);
    for (int i = 0; i < 2; i++) {
        arb_ptr part = i == 0 ? acb_realref(total->value) : acb_imagref(total->value);
        assert_at_most(parts[i].radius, 1e-20 * fmax(least, fabs(parts[i].value)));
        arb_set_d(part, parts[i].value);
        arb_set_d(low, parts[i].low);
        mag_set_d(arb_radref(low), parts[i].radius);
        arb_add(part, part, low, PRECISION);
    }
    arb_clear(low);
    add_again(total, factor, 1);
}

static void close_balance(balance *total) {
    const bool holds = acb_is_finite(total->sum) && acb_contains_zero(total->sum);
    const double residual = ball_round(acb_realref(total->sum)).value;
    acb_clear(total->sum);
    acb_clear(total->value);
    if (!holds) {
        fail_msg("the real part is off by %.3g", residual);
    }
}

/* The stencil's equation at an index, for a kernel that is not a difference, or has c = 0. */
static void check_equation(kernel of, const int64_t *index) {
    const lgf_lattice *lattice = &of.lattice;
    const double *weight = weights[of.options.order / 2 - 1];
    const double coupling[] = {lattice->alpha, 1, lattice->alpha3};
    balance total = open_balance(index[0] || index[1] || index[2] ? 0 : -WEIGHT_SCALE);
    add(&total, 0, of, index);
    add_again(&total, WEIGHT_SCALE, lattice->c_squared[0] + lattice->c_squared[1] * I);
    add_again(&total, WEIGHT_SCALE * lattice->c, lattice->c);
    for (int axis = 0; axis < lattice->axes; axis++) {
        for (int k = 0; k < REACH_MAX; k++) {
            add_again(&total, 2 * weight[k], coupling[axis]);
        }
    }
    for (int axis = 0; axis < lattice->axes; axis++) {
        const int reach = of.options.order / 2;
        for (int step = index[axis] ? -reach : 1; step <= reach; step += step == -1 ? 2 : 1) {
            int64_t neighbour[] = {index[0], index[1], index[2]};
            neighbour[axis] += step;
            add(&total, 0, of, neighbour);
            add_again(&total, (index[axis] ? -1 : -2) * weight[abs(step) - 1], coupling[axis]);
        }
    }
    close_balance(&total);
}

static void test_the_stencils_equation_holds(void **state) {
    (void)state;
    const struct {
        kernel of;
        int64_t index[LGF_AXES_MAX];
    } cases[] = {
        {plane(8, 0.5, NAN, 0.3, false), {0}},
        {plane(6, 0, -0.7, 1e8, false), {0}},
        {plane(6, 1e6, NAN, 1, false), {0}},
        {plane(4, 0, NAN, 2.5, true), {0}},
        {plane(4, 3, 0, 1e-8, false), {0}},                  /* at the double root */
        {plane(6, 155.0 / 72, 2.5718, 1e-3, false), {0, 1}}, /* next to a complex one */
        {plane(4, 1e-3, 1e-2, 7, false), {40, -9}},
        {plane(2, 0, 1e-16, 0.5, false), {90000000, 70000000}},
        {space(plane(4, 2, NAN, 0.5, false), 3, 0), {0}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_equation(cases[i].of, cases[i].index);
    }
}

static void check_same(kernel first, kernel second, const int64_t *index) {
    balance total = open_balance(0);
    add(&total, 1, first, index);
    add(&total, -1, second, index);
    close_balance(&total);
}

/* With is_complex, order 2 takes the route of the higher orders. Each c has an exact square. */
static void test_order_2_agrees_with_its_own_routes(void **state) {
    (void)state;
    random_state stream = {9};
    for (int trial = 0; trial < 24; trial++) {
        const double c = trial % 6 == 0 ? 0 : (float)random_log_uniform(&stream, 1e-12, 1e3);
        const double alpha = random_log_uniform(&stream, LGF_ALPHA_MIN, LGF_ALPHA_MAX);
        const double reach = fmin(2 + 3 / c, 1e9);
        const int64_t index[] = {(int64_t)random_log_uniform(&stream, 0.5, reach),
                                 (int64_t)random_log_uniform(&stream, 0.5, reach)};
        const bool difference = trial % 3 == 0;
        check_same(plane(2, c, NAN, alpha, difference), plane(2, c * c, 0, alpha, difference),
                   index);
    }
    check_same(space(plane(2, 0x1p-10, NAN, 40, false), 0.1, 0),
               space(plane(2, 0x1p-20, 0, 40, false), 0.1, 0), (int64_t[]){3000, -2, 50});
}

/* At order 4 the modes of the period 4 have the symbols 0, 7/3 (twice) and 16/3. */
static void test_a_period_is_the_mean_of_its_modes(void **state) {
    (void)state;
    const double complex screenings[] = {0, 0.25 - 2 * I};
    for (size_t i = 0; i < COUNT(screenings); i++) {
        const double real = creal(screenings[i]);
        const double imaginary = cimag(screenings[i]);
        const int64_t index[] = {2, 1, -6};
        balance total = open_balance(0);
        add(&total, -4, space(plane(4, real, imaginary, 0.6, false), 3, 4), index);
        add(&total, 1, plane(4, real, imaginary, 0.6, i == 0), index);
        add(&total, -2, plane(4, real + 7, imaginary, 0.6, false), index);
        add(&total, 1, plane(4, real + 16, imaginary, 0.6, false), index);
        close_balance(&total);
    }
    const kernel flat = plane(8, 0.01, NAN, 1e-3, true);
    check_same(flat, space(flat, 5, 1), (int64_t[]){4, 100, 3});
    const kernel thick = plane(6, 1, NAN, 2, false);
    check_same(space(thick, 1, 0), space(thick, 1, LGF_INDEX_MAX), (int64_t[]){1, 0, 2});
}

static double real_part(kernel of, const int64_t *index) {
    reference_value parts[2];
    assert_ok(reference_kernel(&of.lattice, &of.options, index, parts));
    return parts[0].value;
}

static void test_known_values(void **state) {
    (void)state;
    const double origins[] = {0.219027752385598, 0.209346965079201, 0.204945000959434};
    for (int i = 0; i < 3; i++) {
        const kernel cubic = space(plane(4 + 2 * i, 0, NAN, 1, false), 1, 0);
        assert_near(real_part(cubic, (int64_t[]){0, 0, 0}), origins[i], 1e-15);
    }
    balance total = open_balance(1);
    add(&total, 6, space(plane(2, 0, NAN, 1, true), 1, 0), (int64_t[]){0, 0, 1});
    close_balance(&total);

    /* The spectral symbol of the period 2 is 0 or pi^2. */
    kernel spectral = space(plane(2, 1, NAN, 1, false), 1, 2);
    spectral.options.spectral = true;
    const int64_t index[] = {1, 0, 1};
    assert_near(2 * real_part(spectral, index),
                real_part(plane(2, 1, NAN, 1, false), index) -
                    real_part(plane(2, hypot(1, M_PI), NAN, 1, false), index),
                1e-16);
}

static void test_refusals(void **state) {
    (void)state;
    kernel endless = space(plane(2, 1, NAN, 1, false), 1, LGF_INDEX_MAX);
    endless.options.spectral = true;
    const struct {
        kernel of;
        int64_t n;
        lgf_status status;
    } cases[] = {{plane(4, 0, NAN, 1, false), 0, LGF_INVALID},
                 {plane(3, 1, NAN, 1, false), 0, LGF_INVALID},
                 {plane(2, -1, 1, 1, false), 0, LGF_INVALID},
                 {plane(4, 1, NAN, 1, false), INT64_MIN, LGF_INVALID},
                 {endless, 0, LGF_TOO_COSTLY}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const kernel *of = &cases[i].of;
        const int64_t index[LGF_AXES_MAX] = {cases[i].n};
        reference_value parts[2];
        assert_status(reference_kernel(&of->lattice, &of->options, index, parts), cases[i].status);
        assert_true(isinf(parts[0].radius));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_stencils_equation_holds),
                                       cmocka_unit_test(test_order_2_agrees_with_its_own_routes),
                                       cmocka_unit_test(test_a_period_is_the_mean_of_its_modes),
                                       cmocka_unit_test(test_known_values),
                                       cmocka_unit_test(test_refusals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
