/* Kernels of the spectral stencil, against routes that do not use its heat kernel. */
#include "lib/problem/window.h"
#include "support/check.h"
#include "support/kernels/angle_rule.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

static test_kernel made_spectral(test_kernel kernel) {
    kernel.options.stencil = LGF_STENCIL_SPECTRAL;
    kernel.options.order = 0;
    return kernel;
}

static angle_rule periodic_angles(int period) {
    angle_rule rule = {.count = period};
    for (int k = 0; k < period; k++) {
        rule.angle[k] = 2 * PI_LONG * (2 * k <= period ? k : period - k) / period;
        rule.weight[k] = 1.0L / period;
    }
    return rule;
}

static double complex fourier_integral(const test_kernel *kernel, const int64_t *at) {
    const lgf_lattice *lattice = &kernel->lattice;
    const angle_rule open = open_angles();
    const angle_rule third = lattice->axes == 2 ? periodic_angles(1)
                             : lattice->period  ? periodic_angles((int)lattice->period)
                                                : open;
    long double third_cosines[ANGLES];
    for (int k = 0; k < third.count; k++) {
        third_cosines[k] = cosl(at[2] * third.angle[k]);
    }
    const double complex c_squared = kernel_c_squared(kernel);
    long double sum[2] = {0, 0};
    for (int i = 0; i < ANGLES * ANGLES; i++) {
        const long double x = open.angle[i / ANGLES];
        const long double y = open.angle[i % ANGLES];
        const long double cosines = cosl(at[0] * x) * cosl(at[1] * y);
        for (int k = 0; k < third.count; k++) {
            const long double real = creal(c_squared) + lattice->alpha * x * x + y * y +
                                     lattice->alpha3 * third.angle[k] * third.angle[k];
            const long double imaginary = cimag(c_squared);
            const long double term = open.weight[i / ANGLES] * open.weight[i % ANGLES] *
                                     third.weight[k] *
                                     (cosines * third_cosines[k] - kernel->options.difference) /
                                     (real * real + imaginary * imaginary);
            sum[0] += term * real;
            sum[1] -= term * imaginary;
        }
    }
    return (double)sum[0] + (double)sum[1] * I;
}

static void screened_kernels_match_their_fourier_integrals(void **state) {
    (void)state;
    enum { SIDE = 21 };
    static double complex values[SIDE * SIDE * SIDE];
    static double errors[SIDE * SIDE * SIDE];
    random_state random = {1};
    for (int trial = 0; trial < heat_sweep_size(60); trial++) {
        test_kernel kernel = made_spectral(kernel_random(&random, 1.5, trial % 2 ? 3 : 1e4, 3));
        kernel.lattice.period %= ANGLES;
        int64_t at[LGF_AXES_MAX] = {0};
        int64_t entry = 0;
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            at[axis] = (int64_t)random_log_uniform(&random, 0.3, SIDE);
            entry = entry * SIDE + at[axis];
        }
        const double complex expected = fourier_integral(&kernel, at);
        double error = NAN;
        const double complex value = kernel_value(&kernel, at, &error);
        kernel_check(&kernel, at, value - expected, error / 2);
        kernel_check(&kernel, at, error * (1 - 4 * DBL_EPSILON), kernel_promise(&kernel, value));
        const lgf_range side = {0, SIDE - 1};
        kernel_table(&kernel, (lgf_range[]){side, side, side}, values, errors);
        kernel_check(&kernel, at, values[entry] - expected, errors[entry] / 2);
    }
}

/* The means of 1/|theta|^2 and cos(theta_1)/|theta|^2 over the cube, and in the plane the mean of
 * (cos(theta_1) - 1)/|theta|^2 by integration in polar coordinates. */
static void unscreened_kernels_have_their_known_values(void **state) {
    (void)state;
    const test_kernel cube = made_spectral(kernel_with(3, 0, 0));
    assert_near(creal(kernel_value(&cube, (int64_t[]){0, 0, 0}, NULL)), 0.1943878374091, 1e-13);
    assert_near(creal(kernel_value(&cube, (int64_t[]){1, 0, 0}, NULL)), 0.0836912263294, 1e-13);
    test_kernel plane = made_spectral(kernel_with(2, 0, 0));
    plane.options.difference = 1;
    const angle_rule rule = open_angles();
    long double sum = 0;
    for (int i = 0; i < ANGLES * ANGLES; i++) {
        const long double radius = rule.angle[i / ANGLES];
        const long double slope = rule.angle[i % ANGLES] / PI_LONG;
        sum += rule.weight[i / ANGLES] * rule.weight[i % ANGLES] *
               (cosl(radius) + cosl(radius * slope) - 2) / (PI_LONG * radius * (1 + slope * slope));
    }
    assert_near(creal(kernel_value(&plane, (int64_t[]){1, 0, 0}, NULL)), (double)sum, 2e-15);
}

/* A source that the grid resolves gets the continuum's solution. */
static void a_gaussian_gets_its_free_space_potential(void **state) {
    (void)state;
    enum { HALF = 25, SIDE = 2 * HALF + 1 };
    const double width = 2.9;
    double source[SIDE];
    for (int i = 0; i < SIDE; i++) {
        source[i] = exp(-pow((i - HALF) / width, 2) / 2) / (sqrt(2 * M_PI) * width);
    }
    double complex *values = malloc(sizeof *values * SIDE * SIDE * SIDE);
    const test_kernel kernel = made_spectral(kernel_with(3, 0, 0));
    static const int64_t targets[][LGF_AXES_MAX] = {
        {1, 0, 0}, {3, -4, 7}, {40, 0, 0}, {1, 9000, 2}};
    for (size_t k = 0; k < COUNT(targets); k++) {
        const int64_t *at = targets[k];
        kernel_table(&kernel,
                     (lgf_range[]){{at[0] - HALF, at[0] + HALF},
                                   {at[1] - HALF, at[1] + HALF},
                                   {at[2] - HALF, at[2] + HALF}},
                     values, NULL);
        long double sum = 0;
        for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
            sum += creal(values[i]) * source[i / SIDE / SIDE] * source[i / SIDE % SIDE] *
                   source[i % SIDE];
        }
        const double r = sqrt((double)(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]));
        const double expected = erf(r / (M_SQRT2 * width)) / (4 * M_PI * r);
        assert_near((double)sum, expected, 1e-14 * expected);
    }
    free(values);
}

/* The periodic factor comes from other formulas than the open one. Its images lie 1e9 away, where
 * the screening and the kink's 1/l^2 have both brought them under rounding. */
static void an_open_axis_is_the_limit_of_a_long_period(void **state) {
    (void)state;
    random_state random = {2};
    for (int trial = 0; trial < heat_sweep_size(100); trial++) {
        test_kernel open = made_spectral(kernel_random(&random, 1e-3, 1e3, 1e6));
        open.lattice.axes = 3;
        open.lattice.period = 0;
        test_kernel periodic = open;
        periodic.lattice.period = LGF_INDEX_MAX;
        const int64_t at[] = {random_integer(&random, 0, 2), random_integer(&random, 0, 2),
                              (int64_t)random_log_uniform(&random, 0.3, 1e5)};
        double error = NAN;
        const double complex value = kernel_value(&open, at, &error);
        kernel_check(&open, at, kernel_value(&periodic, at, NULL) - value, error);
    }
}

/* Exchanging n and m, and dividing the equation by alpha, gives another rule the same value. */
static void windows_points_and_swapped_axes_agree_within_the_limits(void **state) {
    (void)state;
    enum { SIDE = 3 };
    random_state random = {3};
    feclearexcept(FE_ALL_EXCEPT);
    for (int trial = 0; trial < heat_sweep_size(400); trial++) {
        const test_kernel kernel =
            made_spectral(trial % 2 ? kernel_random(&random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX)
                                    : kernel_random(&random, 1e-8, 10, 100));
        int64_t at[LGF_AXES_MAX] = {0};
        lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            at[axis] =
                (int64_t)random_log_uniform(&random, 0.1, trial % 4 ? 300 : LGF_INDEX_MAX - SIDE);
            ranges[axis] = (lgf_range){at[axis], at[axis] + SIDE - 1};
        }
        double complex values[SIDE * SIDE * SIDE];
        double error = NAN;
        const double complex value = kernel_value(&kernel, at, &error);
        kernel_table(&kernel, ranges, values, NULL);
        kernel_check(&kernel, at, values[0] - value, error);
        if (trial % 2 == 0) {
            const double alpha = kernel.lattice.alpha;
            test_kernel swapped = kernel;
            swapped.lattice.alpha = 1 / alpha;
            swapped.lattice.alpha3 /= kernel.lattice.axes == 3 ? alpha : 1;
            swapped.lattice.c /= sqrt(alpha);
            swapped.lattice.c_squared[0] /= alpha;
            swapped.lattice.c_squared[1] /= alpha;
            double other_error = NAN;
            const double complex other =
                kernel_value(&swapped, (int64_t[]){at[1], at[0], at[2]}, &other_error);
            kernel_check(&kernel, at, other / alpha - value, (error + other_error / alpha) / 2);
        }
    }
    assert_false(fetestexcept(FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO));
}

/* LGF_SWEEP multiplies the cases. */
static void points_and_windows_match_arb(void **state) {
    (void)state;
    random_state random = {4};
    double worst = 0;
    for (int trial = 0; trial < heat_sweep_size(12); trial++) {
        test_kernel kernel =
            made_spectral(trial % 2 ? kernel_random(&random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX)
                                    : kernel_random(&random, 1e-4, 10, 10));
        /* Arb sums every mode of a spectral period. */
        kernel.lattice.period %= 700;
        int64_t at[LGF_AXES_MAX] = {0};
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            at[axis] = (int64_t)random_log_uniform(&random, 0.1,
                                                   trial % 3 ? 300 : LGF_INDEX_MAX - KERNEL_WINDOW);
        }
        worst = fmax(worst, kernel_check_with_arb(&kernel, at));
    }
    print_message("the worst error is %.2f of the error column\n", worst);
}

/* The kernel does not decay exponentially, however large c is, so nothing may be cut off. */
static void the_fast_option_keeps_the_slow_tail(void **state) {
    (void)state;
    enum { LENGTH = 400 };
    test_kernel kernel = made_spectral(kernel_with(2, 0, 4));
    const lgf_range ranges[] = {{0, LENGTH - 1}, {0, 1}};
    double complex exact[2 * LENGTH];
    double complex fast[2 * LENGTH];
    kernel_table(&kernel, ranges, exact, NULL);
    kernel.options.fast = 1;
    kernel.options.tolerance = 1e-8;
    kernel_table(&kernel, ranges, fast, NULL);
    assert_true(cabs(exact[2 * LENGTH - 2]) > kernel.options.tolerance);
    for (int i = 0; i < 2 * LENGTH; i++) {
        assert_near(creal(fast[i]), creal(exact[i]), kernel.options.tolerance);
    }
}

static void an_order_and_unknown_stencils_are_refused(void **state) {
    (void)state;
    lgf_options options = LGF_OPTIONS_INIT;
    const lgf_range one = {0, 0};
    double value = 0;
    options.stencil = LGF_STENCIL_SPECTRAL;
    options.order = 2;
    assert_status(lgf_table(1, 1, one, one, &value, NULL, NULL, &options), LGF_INVALID);
    assert_non_null(strstr(lgf_last_error(), "takes no order"));
    options.order = 0;
    assert_status(lgf_walk_table(0.2, 0.2, one, one, &value, NULL, NULL, &options),
                  LGF_UNSUPPORTED);
    assert_non_null(strstr(lgf_last_error(), "spectral stencil"));
    for (options.stencil = -1; options.stencil <= 4; options.stencil += 5) {
        assert_status(lgf_table(1, 1, one, one, &value, NULL, NULL, &options), LGF_INVALID);
        assert_non_null(strstr(lgf_last_error(), "lgf_stencil_kind"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(screened_kernels_match_their_fourier_integrals),
        cmocka_unit_test(unscreened_kernels_have_their_known_values),
        cmocka_unit_test(a_gaussian_gets_its_free_space_potential),
        cmocka_unit_test(an_open_axis_is_the_limit_of_a_long_period),
        cmocka_unit_test(windows_points_and_swapped_axes_agree_within_the_limits),
        cmocka_unit_test(points_and_windows_match_arb),
        cmocka_unit_test(the_fast_option_keeps_the_slow_tail),
        cmocka_unit_test(an_order_and_unknown_stencils_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
