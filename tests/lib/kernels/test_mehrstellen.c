/* Kernels of the Mehrstellen stencils, against their Fourier integrals and their own equation. */
#include "lib/problem/window.h"
#include "support/check.h"
#include "support/kernels/angle_rule.h"
#include "support/kernels/heat_cases.h"
#include "support/kernels/lattices.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

/* Left and full, of order 4 and 6, in two and three dimensions. */
enum { KINDS = 8 };

static test_kernel kernel_of_kind(int kind) {
    test_kernel kernel = kernel_with(kind & 4 ? 3 : 2, kind & 2 ? 6 : 4, 0);
    kernel.options.stencil = kind & 1 ? LGF_STENCIL_MEHRSTELLEN : LGF_STENCIL_MEHRSTELLEN_LEFT;
    kernel.options.difference = kernel.lattice.axes == 2;
    return kernel;
}

/* R/L or 1/L. In the plane s[2] is 0. */
static long double symbol(const test_kernel *kernel, const long double *s) {
    const long double sum = s[0] + s[1] + s[2];
    const long double pairs = s[0] * s[1] + s[0] * s[2] + s[1] * s[2];
    const int sixth = kernel->options.order == 6;
    const long double right =
        1 - sum / 12 + sixth * (pairs / 90 - (s[0] * s[0] + s[1] * s[1] + s[2] * s[2]) / 240);
    return (kernel->options.stencil == LGF_STENCIL_MEHRSTELLEN ? right : 1) /
           (sum - pairs / 6 + sixth * s[0] * s[1] * s[2] / 30);
}

/* The cube of angles is cut into a pyramid for each axis, and Duffy's map of a pyramid to a cube
 * removes the singularity at its tip. The symbol is the same in each pyramid. */
static double fourier_integral(const test_kernel *kernel, const int64_t *at) {
    const angle_rule rule = open_angles();
    const int axes = kernel->lattice.axes;
    long double sum = 0;
    for (int i = 0; i < ANGLES; i++) {
        const long double height = rule.angle[i];
        long double s[ANGLES + 1];
        long double cosine[ANGLES + 1][LGF_AXES_MAX];
        for (int j = 0; j <= ANGLES; j++) {
            const long double angle = j < ANGLES ? height * rule.angle[j] / PI_LONG : height;
            s[j] = 4 * sinl(angle / 2) * sinl(angle / 2);
            for (int axis = 0; axis < axes; axis++) {
                cosine[j][axis] = cosl(at[axis] * angle);
            }
        }
        for (int jk = 0; jk < (axes == 3 ? ANGLES * ANGLES : ANGLES); jk++) {
            const int j = jk % ANGLES;
            const int k = jk / ANGLES;
            long double cosines = 0;
            for (int tip = 0; tip < axes; tip++) {
                cosines += cosine[ANGLES][tip] * cosine[j][(tip + 1) % axes] *
                               (axes == 3 ? cosine[k][(tip + 2) % axes] : 1) -
                           kernel->options.difference;
            }
            sum += rule.weight[i] * rule.weight[j] * height / PI_LONG *
                   (axes == 3 ? rule.weight[k] * height / PI_LONG : 1) * cosines *
                   symbol(kernel, (long double[]){s[ANGLES], s[j], axes == 3 ? s[k] : 0});
        }
    }
    return (double)sum;
}

static void tables_and_points_match_the_fourier_integral(void **state) {
    (void)state;
    enum { SIDE = 12 };
    double complex values[SIDE * SIDE * SIDE];
    double errors[SIDE * SIDE * SIDE];
    random_state random = {1};
    for (int trial = 0; trial < heat_sweep_size(6 * KINDS); trial++) {
        test_kernel kernel = kernel_of_kind(trial % KINDS);
        kernel.options.difference |= trial / KINDS % 3 == 2;
        kernel.options.isa = (int32_t)random_integer(&random, LGF_ISA_PORTABLE, widest_test_isa());
        int64_t at[LGF_AXES_MAX] = {0};
        int64_t entry = 0;
        for (int axis = 0; axis < kernel.lattice.axes && trial >= KINDS; axis++) {
            at[axis] = (int64_t)random_log_uniform(&random, 0.5, SIDE);
            entry = entry * SIDE + at[axis];
        }
        const double expected = fourier_integral(&kernel, at);
        const lgf_range side = {0, SIDE - 1};
        kernel_table(&kernel, (lgf_range[]){side, side, side}, values, errors);
        kernel_check(&kernel, at, values[entry] - expected, errors[entry] / 2);
        kernel_check(&kernel, at, kernel_value(&kernel, at, NULL) - expected, errors[entry] / 2);
        kernel_check(&kernel, at, errors[entry], 2e-14);
    }
}

/* LGF_SWEEP multiplies the cases. */
static void points_and_windows_match_arb(void **state) {
    (void)state;
    random_state random = {4};
    double worst = 0;
    for (int trial = 0; trial < heat_sweep_size(KINDS); trial++) {
        test_kernel kernel = kernel_of_kind(trial % KINDS);
        kernel.options.difference |= random_integer(&random, 0, 3) == 0;
        kernel.options.isa = (int32_t)random_integer(&random, LGF_ISA_PORTABLE, widest_test_isa());
        int64_t at[LGF_AXES_MAX] = {0};
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            at[axis] = (int64_t)random_log_uniform(&random, 0.1,
                                                   trial % 3 ? 300 : LGF_INDEX_MAX - KERNEL_WINDOW);
        }
        worst = fmax(worst, kernel_check_with_arb(&kernel, at));
    }
    print_message("the worst error is %.2f of the error column\n", worst);
}

/* The weights of L and of R as they are tabulated, by the squared distance from the centre. */
static const double left_weights[2][2][4] = {
    {{20.0 / 6, -4.0 / 6, -1.0 / 6}, {20.0 / 6, -4.0 / 6, -1.0 / 6}},
    {{24.0 / 6, -2.0 / 6, -1.0 / 6}, {128.0 / 30, -14.0 / 30, -3.0 / 30, -1.0 / 30}}};
static const double right_weights[2][2][5] = {
    {{8.0 / 12, 1.0 / 12}, {119.0 / 180, 7.0 / 90, 1.0 / 90, 0, -1.0 / 240}},
    {{6.0 / 12, 1.0 / 12}, {67.0 / 120, 1.0 / 18, 1.0 / 90, 0, -1.0 / 240}}};

/* L G = R delta at every inner entry of a window, and its last entry as a single point. */
static void check_equation(const test_kernel *kernel, const lgf_range *ranges) {
    const int is_3d = kernel->lattice.axes == 3;
    const int sixth = kernel->options.order == 6;
    const int64_t count = (int64_t)lgf_entries(LGF_AXES_MAX, ranges);
    const int64_t steps[] = {count / lgf_length(ranges[0]), lgf_length(ranges[2]), 1};
    double complex *values = malloc((size_t)count * sizeof *values);
    double *errors = malloc((size_t)count * sizeof *errors);
    kernel_table(kernel, ranges, values, errors);
    int64_t at[LGF_AXES_MAX] = {0};
    for (int64_t i = 0; i < count; i++) {
        bool is_inner = true;
        int64_t squared = 0;
        for (int axis = 0; axis < kernel->lattice.axes; axis++) {
            at[axis] = ranges[axis].first + i / steps[axis] % lgf_length(ranges[axis]);
            is_inner &= at[axis] > ranges[axis].first && at[axis] < ranges[axis].last;
            squared += at[axis] * at[axis];
        }
        long double residual = kernel->options.stencil == LGF_STENCIL_MEHRSTELLEN_LEFT
                                   ? squared == 0
                               : squared <= 4 ? right_weights[is_3d][sixth][squared]
                                              : 0;
        for (int j = 0; is_inner && j < (is_3d ? 27 : 9); j++) {
            const int to[] = {j % 3 - 1, j / 3 % 3 - 1, is_3d ? j / 9 - 1 : 0};
            residual -= left_weights[is_3d][sixth][abs(to[0]) + abs(to[1]) + abs(to[2])] *
                        (long double)creal(values[i + to[0] * steps[0] + to[1] * steps[1] + to[2]]);
        }
        kernel_check(kernel, at, is_inner ? (double)residual : 0, 2 * errors[i]);
    }
    kernel_check(kernel, at, kernel_value(kernel, at, NULL) - values[count - 1],
                 errors[count - 1] / 2);
    free(errors);
    free(values);
}

/* These windows are cut into several blocks, whose seams the equation straddles. */
static void large_tables_solve_the_equation(void **state) {
    (void)state;
    for (int kind = 0; kind < KINDS; kind++) {
        const test_kernel kernel = kernel_of_kind(kind);
        check_equation(&kernel, kernel.lattice.axes == 3
                                    ? (lgf_range[]){{-3, 35}, {-40, 2}, {-1, 90}}
                                    : (lgf_range[]){{-3, 270}, {-520, 3}, {0, 0}});
    }
}

static void windows_anywhere_solve_the_equation(void **state) {
    (void)state;
    random_state random = {2};
    feclearexcept(FE_ALL_EXCEPT);
    for (int trial = 0; trial < heat_sweep_size(30 * KINDS); trial++) {
        test_kernel kernel = kernel_of_kind(trial % KINDS);
        kernel.options.isa = (int32_t)random_integer(&random, LGF_ISA_PORTABLE, widest_test_isa());
        lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
        for (int axis = 0; axis < kernel.lattice.axes; axis++) {
            ranges[axis].last =
                (int64_t)random_log_uniform(&random, 1, trial % 3 ? 100 : LGF_INDEX_MAX);
            ranges[axis].first = ranges[axis].last - random_integer(&random, trial % 5 ? 2 : 0, 6);
        }
        check_equation(&kernel, ranges);
    }
    assert_false(fetestexcept(FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO));
}

/* The equation leaves a constant free. Far out, the full kernel differs from 1 / (4 pi r) only at
 * the stencil's order. */
static void the_full_kernel_tends_to_the_continuum(void **state) {
    (void)state;
    for (int kind = 5; kind < KINDS; kind += 2) {
        const test_kernel kernel = kernel_of_kind(kind);
        for (int64_t scale = 1000; scale <= LGF_INDEX_MAX / 10; scale *= 10) {
            const int64_t at[] = {2 * scale, 3 * scale, 6 * scale};
            const double expected = 1 / (4 * M_PI * 7 * (double)scale);
            kernel_check(&kernel, at, kernel_value(&kernel, at, NULL) - expected, 1e-14 * expected);
        }
    }
}

static void strides_threads_and_the_fast_option_keep_the_values(void **state) {
    (void)state;
    enum { SIDE = 40, ENTRIES = SIDE * SIDE * SIDE };
    static double plain[ENTRIES];
    static double other[ENTRIES];
    const lgf_range side = {0, SIDE - 1};
    for (int kind = 4; kind < KINDS; kind++) {
        lgf_options options = kernel_of_kind(kind).options;
        assert_ok(lgf_table_3d(0, 1, 1, 0, side, side, side, plain, NULL, NULL, &options));
        options.threads = 3;
        assert_ok(lgf_table_3d(0, 1, 1, 0, side, side, side, other, NULL, NULL, &options));
        assert_memory_equal(plain, other, sizeof plain);
        options.fast = 1;
        options.tolerance = kind % 3 ? 1e-6 : 1e-11;
        const ptrdiff_t backwards[] = {-1, -SIDE, -(ptrdiff_t)SIDE * SIDE};
        assert_ok(lgf_table_3d(0, 1, 1, 0, side, side, side, other + ENTRIES - 1, NULL, backwards,
                               &options));
        for (int i = 0; i < ENTRIES; i++) {
            assert_near(other[ENTRIES - 1 - i], plain[i], options.tolerance);
        }
    }
}

static void assert_refused(test_kernel kernel, lgf_status status, const char *words) {
    lgf_plan *plan = NULL;
    assert_status(lgf_plan_create_on(&plan, &kernel.lattice, &kernel.options), status);
    assert_non_null(strstr(lgf_last_error(), words));
}

static void other_problems_are_refused_by_name(void **state) {
    (void)state;
    for (int kind = 4; kind < 6; kind++) {
        test_kernel cases[8];
        for (size_t i = 0; i < COUNT(cases); i++) {
            cases[i] = kernel_of_kind(i < 7 ? kind : kind - 4);
        }
        cases[0].lattice.c = 0.1;
        assert_refused(cases[0], LGF_UNSUPPORTED, "needs c = 0");
        cases[1].lattice.is_complex = 1;
        assert_refused(cases[1], LGF_UNSUPPORTED, "complex");
        cases[2].lattice.alpha = 2;
        assert_refused(cases[2], LGF_UNSUPPORTED, "unequal spacings");
        cases[3].lattice.alpha3 = 2;
        assert_refused(cases[3], LGF_UNSUPPORTED, "unequal spacings");
        cases[4].lattice.period = 8;
        assert_refused(cases[4], LGF_UNSUPPORTED, "periodic");
        cases[5].options.order = 2;
        assert_refused(cases[5], LGF_INVALID, "4 or 6");
        cases[6].options.order = 8;
        assert_refused(cases[6], LGF_INVALID, "4 or 6");
        cases[7].options.method = LGF_METHOD_CONTINUUM;
        assert_refused(cases[7], LGF_UNSUPPORTED, "Mehrstellen");
        lgf_solver *solver = NULL;
        assert_status(lgf_solver_create(&solver, LGF_DOMAIN_3D, (int64_t[]){4, 4, 4},
                                        (double[]){1, 1, 1}, 0, &cases[0].options),
                      LGF_UNSUPPORTED);
        assert_non_null(strstr(lgf_last_error(), "Mehrstellen"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_and_points_match_the_fourier_integral),
        cmocka_unit_test(points_and_windows_match_arb),
        cmocka_unit_test(large_tables_solve_the_equation),
        cmocka_unit_test(windows_anywhere_solve_the_equation),
        cmocka_unit_test(the_full_kernel_tends_to_the_continuum),
        cmocka_unit_test(strides_threads_and_the_fast_option_keep_the_values),
        cmocka_unit_test(other_problems_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
