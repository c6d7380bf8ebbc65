/* Diffusion: against an FFT on a large box, its own laws, and closed forms. */
#include "support/check.h"
#include "support/mirrors.h"

#include <stdlib.h>
#include <string.h>

#define PROMISE 1e-14

/* The caller frees the result. */
static double *diffused(const grid_problem *problem, lgf_solver *solver, const double *f,
                        double time) {
    double *u = grid_array(problem);
    assert_ok(lgf_solver_diffuse(solver, time, 1, f, NULL, u, NULL));
    return u;
}

/* The largest difference, over the largest value of u or over `least`. Rounding in the modes of f
 * that have died out limits both u and its reference. */
static double distance(const double *u, const double *expected, int64_t count, double least) {
    double largest = 0;
    for (int64_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(expected[i]));
    }
    return mirrors_distance(u, expected, count) *
           (largest > 0 ? fmin(largest / least, 1) : 1 / least);
}

static void it_agrees_with_an_fft_on_a_large_box(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 150; trial++) {
        const int axes = trial % 10 ? 2 : 3;
        grid_problem problem = grid_draw_any(&random, axes);
        problem.isa = (int32_t)random_integer(&random, LGF_ISA_PORTABLE, widest_test_isa());
        problem.shape[0] *= axes == 2 && trial % 3 == 0 ? 9 : 1;
        problem.screening = trial % 2 ? 0.1 : 0;
        problem.imaginary = problem.is_complex && trial % 4 < 2 ? 0.02 : 0;
        double *f = grid_random(&problem, &random);
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        const double times[] = {axes == 2 ? random_uniform(&random, 20, 200) : 0,
                                random_log_uniform(&random, 1e-3, axes == 2 ? 30 : 1)};
        for (size_t i = 0; i < COUNT(times); i++) {
            double *u = diffused(&problem, solver, f, times[i]);
            double *expected =
                mirrors_diffuse(&problem, f, 15 + (int64_t)(13 * sqrt(times[i])), times[i]);
            grid_assert_within(&problem, "the distance",
                               distance(u, expected, grid_doubles(&problem), 0.01), PROMISE);
            free(u);
            free(expected);
        }
        lgf_solver_destroy(solver);
        free(f);
    }
}

static void two_steps_make_one_and_keep_the_sum(void **state) {
    (void)state;
    static const int closed[] = {0, 5, 6, 8, 9};
    random_state random = {2};
    for (int trial = 0; trial < 100; trial++) {
        int kinds[3];
        for (int axis = 0; axis < 3; axis++) {
            kinds[axis] = closed[random_integer(&random, 0, trial % 2 ? 1 : 4)];
        }
        grid_problem problem = grid_draw(&random, kinds);
        problem.ghosts = 0;
        problem.on_nodes &= trial % 2 == 0;
        const double s = random_log_uniform(&random, 0.01, 40);
        const double t = random_log_uniform(&random, 0.01, 40);
        const int64_t count = grid_doubles(&problem);
        double *f = grid_random(&problem, &random);
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        double *once = diffused(&problem, solver, f, s + t);
        double *twice = diffused(&problem, solver, f, s);
        assert_ok(lgf_solver_diffuse(solver, t, 1, twice, NULL, twice, NULL));
        grid_assert_within(&problem, "the semigroup's fault", distance(twice, once, count, 0.01),
                           PROMISE);
        long double gained = 0;
        for (int64_t i = 0; i < count && trial % 2; i++) {
            gained += once[i] - f[i];
        }
        grid_assert_within(&problem, "the change of the mean", (double)fabsl(gained / count),
                           2 * DBL_EPSILON);
        lgf_solver_destroy(solver);
        free(f);
        free(once);
        free(twice);
    }
}

static void a_unit_source_spreads_as_bessel_functions(void **state) {
    (void)state;
    const grid_problem problem = {"-- --", {41, 41, 1}, .spacing = {0.5, 0.5, 1}};
    double *f = grid_array(&problem);
    f[840] = 1;
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double *u = diffused(&problem, solver, f, 0.25);
    double bessel[2] = {0};
    double factorial = 1;
    for (int k = 0; k < 20; k++) {
        bessel[0] += exp(-2) / (factorial * factorial);
        bessel[1] += exp(-2) / (factorial * factorial * (k + 1));
        factorial *= k + 1;
    }
    assert_relative(u[840], bessel[0] * bessel[0], 8 * DBL_EPSILON);
    assert_relative(u[841], bessel[0] * bessel[1], 8 * DBL_EPSILON);
    long double sum = 0;
    for (int64_t i = 0; i < grid_nodes(&problem); i++) {
        assert_true(u[i] >= 0);
        sum += u[i];
    }
    assert_near((double)sum, 1, 2 * DBL_EPSILON);
    assert_ok(lgf_solver_diffuse(solver, 0, 1, u, NULL, f, NULL));
    assert_memory_equal(f, u, (size_t)grid_nodes(&problem) * sizeof *u);
    lgf_solver_destroy(solver);
    free(f);
    free(u);
}

/* A source at x0 from an odd wall leaves x x0 / (2 sqrt(pi) t^(3/2)), and along an open axis
 * 1 / (2 sqrt(pi t)). The last time is 1e320 squared spacings. */
static void long_times_reach_the_continuum_with_all_digits(void **state) {
    (void)state;
    static const double cases[][3] = {
        {1, 1e20, 1}, {1, 1e100, 1}, {1, 1e150, 1e200}, {1e-10, 1e300, 1e305}};
    for (size_t i = 0; i < 4 * COUNT(cases); i++) {
        const double *given = cases[i / 4];
        const grid_problem problem = {
            "-o pp", {50, 1, 1}, {given[0], given[0], 1}, .order = 2 + 2 * (int)(i % 4)};
        grid_problem open = problem;
        strcpy(open.sides, "-o --");
        for (int has_open = 0; has_open < (given[0] == 1 ? 2 : 1); has_open++) {
            double f[50] = {[40] = given[2]};
            lgf_solver *solver = grid_solver(has_open ? &open : &problem, 1, LGF_PLANNING_QUICK);
            assert_ok(lgf_solver_diffuse(solver, given[1], 1, f, NULL, f, NULL));
            const double root = sqrt(given[1]) / given[0];
            const double slope = given[2] / root / root / root * 9.5 / (2 * sqrt(M_PI)) /
                                 (has_open ? 2 * sqrt(M_PI) * root : 1);
            for (int j = 0; j < 50; j++) {
                assert_near(f[j] / slope, 49.5 - j, 50 * PROMISE);
            }
            lgf_solver_destroy(solver);
        }
    }
}

/* The exponent has a few roundings, which its size magnifies. */
static void a_mode_decays_below_the_range_of_a_double(void **state) {
    (void)state;
    const grid_problem problem = {"oo pp", {8, 1, 1}, {1, 1, 1}, .screening = 0.5};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    const double rate = 0.25 + 4 * pow(sin(M_PI / 16), 2);
    for (int decay = 10; decay <= 1300; decay += 430) {
        double f[8];
        for (int j = 0; j < 8; j++) {
            f[j] = 1e300 * sin(M_PI * (j + 0.5) / 8);
        }
        double u[8];
        assert_ok(lgf_solver_diffuse(solver, decay / rate, 1, f, NULL, u, NULL));
        for (int j = 0; j < 8; j++) {
            assert_relative(u[j], f[j] * exp(-decay / 2.0) * exp(-decay / 2.0),
                            4 * DBL_EPSILON * decay);
        }
    }
    lgf_solver_destroy(solver);
}

/* The second field lies in Fortran's order within its own u, and the stack is on two threads. */
static void strides_stacks_and_threads_change_nothing(void **state) {
    (void)state;
    const grid_problem problem = {"-e pp oo", {45, 40, 37}, {1, 1, 1}, .order = 4, .ghosts = 1};
    const int64_t doubles = grid_doubles(&problem);
    const ptrdiff_t strides[] = {doubles, 1, 47, (ptrdiff_t)47 * 42};
    const ptrdiff_t inner = strides[1] + strides[2] + strides[3];
    random_state random = {3};
    double *f = grid_random(&problem, &random);
    double *stack = calloc(2 * (size_t)doubles, sizeof *stack);
    assert_non_null(stack);
    lgf_solver *alone = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    lgf_solver *pair = grid_solver(&problem, 2, LGF_PLANNING_QUICK);
    for (int time = 1; time <= 100; time *= 100) {
        double *expected = diffused(&problem, alone, f, time);
        double *u = diffused(&problem, pair, f, time);
        assert_memory_equal(u, expected, (size_t)doubles * sizeof *u);
        for (int64_t i = 0; i < grid_nodes(&problem); i++) {
            const ptrdiff_t place =
                inner + i / 37 / 40 + i / 37 % 40 * strides[2] + i % 37 * strides[3];
            stack[place] = stack[place + doubles] = f[i];
        }
        assert_ok(lgf_solver_diffuse(pair, time, 2, stack + inner, strides, stack, strides));
        assert_memory_equal(stack, stack + doubles, (size_t)doubles * sizeof *u);
        for (int64_t i = 0; i < doubles; i++) {
            u[i] = stack[i / 39 / 42 + i / 39 % 42 * strides[2] + i % 39 * strides[3]];
        }
        assert_at_most(mirrors_distance(u, expected, doubles), time == 1 ? 0 : PROMISE);
        free(expected);
        free(u);
    }
    lgf_solver_destroy(alone);
    lgf_solver_destroy(pair);
    free(f);
    free(stack);
}

static void bad_input_is_refused_with_u_untouched(void **state) {
    (void)state;
    const grid_problem problem = {"-- oo", {2, 3, 1}, .spacing = {1, 1, 1}};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double f[6] = {1, 2, 3, 4, 5, 6};
    double u[6] = {0};
    static const double times[] = {-1e-300, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(times); i++) {
        grid_assert_refusal(lgf_solver_diffuse(solver, times[i], 1, f, NULL, u, NULL), LGF_INVALID,
                            "time of diffusion");
    }
    f[5] = NAN;
    grid_assert_refusal(lgf_solver_diffuse(solver, 1, 1, f, NULL, u, NULL), LGF_INVALID,
                        "f[1, 2] is nan");
    grid_assert_refusal(lgf_solver_diffuse(NULL, 1, 1, f, NULL, u, NULL), LGF_INVALID, "NULL");
    assert_memory_equal(u, (double[6]){0}, sizeof u);
    lgf_solver_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_an_fft_on_a_large_box),
        cmocka_unit_test(two_steps_make_one_and_keep_the_sum),
        cmocka_unit_test(a_unit_source_spreads_as_bessel_functions),
        cmocka_unit_test(long_times_reach_the_continuum_with_all_digits),
        cmocka_unit_test(a_mode_decays_below_the_range_of_a_double),
        cmocka_unit_test(strides_stacks_and_threads_change_nothing),
        cmocka_unit_test(bad_input_is_refused_with_u_untouched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
