/* The solver as a plan: threads, padding, the range of f, and what it refuses. */
#include "lib/solver/layout.h"
#include "support/check.h"
#include "support/grid.h"

#include <stdlib.h>
#include <string.h>

static size_t bytes_of(const grid_problem *problem) {
    return (size_t)grid_nodes(problem) * sizeof(double);
}

static void threads_and_repeats_give_the_same_bits(void **state) {
    (void)state;
    random_state random = {1};
    for (size_t i = 0; i < grid_route_count; i++) {
        double *f = grid_random(&grid_routes[i], &random);
        double *expected = grid_array(&grid_routes[i]);
        double *u = grid_array(&grid_routes[i]);
        for (int32_t threads = 1; threads <= 3; threads++) {
            lgf_solver *solver = grid_solver(&grid_routes[i], threads, LGF_PLANNING_QUICK);
            assert_ok(lgf_solver_solve(solver, f, threads == 1 ? expected : u));
            memcpy(u, f, bytes_of(&grid_routes[i]));
            assert_ok(lgf_solver_solve(solver, u, u));
            assert_memory_equal(u, expected, bytes_of(&grid_routes[i]));
            lgf_solver_destroy(solver);
        }
        free(f);
        free(expected);
        free(u);
    }
}

static void measured_plans_change_only_the_rounding(void **state) {
    (void)state;
    const grid_problem *problem = &grid_routes[0];
    double *u[2];
    for (int32_t planning = LGF_PLANNING_QUICK; planning <= LGF_PLANNING_MEASURE; planning++) {
        random_state random = {3};
        lgf_solver *solver = grid_solver(problem, 1, planning);
        u[planning] = grid_random(problem, &random);
        assert_ok(lgf_solver_solve(solver, u[planning], u[planning]));
        lgf_solver_destroy(solver);
    }
    for (int64_t i = 0; i < grid_nodes(problem); i++) {
        assert_near(u[1][i], u[0][i], 1e-11); /* u is of the order of 1000 */
    }
    free(u[0]);
    free(u[1]);
}

static void padding_goes_only_as_far_as_the_kernel(void **state) {
    (void)state;
    lgf_layout layout;
    assert_ok(lgf_layout_make(&layout, LGF_DOMAIN_3D_PERIODIC, (int64_t[]){1025, 1019, 128},
                              (double[]){1, 1, 1}, 0, NULL));
    assert_int_equal(lgf_layout_padding(&layout, 0).rows, 2048);
    assert_int_equal(lgf_layout_padding(&layout, 0).columns, 2048);
    assert_int_equal(lgf_layout_padding(&layout, 2).rows, 1536); /* it reaches 398 steps */
    assert_int_equal(lgf_layout_padding(&layout, 64).rows, 1120);
    assert_int_equal(lgf_layout_padding(&layout, 64).columns, 0);
}

static void the_size_of_f_changes_no_digit(void **state) {
    (void)state;
    const grid_problem problem = {LGF_DOMAIN_2D, false, {50, 60, 1}, {1, 1, 1}, 2};
    random_state random = {4};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double *f = grid_random(&problem, &random);
    double *expected = grid_array(&problem);
    double *u = grid_array(&problem);
    assert_ok(lgf_solver_solve(solver, u, u));
    assert_near(u[77], 0, 0);
    assert_ok(lgf_solver_solve(solver, f, expected));
    for (int exponent = -1000; exponent <= 1023; exponent += 289) {
        for (int64_t i = 0; i < grid_nodes(&problem); i++) {
            u[i] = ldexp(f[i], exponent);
        }
        assert_ok(lgf_solver_solve(solver, u, u));
        for (int64_t i = 0; i < grid_nodes(&problem); i++) {
            assert_near(u[i], ldexp(expected[i], exponent), DBL_TRUE_MIN);
        }
    }
    lgf_solver_destroy(solver);
    free(f);
    free(expected);
    free(u);
}

static void assert_refusal(lgf_status status, lgf_status expected, const char *words) {
    assert_status(status, expected);
    if (!strstr(lgf_last_error(), words)) {
        fail_msg("'%s' lacks '%s'", lgf_last_error(), words);
    }
}

static void bad_values_are_named_and_leave_u_alone(void **state) {
    (void)state;
    const grid_problem problem = {LGF_DOMAIN_3D, false, {3, 5, 4}, {1e3, 1e3, 1e3}, 0};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double f[3][5][4] = {{{1}}};
    double u[3][5][4] = {{{7}}};
    f[2][4][1] = NAN;
    assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "f[2, 4, 1] is nan");
    f[0][0][0] = -INFINITY;
    assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "f[0, 0, 0] is -inf");
    assert_near(u[0][0][0], 7, 0);
    f[2][4][1] = f[0][0][0] = 1e306;
    assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "overflows");
    assert_refusal(lgf_solver_solve(solver, NULL, **u), LGF_INVALID, "f is NULL");
    assert_refusal(lgf_solver_solve(solver, **f, NULL), LGF_INVALID, "u is NULL");
    assert_refusal(lgf_solver_solve(NULL, **f, **u), LGF_INVALID, "solver is NULL");

    f[2][4][1] = 0;
    f[0][0][0] = 1e-6;
    assert_ok(lgf_solver_solve(solver, **f, **u));
    assert_relative(u[0][0][0], 0.252731009858663, 1e-14); /* Watson */
    lgf_solver_destroy(solver);
}

static void bad_problems_are_refused(void **state) {
    static const struct {
        grid_problem problem;
        lgf_status status;
        const char *words;
    } cases[] = {
        {{(lgf_domain)3, false, {4, 4, 4}, {1, 1, 1}, 0}, LGF_INVALID, "domain"},
        {{LGF_DOMAIN_2D, false, {4, 0}, {1, 1}, 0}, LGF_INVALID, "axis 1"},
        {{LGF_DOMAIN_3D, false, {4, 4, INT64_MAX}, {1, 1, 1}, 0}, LGF_INVALID, "axis 2"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {0, 1}, 0}, LGF_INVALID, "dx"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {1, -1}, 0}, LGF_INVALID, "dy"},
        {{LGF_DOMAIN_3D, false, {4, 4, 4}, {1, 1, NAN}, 0}, LGF_INVALID, "dz"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {1e-5, 1}, 0}, LGF_INVALID, "dy/dx"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {1, 1}, -1}, LGF_INVALID, "screening"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {1, 1}, NAN}, LGF_INVALID, "screening"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {1e-90, 1e-90}, 1e-300}, LGF_INVALID, "screening"},
        {{LGF_DOMAIN_2D, false, {4, 4}, {10, 10}, 1e6}, LGF_INVALID, "screening"},
        {{LGF_DOMAIN_3D, true, {4, 4, 4}, {1, 1, 1}, 0}, LGF_INVALID, "spectral"},
        {{LGF_DOMAIN_2D, false, {10000000, 10000000}, {1, 1}, 0}, LGF_TOO_COSTLY, "memory"},
        {{LGF_DOMAIN_3D_PERIODIC, false, {999, 999, 499999993}, {1, 1, 1}, 0},
         LGF_TOO_COSTLY,
         "memory"},
        {{LGF_DOMAIN_3D, false, {1 << 22, 1 << 22, 1 << 22}, {1, 1, 1}, 0},
         LGF_TOO_COSTLY,
         "address"},
    };
    lgf_options options = LGF_OPTIONS_INIT;
    for (size_t i = 0; i < COUNT(cases); i++) {
        const grid_problem *problem = &cases[i].problem;
        lgf_solver *solver = (lgf_solver *)state;
        options.spectral = problem->spectral;
        assert_refusal(lgf_solver_create(&solver, problem->domain, problem->shape, problem->spacing,
                                         problem->screening, &options),
                       cases[i].status, cases[i].words);
        assert_null(solver);
    }
    lgf_solver *solver = NULL;
    const int64_t *shape = grid_routes[0].shape;
    const double *spacing = grid_routes[0].spacing;
    options.method = LGF_METHOD_FFT;
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, shape, spacing, 1, &options),
                  LGF_UNSUPPORTED);
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, NULL, spacing, 1, NULL), LGF_INVALID);
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, shape, NULL, 1, NULL), LGF_INVALID);
    assert_status(lgf_solver_create(NULL, LGF_DOMAIN_2D, shape, spacing, 1, NULL), LGF_INVALID);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_repeats_give_the_same_bits),
        cmocka_unit_test(measured_plans_change_only_the_rounding),
        cmocka_unit_test(padding_goes_only_as_far_as_the_kernel),
        cmocka_unit_test(the_size_of_f_changes_no_digit),
        cmocka_unit_test(bad_values_are_named_and_leave_u_alone),
        cmocka_unit_test(bad_problems_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
