/* The solver as a plan: threads, padding, the range of f, and what it refuses. */
#include "lib/solver/setup/layout.h"
#include "support/check.h"
#include "support/grid.h"

#include <stdlib.h>
#include <string.h>

static size_t bytes_of(const grid_problem *problem) {
    return (size_t)grid_doubles(problem) * sizeof(double);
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
            assert_ok(lgf_solver_solve(solver, grid_routes[i].ghosts ? f : u, u));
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
    const lgf_grid grid =
        grid_describe(&(grid_problem){"-- -- pp", {1025, 1019, 128}, .spacing = {1, 1, 1}});
    lgf_layout layout;
    assert_ok(lgf_layout_read(&layout, &grid, NULL));
    lgf_layout_complete(&layout);
    assert_int_equal(lgf_layout_plane(&layout, 0).stage[1].period, 2048);
    assert_int_equal(lgf_layout_plane(&layout, 0).stage[0].period, 2048);
    assert_int_equal(lgf_layout_plane(&layout, 2).stage[1].period, 1536); /* it reaches 398 steps */
    assert_int_equal(lgf_layout_plane(&layout, 64).stage[1].period, 1120);
    assert_int_equal(lgf_layout_plane(&layout, 64).stage[0].period, 0);
}

static void the_size_of_f_changes_no_digit(void **state) {
    (void)state;
    const grid_problem problem = {"-- --", {50, 60, 1}, {1, 1, 1}, .screening = 2};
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

static void bad_values_are_named_and_leave_u_alone(void **state) {
    (void)state;
    const grid_problem problem = {"-- -- --", {3, 5, 4}, {1e3, 1e3, 1e3}, .screening = 0};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double f[3][5][4] = {{{1}}};
    double u[3][5][4] = {{{7}}};
    f[2][4][1] = NAN;
    grid_assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "f[2, 4, 1] is nan");
    f[0][0][0] = -INFINITY;
    grid_assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "f[0, 0, 0] is -inf");
    assert_near(u[0][0][0], 7, 0);
    f[2][4][1] = f[0][0][0] = 1e306;
    grid_assert_refusal(lgf_solver_solve(solver, **f, **u), LGF_INVALID, "overflows");
    grid_assert_refusal(lgf_solver_solve(solver, NULL, **u), LGF_INVALID, "f is NULL");
    grid_assert_refusal(lgf_solver_solve(solver, **f, NULL), LGF_INVALID, "u is NULL");
    grid_assert_refusal(lgf_solver_solve(NULL, **f, **u), LGF_INVALID, "solver is NULL");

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
        {{"-- -?", {4, 4}, {1, 1}, .order = 2}, LGF_INVALID, "lgf_boundary"},
        {{"-- pe", {4, 4}, {1, 1}, .order = 2}, LGF_INVALID, "axis 1 is periodic on one side"},
        {{"-- --", {4, 4}, {1, 1}, .order = 3}, LGF_INVALID, "order"},
        {{"-- --", {4, 4}, {1, 1}, .ghosts = LGF_GHOSTS_MAX + 1}, LGF_INVALID, "ghosts"},
        {{"-- --", {4, 4}, {1, 1}, .imaginary = 1}, LGF_INVALID, "is_complex"},
        {{"-- --", {4, 4}, {1, 1}, .imaginary = NAN, .is_complex = true}, LGF_INVALID, "screening"},
        {{"-- -- --", {4, 4, 4}, {1e-5, 1, 1e2}, .order = 2}, LGF_INVALID, "dx/dz"},
        {{"-- --", {4, 0}, {1, 1}, .screening = 0}, LGF_INVALID, "axis 1"},
        {{"-- -- --", {4, 4, INT64_MAX}, {1, 1, 1}, .screening = 0}, LGF_INVALID, "axis 2"},
        {{"-- --", {4, 4}, {0, 1}, .screening = 0}, LGF_INVALID, "dx"},
        {{"-- --", {4, 4}, {1, -1}, .screening = 0}, LGF_INVALID, "dy"},
        {{"-- -- --", {4, 4, 4}, {1, 1, NAN}, .screening = 0}, LGF_INVALID, "dz"},
        {{"-- --", {4, 4}, {1e-7, 1}, .screening = 0}, LGF_INVALID, "dy/dx"},
        {{"-- --", {4, 4}, {1, 1}, .screening = -1}, LGF_INVALID, "screening"},
        {{"-- --", {4, 4}, {1, 1}, .screening = NAN}, LGF_INVALID, "screening"},
        {{"-- --", {4, 4}, {1e-90, 1e-90}, .screening = 1e-300}, LGF_INVALID, "screening"},
        {{"-- --", {4, 4}, {10, 10}, .screening = 1e6}, LGF_INVALID, "screening"},
        {{"-- -- --", {4, 4, 4}, {1, 1, 1}, .screening = 0, .spectral = true},
         LGF_INVALID,
         "spectral"},
        {{"-- --", {10000000, 10000000}, {1, 1}, .screening = 0}, LGF_TOO_COSTLY, "memory"},
        {{"-- -- pp", {999, 999, 499999993}, {1, 1, 1}, .screening = 0}, LGF_TOO_COSTLY, "memory"},
        {{"-- -- --", {1 << 22, 1 << 22, 1 << 22}, {1, 1, 1}, .screening = 0},
         LGF_TOO_COSTLY,
         "address"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lgf_grid grid = grid_describe(&cases[i].problem);
        const lgf_options options = grid_options(&cases[i].problem, 0);
        lgf_solver *solver = (lgf_solver *)state;
        grid_assert_refusal(lgf_solver_create_on(&solver, &grid, &options), cases[i].status,
                            cases[i].words);
        assert_null(solver);
    }
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    lgf_solver *solver = NULL;
    const int64_t *shape = grid_routes[0].shape;
    const double *spacing = grid_routes[0].spacing;
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = LGF_METHOD_FFT;
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, shape, spacing, 1, &options),
                  LGF_UNSUPPORTED);
    grid_assert_refusal(lgf_solver_create(&solver, (lgf_domain)3, shape, spacing, 1, NULL),
                        LGF_INVALID, "domain");
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, NULL, spacing, 1, NULL), LGF_INVALID);
    assert_status(lgf_solver_create(&solver, LGF_DOMAIN_2D, shape, NULL, 1, NULL), LGF_INVALID);
    assert_status(lgf_solver_create(NULL, LGF_DOMAIN_2D, shape, spacing, 1, NULL), LGF_INVALID);
    grid_assert_refusal(lgf_solver_create_on(&solver, NULL, NULL), LGF_INVALID, "grid is NULL");

    static const char *const words[] = {"LGF_GRID_INIT", "axes", "centring", "not both",
                                        "real part"};
    lgf_grid grids[COUNT(words)];
    for (size_t i = 0; i < COUNT(words); i++) {
        grids[i] = grid_describe(&grid_routes[0]);
    }
    grids[0].size = 0;
    grids[1].axes = 1;
    grids[2].centring = 2;
    grids[3].screening = grids[3].screening_squared[0] = 1;
    grids[4].screening_squared[0] = -1;
    for (size_t i = 0; i < COUNT(words); i++) {
        grid_assert_refusal(lgf_solver_create_on(&solver, &grids[i], NULL), LGF_INVALID, words[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_repeats_give_the_same_bits),
        cmocka_unit_test(measured_plans_change_only_the_rounding),
        cmocka_unit_test(padding_goes_only_as_far_as_the_kernel),
        cmocka_unit_test(the_size_of_f_changes_no_digit),
        cmocka_unit_test(bad_values_are_named_and_leave_u_alone),
        cmocka_unit_test(bad_problems_are_refused),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
