/* Small devices against rounding and underflow. Any of them could be lost within the promised
 * accuracy, so these tests are tighter than the promise. */
#include "support/check.h"

#include <stdbool.h>

enum { TRIALS = 20, LINE = 128, SIDE = 64 };

static const long double PI = 3.141592653589793238462643383279502884L;

static lgf_options options_for(int32_t isa) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.isa = isa;
    return options;
}

static double squared_error(double value, long double truth) {
    return pow((double)(value / truth - 1), 2);
}

/* A tiny c has hundreds of equal weights in the rule's tail. With Kahan's correction the error's
 * root mean square is 0.6 epsilon, and without it 2.7 to 5.8. Up to O(c^2 n^2),
 *
 *   pi sqrt(alpha) B(n,n) = ln(64 alpha / ((1 + alpha) c^2)) / 4 - (1 + 1/3 + ... + 1/(2n - 1)). */
static void the_weights_of_a_long_tail_add_up_without_drift(void **state) {
    (void)state;
    static double table[LINE][LINE];
    const lgf_range range = {0, LINE - 1};
    for (int32_t isa = LGF_ISA_PORTABLE; isa <= widest_test_isa(); isa++) {
        const lgf_options options = options_for(isa);
        double sum = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            const double c = LGF_C_MIN * pow(7, trial);
            const double alpha = pow(1.1, trial);
            assert_ok(lgf_table(c, alpha, range, range, table[0], NULL, NULL, &options));
            long double truth = logl(64.0L * alpha / (1.0L + alpha) / c / c) / 4;
            for (int n = 0; n < LINE; n++) {
                sum += squared_error(table[n][n], truth / (PI * sqrtl(alpha)));
                truth -= 1.0L / (2 * n + 1);
            }
        }
        assert_at_most(sqrt(sum / (TRIALS * LINE)), 1.5 * DBL_EPSILON);
    }
}

/* Here every node has x = alpha m / c > 2e18, so a step of the recurrence in n adds under half a
 * rounding. With the gain carried apart the error's root mean square is 0.6 epsilon, and without
 * that 6.4. So far out, G is proportional to exp(-c r) / r, with r^2 = n^2 / alpha + m^2. */
static void the_recurrence_keeps_steps_of_one_rounding(void **state) {
    (void)state;
    const double c = 1e-7;
    const int64_t m = LGF_INDEX_MAX;
    double line[LINE];
    for (int32_t isa = LGF_ISA_PORTABLE; isa <= widest_test_isa(); isa++) {
        const lgf_options options = options_for(isa);
        double sum = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            const double alpha = 200 + 5 * trial;
            assert_ok(lgf_table_3d(c, alpha, 1, 0, (lgf_range){0, LINE - 1}, (lgf_range){m, m},
                                   (lgf_range){0, 0}, line, NULL, NULL, &options));
            for (int n = 0; n < LINE; n++) {
                const long double stretch = 0.5L * n * n / alpha / m / m; /* r / m - 1 */
                sum += squared_error(line[n], line[0] * expl(-(c * (double)m + 1) * stretch));
            }
        }
        assert_at_most(sqrt(sum / (TRIALS * LINE)), 2 * DBL_EPSILON);
    }
}

/* Half a period from the source the factor's cosines cancel, and rounding has either sign. */
static void a_screened_periodic_kernel_is_never_negative(void **state) {
    (void)state;
    static double values[4 * 4 * SIDE];
    const lgf_range near = {0, 3};
    for (int c = 2; c <= 2048; c *= 4) {
        assert_ok(lgf_table_3d(c, 1, 1, SIDE, near, near, (lgf_range){0, SIDE - 1}, values, NULL,
                               NULL, NULL));
        for (size_t i = 0; i < COUNT(values); i++) {
            assert_at_most(0, values[i]);
        }
        assert_at_most(values[SIDE / 2], DBL_EPSILON * values[0]);
    }
}

/* test_periodic.c shows that the bound covers the error. It must also be of use: a tolerance of
 * one and a half times the promised error is met. */
static void the_bound_of_a_periodic_kernel_is_near_the_promise(void **state) {
    (void)state;
    const double cs[] = {0, 0.1, 3};
    const int64_t periods[] = {1, 7, SIDE, 100000};
    const lgf_range near = {0, 1};
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = 3e-14;
    for (size_t i = 0; i < COUNT(cs) * COUNT(periods); i++) {
        double values[8];
        double errors[8];
        assert_ok(lgf_table_3d(cs[i % COUNT(cs)], 1, 1, periods[i / COUNT(cs)], near, near, near,
                               values, errors, NULL, &options));
        for (size_t k = 0; k < COUNT(errors); k++) {
            assert_at_most(errors[k], options.tolerance);
        }
    }
}

static bool underflow_is_gradual(void) {
    volatile double least = DBL_MIN;
    volatile double half = least / 2;
    return half > 0;
}

/* Each team of OpenMP reuses the threads that the library has run on. */
static void assert_no_thread_flushes(int threads) {
    bool gradual = true;
#pragma omp parallel num_threads(threads) reduction(&& : gradual)
    gradual = underflow_is_gradual();
    assert_true(gradual);
}

/* Strong screening makes the solver sweep, and the kernel underflow. */
static void the_callers_threads_keep_their_subnormal_numbers(void **state) {
    (void)state;
    enum { LENGTH = 4 * SIDE };
    static double field[LENGTH * LENGTH];
    const lgf_range range = {0, LENGTH - 1};
    lgf_options options = LGF_OPTIONS_INIT;
    for (options.threads = 1; options.threads <= 2; options.threads++) {
        assert_ok(lgf_table(3, 1, range, range, field, NULL, NULL, &options));
        assert_no_thread_flushes(options.threads);
        lgf_solver *solver = NULL;
        assert_ok(lgf_solver_create(&solver, LGF_DOMAIN_2D, (int64_t[]){LENGTH, LENGTH},
                                    (double[]){1, 1}, 3, &options));
        assert_ok(lgf_solver_solve(solver, field, field));
        lgf_solver_destroy(solver);
        assert_no_thread_flushes(options.threads);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weights_of_a_long_tail_add_up_without_drift),
        cmocka_unit_test(the_recurrence_keeps_steps_of_one_rounding),
        cmocka_unit_test(a_screened_periodic_kernel_is_never_negative),
        cmocka_unit_test(the_bound_of_a_periodic_kernel_is_near_the_promise),
        cmocka_unit_test(the_callers_threads_keep_their_subnormal_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
