/* Kernels of higher orders and with complex screening, against routes that share nothing with the
 * heat kernel. */
#include "lib/problem/window.h"
#include "reference/reference.h"
#include "support/check.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <fenv.h>
#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

/* Of each stencil at the distances 1 to 4. */
static const double weights[4][4] = {{1},
                                     {4.0 / 3, -1.0 / 12},
                                     {3.0 / 2, -3.0 / 20, 1.0 / 90},
                                     {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560}};

static double coupling(const test_kernel *kernel, int axis) {
    return axis == 0 ? kernel->lattice.alpha : axis == 1 ? 1 : kernel->lattice.alpha3;
}

static double symbol(const test_kernel *kernel, int axis, int k, int length) {
    const double angle = 2 * M_PI * (2 * k <= length ? k : length - k) / length;
    double sum = 0;
    for (int j = 1; j <= 4; j++) {
        sum += weights[kernel->options.order / 2 - 1][j - 1] * 4 * pow(sin(j * angle / 2), 2);
    }
    return coupling(kernel, axis) * (axis == 2 && kernel->options.spectral ? angle * angle : sum);
}

/* The images lie so far off that they are under 1e-17. */
static void check_box(const test_kernel *kernel, int side, int window) {
    const lgf_lattice *lattice = &kernel->lattice;
    const int depth = lattice->axes == 2 ? 1 : lattice->period ? (int)lattice->period : side;
    const int levels = lattice->period ? depth : lattice->axes == 2 ? 1 : window;
    const size_t size = (size_t)side * side * depth;
    double complex *box = malloc(2 * size * sizeof *box);
    double complex *values = box + size;
    double *errors = malloc(size * sizeof *errors);
    double *third = malloc((size_t)depth * sizeof *third);
    for (int k = 0; k < depth; k++) {
        third[k] = symbol(kernel, 2, k, depth);
    }
    for (int i = 0; i < side * side; i++) {
        const double complex plane = kernel_c_squared(kernel) + symbol(kernel, 0, i / side, side) +
                                     symbol(kernel, 1, i % side, side);
        for (int k = 0; k < depth; k++) {
            box[(size_t)i * depth + k] = 1 / ((plane + third[k]) * (double)size);
        }
    }
    fftw_plan plan = fftw_plan_dft_3d(side, side, depth, (fftw_complex *)box, (fftw_complex *)box,
                                      FFTW_BACKWARD, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    kernel_table(kernel, (lgf_range[]){{0, window - 1}, {0, window - 1}, {0, levels - 1}}, values,
                 errors);
    const double complex origin = kernel->options.difference ? box[0] : 0;
    const double promise = kernel_promise(kernel, 0);
    for (int i = 0; i < window * window * levels; i++) {
        const int64_t at[] = {i / levels / window, i / levels % window, i % levels};
        const double complex expected = box[(at[0] * side + at[1]) * depth + at[2]] - origin;
        kernel_check(kernel, at, values[i] - expected, errors[i] + 4 * DBL_EPSILON * cabs(box[0]));
        kernel_check(kernel, at, errors[i], promise);
    }
    free(box);
    free(errors);
    free(third);
}

static void tables_match_an_fft_on_a_large_box(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 40; trial++) {
        test_kernel kernel = kernel_random(&random, 2, trial % 2 ? 3 : 1e3, 1.5);
        kernel.options.spectral = kernel.lattice.period > 0 && trial % 3 == 0;
        kernel.lattice.period %= 40;
        kernel.options.spectral &= kernel.lattice.period > 0;
        check_box(&kernel, 48, 9);
    }
    check_box((test_kernel[]){kernel_with(2, 8, 0.0144)}, 640, 300);
    check_box((test_kernel[]){kernel_with(2, 4, 0.0288 * I)}, 640, 300);
}

/* These are longer than the period up to which all the modes of a spectral axis are summed. */
static void long_spectral_periods_match_the_fft(void **state) {
    (void)state;
    for (int period = 513; period <= 1200; period += 229) {
        test_kernel kernel = kernel_with(3, period % 2 ? 2 : 6, period < 800 ? 100 : 200 * I);
        kernel.lattice.period = period;
        kernel.lattice.alpha3 = 30;
        kernel.options.spectral = 1;
        check_box(&kernel, 24, 2);
    }
}

enum { TRIALS = 1500, REACH = 4, SIDE = 2 * REACH + 1, ENTRIES = SIDE * SIDE * SIDE };

/* The stencil at the middle of a window, and the window against a single point. */
static void check_window(const test_kernel *kernel, const int64_t *at) {
    const lgf_lattice *lattice = &kernel->lattice;
    const int depth = lattice->axes == 3 ? SIDE : 1;
    const ptrdiff_t steps[] = {(ptrdiff_t)SIDE * depth, depth, 1};
    const ptrdiff_t middle = SIDE * SIDE * depth / 2;
    double complex values[ENTRIES];
    double errors[ENTRIES];
    kernel_table(kernel,
                 (lgf_range[]){{at[0] - REACH, at[0] + REACH},
                               {at[1] - REACH, at[1] + REACH},
                               {at[2] - REACH, at[2] + REACH}},
                 values, errors);
    double error = NAN;
    const double complex value = values[middle];
    kernel_check(kernel, at, kernel_value(kernel, at, &error) - value, errors[middle]);
    kernel_check(kernel, at, error - errors[middle], 1e-3 * error);
    kernel_check(kernel, at, error * (1 - 4 * DBL_EPSILON), kernel_promise(kernel, value));

    test_kernel plain = *kernel;
    plain.options.difference = 0;
    const double complex c_squared = kernel_c_squared(kernel);
    const bool adds_origin = kernel->options.difference && c_squared != 0;
    double complex residual =
        c_squared * (value + (adds_origin ? kernel_value(&plain, (int64_t[]){0, 0, 0}, NULL) : 0));
    double limit = cabs(c_squared) * error;
    for (int i = 0; i < lattice->axes * REACH; i++) {
        const int axis = i / REACH;
        const ptrdiff_t step = (i % REACH + 1) * steps[axis];
        const double weight =
            coupling(kernel, axis) * weights[kernel->options.order / 2 - 1][i % REACH];
        residual += weight * (2 * value - values[middle + step] - values[middle - step]);
        limit += fabs(weight) * (2 * error + errors[middle + step] + errors[middle - step]);
    }
    const bool is_source =
        at[0] == 0 && at[1] == 0 && (lattice->period ? at[2] % lattice->period : at[2]) == 0;
    kernel_check(kernel, at, residual - is_source, limit / 2);
}

static void the_stencil_gives_the_source_anywhere_within_the_limits(void **state) {
    (void)state;
    random_state random = {2};
    feclearexcept(FE_ALL_EXCEPT);
    for (int trial = 0; trial < TRIALS; trial++) {
        const bool is_wide = trial % 2;
        const test_kernel kernel = is_wide
                                       ? kernel_random(&random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX)
                                       : kernel_random(&random, 1e-4, 10, 10);
        int64_t at[LGF_AXES_MAX] = {0};
        for (int axis = 0; axis < kernel.lattice.axes && trial % 5 != 0; axis++) {
            at[axis] = (int64_t)random_log_uniform(&random, 0.1,
                                                   trial % 4 == 1 ? LGF_INDEX_MAX - REACH : 300);
        }
        check_window(&kernel, at);
    }
    assert_false(fetestexcept(FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO));
}

/* Each point is also taken from a corner of a window. LGF_SWEEP multiplies the cases. */
static void points_and_windows_match_arb(void **state) {
    (void)state;
    enum { CASES = 16 };
    const int cases = heat_sweep_size(CASES);
    random_state random = {3};
    double worst[2] = {0, 0};
    for (int trial = 0; trial < cases;) {
        const test_kernel kernel = trial % 2
                                       ? kernel_random(&random, LGF_C_MIN, LGF_C_MAX, LGF_ALPHA_MAX)
                                       : kernel_random(&random, 1e-4, 10, 10);
        int64_t at[LGF_AXES_MAX] = {0};
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            at[axis] = (int64_t)random_log_uniform(
                &random, 0.1, trial % 4 == 1 ? LGF_INDEX_MAX - KERNEL_WINDOW : 300);
        }
        /* Three axes take Arb ten times as long. */
        if (kernel.lattice.axes == 3 && trial % 16 > 1) {
            continue;
        }
        trial++;
        worst[kernel.options.difference] =
            fmax(worst[kernel.options.difference], kernel_check_with_arb(&kernel, at));
    }
    print_message("the worst errors are %.2f of the error column, and for a difference %.2f\n",
                  worst[0], worst[1]);
}

static void the_origins_of_the_cubic_lattice_are_the_known_constants(void **state) {
    (void)state;
    const double constants[] = {0.252731009858663, 0.219027752385598, 0.209346965079201,
                                0.204945000959434};
    for (int i = 0; i < 4; i++) {
        const test_kernel kernel = kernel_with(3, 2 * i + 2, 0);
        assert_near(creal(kernel_value(&kernel, (int64_t[]){0, 0, 0}, NULL)), constants[i], 1e-15);
    }
}

/* Halving the spacing doubles the indices and halves c. The continuum has exp(-c r) / (4 pi r). */
static void each_order_is_its_rate_of_convergence(void **state) {
    (void)state;
    const double complex screenings[] = {0, 0.09, 0.09 * I};
    for (int i = 0; i < 4 * (int)COUNT(screenings); i++) {
        const int order = 2 * (i % 4) + 2;
        double errors[2];
        for (int64_t scale = 1; scale <= 2; scale++) {
            const double complex c_squared = screenings[i / 4] / (double)(scale * scale);
            const test_kernel kernel = kernel_with(3, order, c_squared);
            const double r = 12.0 * (double)scale;
            const double complex exact = cexp(-csqrt(c_squared) * r) / (4 * M_PI * r);
            errors[scale - 1] =
                cabs(kernel_value(&kernel, (int64_t[]){12 * scale, 0, 0}, NULL) / exact - 1);
        }
        assert_near(log2(errors[0] / errors[1]), order, 0.3);
    }
}

static void strides_threads_and_dense_points_agree(void **state) {
    (void)state;
    enum { ROWS = 301, COLUMNS = 290, COUNT = ROWS * COLUMNS };
    static double complex packed[COUNT];
    static double complex turned[COUNT];
    static int64_t indices[2][COUNT];
    test_kernel kernel = kernel_with(2, 6, 1e-4 + 2e-4 * I);
    const lgf_range ranges[] = {{-10, ROWS - 11}, {1 - COLUMNS, 0}};
    kernel_table(&kernel, ranges, packed, NULL);
    const double promise = kernel_promise(&kernel, 0);
    kernel.options.threads = 3;
    lgf_plan *plan = NULL;
    assert_ok(lgf_plan_create_on(&plan, &kernel.lattice, &kernel.options));
    assert_ok(lgf_plan_fill(plan, ranges, (double *)turned, NULL, NULL));
    assert_memory_equal(packed, turned, sizeof packed);
    assert_ok(
        lgf_plan_fill(plan, ranges, (double *)(turned + ROWS - 1), NULL, (ptrdiff_t[]){-1, ROWS}));
    for (int i = 0; i < COUNT; i++) {
        indices[0][i] = 10 - i / COLUMNS;
        indices[1][i] = ranges[1].first + i % COLUMNS;
        assert_at_most(cabs(turned[i % COLUMNS * ROWS + ROWS - 1 - i / COLUMNS] - packed[i]),
                       promise);
    }
    assert_ok(lgf_plan_evaluate(plan, COUNT, (const int64_t *[]){indices[0], indices[1]},
                                (double *)turned, NULL));
    for (int i = 0; i < COUNT; i++) {
        assert_at_most(cabs(turned[i] - packed[i]), promise);
    }
    assert_status(lgf_plan_table(plan, ranges[0], ranges[1], (double *)turned, NULL, NULL),
                  LGF_INVALID);
    lgf_plan_destroy(plan);
}

static void assert_refused(const test_kernel *kernel, lgf_status status, const char *words) {
    lgf_plan *plan = NULL;
    assert_status(lgf_plan_create_on(&plan, &kernel->lattice, &kernel->options), status);
    assert_null(plan);
    assert_non_null(strstr(lgf_last_error(), words));
}

static void bad_lattices_are_refused_with_the_reason(void **state) {
    (void)state;
    assert_refused((test_kernel[]){kernel_with(2, 2, -1e-9 + I)}, LGF_INVALID, "waves");
    assert_refused((test_kernel[]){kernel_with(2, 2, 2e12 * I)}, LGF_INVALID, "|c^2|");
    assert_refused((test_kernel[]){kernel_with(2, 3, 1)}, LGF_INVALID, "order");
    assert_refused((test_kernel[]){kernel_with(2, 10, 1)}, LGF_INVALID, "order");
    assert_refused((test_kernel[]){kernel_with(4, 2, 1)}, LGF_INVALID, "axes");
    assert_refused((test_kernel[]){kernel_with(2, 4, 0)}, LGF_INVALID, "--difference");
    const test_kernel good = kernel_with(2, 2, I);
    test_kernel kernels[] = {good, good, good, good, good, good};
    kernels[0].lattice.c = 1;
    kernels[1].lattice.is_complex = 0;
    kernels[2].lattice.period = 5;
    kernels[3].lattice.c_squared[0] = NAN;
    kernels[4].lattice.size = 0;
    kernels[5].options.fast = 1;
    const char *const words[] = {"either", "either",           "third axis",
                                 "|c^2|",  "LGF_LATTICE_INIT", "--tol"};
    for (size_t i = 0; i < COUNT(kernels); i++) {
        assert_refused(&kernels[i], LGF_INVALID, words[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_match_an_fft_on_a_large_box),
        cmocka_unit_test(long_spectral_periods_match_the_fft),
        cmocka_unit_test(the_stencil_gives_the_source_anywhere_within_the_limits),
        cmocka_unit_test(points_and_windows_match_arb),
        cmocka_unit_test(the_origins_of_the_cubic_lattice_are_the_known_constants),
        cmocka_unit_test(each_order_is_its_rate_of_convergence),
        cmocka_unit_test(strides_threads_and_dense_points_agree),
        cmocka_unit_test(bad_lattices_are_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
