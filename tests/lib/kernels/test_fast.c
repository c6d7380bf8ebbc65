/* The fast option, against the same kernel at full precision. LGF_SWEEP multiplies the cases. */
#include "lib/problem/window.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <fenv.h>

enum { ENTRIES_MAX = 300000 };

static double complex exact[ENTRIES_MAX];
static double complex values[ENTRIES_MAX];
static double errors[ENTRIES_MAX];

static void draw_window(random_state *random, int axes, lgf_range *ranges) {
    double left = random_log_uniform(random, 1, ENTRIES_MAX);
    for (int axis = 0; axis < axes; axis++) {
        const double even = pow(left, 1.0 / (axes - axis));
        const int64_t length =
            (int64_t)fmax(1, fmin(left, even * random_log_uniform(random, 0.3, 3)));
        const int64_t first = random_integer(random, 0, 1)
                                  ? random_integer(random, -3, 0)
                                  : (int64_t)random_log_uniform(random, 1, 3000);
        ranges[axis] = (lgf_range){first, first + length - 1};
        left /= (double)length;
    }
}

/* Half of the cases are of order 2 with a real c, which has the most shortcuts. */
static void the_error_column_stays_true(void **state) {
    (void)state;
    random_state random = {1};
    double worst = 0;
    for (int trial = 0; trial < heat_sweep_size(240); trial++) {
        test_kernel kernel;
        do {
            kernel = trial % 5 ? kernel_random(&random, 1e-4, 10, 10)
                               : kernel_random(&random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX);
            kernel.options.order = trial % 2 ? kernel.options.order : 2;
        } while (trial % 2 == 0 && kernel.lattice.is_complex);
        lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
        draw_window(&random, kernel.lattice.axes, ranges);
        kernel_table(&kernel, ranges, exact, errors);
        const int64_t count = (int64_t)lgf_entries(LGF_AXES_MAX, ranges);
        double rounding = 0;
        for (int64_t i = 0; i < count; i++) {
            rounding = fmax(rounding, errors[i]);
        }
        const double tolerance = fmax(rounding, 1e-40) * random_log_uniform(&random, 4, 1e15);
        kernel.options.tolerance = tolerance;
        kernel.options.fast = 1;
        kernel_table(&kernel, ranges, values, errors);
        int64_t at[] = {ranges[0].first, ranges[1].first, ranges[2].first};
        kernel_check(&kernel, at, kernel_value(&kernel, at, NULL) - exact[0], tolerance);
        int64_t place = 0;
        for (int64_t i = 0; i < count; i++) {
            place = cabs(values[i] - exact[i]) > cabs(values[place] - exact[place]) ? i : place;
            assert_true(errors[i] == tolerance);
        }
        at[0] += place / lgf_length(ranges[2]) / lgf_length(ranges[1]);
        at[1] += place / lgf_length(ranges[2]) % lgf_length(ranges[1]);
        at[2] += place % lgf_length(ranges[2]);
        kernel_check(&kernel, at, values[place] - exact[place], tolerance);
        worst =
            fmax(worst, values[place] == 0 ? 0 : cabs(values[place] - exact[place]) / tolerance);
    }
    print_message("the worst value that is not 0 is off by %.2f of the tolerance\n", worst);
}

static void a_whole_table_meets_the_tolerance_against_arb(void **state) {
    (void)state;
    enum { ROWS = 300, COLUMNS = 250 };
    static reference_value references[ROWS * COLUMNS];
    const lgf_range ranges[] = {{0, ROWS - 1}, {0, COLUMNS - 1}};
    test_kernel kernel = kernel_with(2, 2, 0.01);
    kernel.lattice.alpha = 0.5;
    assert_ok(reference_window(&kernel.lattice, NULL, ranges, references));
    kernel.options.tolerance = 1e-10;
    kernel.options.fast = 1;
    kernel_table(&kernel, ranges, values, NULL);
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        kernel_check(&kernel, (int64_t[]){i / COLUMNS, i % COLUMNS, 0},
                     reference_error(references[i], creal(values[i])), 1e-10);
    }
    assert_true(values[ROWS * COLUMNS - 1] == 0 && references[ROWS * COLUMNS - 1].value > 0);
}

static void a_tolerance_alone_gives_full_precision(void **state) {
    (void)state;
    const lgf_range ranges[] = {{0, 99}, {0, 99}};
    test_kernel kernel = kernel_with(2, 2, 1);
    kernel_table(&kernel, ranges, exact, NULL);
    kernel.options.tolerance = 1e-3;
    kernel_table(&kernel, ranges, values, NULL);
    assert_memory_equal(values, exact, sizeof *values * 100 * 100);
}

static void a_tolerance_below_rounding_is_missed(void **state) {
    (void)state;
    const lgf_range range = {0, 3};
    lgf_options options = LGF_OPTIONS_INIT;
    options.tolerance = 1e-20;
    options.fast = 1;
    assert_status(lgf_table(1, 1, range, range, (double *)values, errors, NULL, &options),
                  LGF_INACCURATE);
    assert_at_most(1e-16, errors[0]);
    assert_at_most(errors[0], 1e-14);
}

/* At c = 0 the kernel has no exponential decay to divide by. */
static void an_unscreened_table_raises_no_exception(void **state) {
    (void)state;
    test_kernel kernel = kernel_with(3, 2, 0);
    kernel.options.tolerance = 1e-10;
    kernel.options.fast = 1;
    feclearexcept(FE_ALL_EXCEPT);
    kernel_table(&kernel, (lgf_range[]){{0, 7}, {0, 7}, {0, 7}}, values, NULL);
    assert_false(fetestexcept(FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO));
    assert_near(creal(values[0]), 0.252731009858663, 1e-10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_column_stays_true),
        cmocka_unit_test(a_whole_table_meets_the_tolerance_against_arb),
        cmocka_unit_test(an_unscreened_table_raises_no_exception),
        cmocka_unit_test(a_tolerance_alone_gives_full_precision),
        cmocka_unit_test(a_tolerance_below_rounding_is_missed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
