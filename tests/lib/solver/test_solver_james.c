/* James's method against the padded route and against an integral, and the choice between the two.
 * The other tests of the solver draw either route at random. */
#include "lib/solver/solver.h"
#include "support/check.h"
#include "support/mirrors.h"

#include <stdlib.h>
#include <string.h>

/* Of the largest value of u. */
#define AGREEMENT 3e-14

static double *solve(grid_problem problem, const char *route, const double *f) {
    problem.route = route;
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    assert_true(!route || solver->layout.uses_james == (route[0] == 'j'));
    double *u = grid_array(&problem);
    assert_ok(lgf_solver_solve(solver, f, u));
    lgf_solver_destroy(solver);
    return u;
}

/* Two or three axes have an open side. The source is rough, constant, or at one node. */
static void the_routes_agree(void **state) {
    (void)state;
    static const int open_kinds[] = {1, 1, 2, 3, 4, 7};
    random_state random = {1};
    for (int trial = 0; trial < 120; trial++) {
        int kinds[3] = {0, 0, -1};
        for (int axis = 0; axis < 2 + trial % 2; axis++) {
            kinds[axis] = trial % 4 == 3 && axis == trial / 4 % 3
                              ? (int)random_integer(&random, 0, GRID_AXIS_KINDS - 1)
                              : open_kinds[random_integer(&random, 0, COUNT(open_kinds) - 1)];
        }
        grid_problem problem = grid_draw(&random, kinds);
        problem.isa = LGF_ISA_PORTABLE + trial / 2 % (widest_test_isa() - LGF_ISA_PORTABLE + 1);
        for (int axis = 0; axis < grid_axes(&problem); axis++) {
            problem.shape[axis] += trial % 2 ? 2 : random_integer(&random, 2, 100);
        }
        problem.screening = trial % 5 < 3 ? 0 : random_log_uniform(&random, 1e-6, 3);
        problem.imaginary =
            problem.is_complex && trial % 7 < 4 ? -random_log_uniform(&random, 1e-8, 1) : 0;
        double *f = grid_random(&problem, &random);
        for (int64_t i = 0; i < grid_doubles(&problem) && trial % 3; i++) {
            f[i] = trial % 3 == 1 || i == grid_nodes(&problem) / 2;
        }
        double *padded = solve(problem, "padding", f);
        double *u = solve(problem, "james", f);
        grid_assert_within(&problem, "the distance between the routes",
                           mirrors_distance(u, padded, grid_doubles(&problem)), AGREEMENT);
        free(f);
        free(padded);
        free(u);
    }
}

/* Each axis in turn is far longer than the others, so no work space that is sized for one of them
 * can serve it by chance. */
static void the_routes_agree_on_long_thin_grids(void **state) {
    (void)state;
    static const char *const sides[] = {"-- -- pp", "-o ee e-", "oe -- --", "-- o- --"};
    random_state random = {2};
    for (int trial = 0; trial < 3 * (int)COUNT(sides); trial++) {
        grid_problem problem = {.shape = {5, 4, 3},
                                .spacing = {1, 1, 1},
                                .order = trial % 2 ? 2 : 4,
                                .is_complex = trial % 4 == 1};
        memcpy(problem.sides, sides[trial / 3], strlen(sides[trial / 3]));
        problem.shape[trial % 3] = 300;
        double *f = grid_random(&problem, &random);
        double *padded = solve(problem, "padding", f);
        double *u = solve(problem, "james", f);
        grid_assert_within(&problem, "the distance between the routes",
                           mirrors_distance(u, padded, grid_doubles(&problem)), AGREEMENT);
        free(f);
        free(padded);
        free(u);
    }
}

/* At c = 0 and order 2, the response at (n, m) to a source at (source, 0), with an odd wall at
 * n = -1/2. Each mode of m decays along n as e^(-gamma), where sinh(gamma / 2) is sin(theta / 2)
 * over the root of alpha. The integral is by the tanh-sinh rule, and has no cancellation. */
static double beside_a_wall(long double alpha, int64_t source, int64_t n, int64_t m) {
    const long double pi = acosl(-1);
    const long double step = 1.0L / 32;
    long double sum = 0;
    for (int k = -110; k <= 110; k++) {
        const long double s = pi / 2 * sinhl(k * step);
        const long double theta = pi / (1 + expl(-2 * s));
        const long double weight = step * pi / 4 * coshl(k * step) / (coshl(s) * coshl(s));
        const long double gamma = 2 * asinhl(sinl(theta / 2) / sqrtl(alpha));
        sum += weight * cosl((long double)m * theta) *
               expl(-gamma * (long double)llabs(n - source)) *
               -expm1l(-gamma * (long double)(2 * lgf_min(n, source) + 1)) /
               (2 * alpha * sinhl(gamma));
    }
    return (double)sum;
}

/* The padded route is off by about 1e-15 times the ratio of the spacings here. */
static void an_odd_wall_on_a_much_finer_axis_keeps_its_digits(void **state) {
    (void)state;
    enum { FINE = 9, COARSE = 5, SOURCE = 3 };
    for (int power = 2; power <= 6; power += 2) {
        const double ratio = pow(10, power);
        const grid_problem problem = {"o- --", {FINE, COARSE, 1}, .spacing = {1 / ratio, 1, 1}};
        double f[FINE][COARSE] = {[SOURCE] = {1}};
        double expected[FINE][COARSE];
        for (int64_t n = 0; n < FINE; n++) {
            for (int64_t m = 0; m < COARSE; m++) {
                expected[n][m] = beside_a_wall((long double)ratio * ratio, SOURCE, n, m);
            }
        }
        double *u = solve(problem, NULL, *f);
        grid_assert_within(&problem, "the distance to the integral",
                           mirrors_distance(u, *expected, grid_nodes(&problem)), 4e-15);
        free(u);
    }
}

static bool chooses_james(grid_problem problem, int ranks) {
    const lgf_grid grid = grid_describe(&problem);
    const lgf_options options = grid_options(&problem, 1);
    lgf_layout layout;
    assert_ok(lgf_layout_read(&layout, &grid, &options));
    assert_ok(lgf_layout_choose_route(&layout, ranks));
    return layout.uses_james;
}

/* In each of these, one route was measured or is modelled to be far quicker. */
static void the_quicker_route_is_chosen(void **state) {
    (void)state;
    const grid_problem cube = {"-- -- --", {128, 128, 128}, .spacing = {1, 1, 1}};
    assert_true(chooses_james(cube, 1));
    assert_true(chooses_james(cube, 2));
    assert_false(chooses_james(cube, 128));
    assert_true(chooses_james((grid_problem){"-- --", {1024, 1024}, .spacing = {1, 1}}, 1));
    assert_false(chooses_james((grid_problem){"-- --", {32, 32}, .spacing = {1, 1}}, 1));
    assert_false(chooses_james((grid_problem){"-- --", {3, 40000}, .spacing = {1, 1}}, 1));
    assert_false(chooses_james((grid_problem){"-- --", {512, 512}, {1, 1}, .screening = 1}, 1));
    assert_false(chooses_james((grid_problem){"-- -- --", {48, 48, 48}, {1, 1, 1}, .order = 8}, 1));
    assert_false(chooses_james((grid_problem){"-- pp", {512, 512}, {1, 1}, .route = "james"}, 1));
}

static lgf_choices choices_of(grid_problem problem, int32_t threads) {
    lgf_solver *solver = grid_solver(&problem, threads, LGF_PLANNING_QUICK);
    lgf_choices choices = LGF_CHOICES_INIT;
    grid_assert_refusal(lgf_solver_explain(NULL, &choices), LGF_INVALID, "solver is NULL");
    grid_assert_refusal(lgf_solver_explain(solver, NULL), LGF_INVALID, "choices is NULL");
    grid_assert_refusal(lgf_solver_explain(solver, &(lgf_choices){0}), LGF_INVALID, "CHOICES_INIT");
    assert_ok(lgf_solver_explain(solver, &choices));
    lgf_solver_destroy(solver);
    return choices;
}

/* The solver's own order of the axes differs from the caller's here. */
static void the_choices_are_told_in_the_callers_order(void **state) {
    (void)state;
    grid_problem problem = {"pp -- -o", {12, 62, 50}, {1, 1, 1}, .ghosts = 1, .route = "james"};
    lgf_choices choices = choices_of(problem, 2);
    assert_memory_equal(choices.route,
                        ((int32_t[]){LGF_ROUTE_CLOSED, LGF_ROUTE_JAMES, LGF_ROUTE_JAMES}),
                        sizeof choices.route);
    assert_memory_equal(choices.length, ((int64_t[]){12, 64, 52}), sizeof choices.length);
    assert_int_equal(choices.swept_axis, 2);
    assert_int_equal(choices.threads, 2);
    assert_int_equal(choices.ranks, 1);
    problem.route = "padding";
    problem.order = 4;
    choices = choices_of(problem, 1);
    assert_int_equal(choices.route[1], LGF_ROUTE_PADDING);
    assert_memory_equal(choices.length, ((int64_t[]){12, 128, 100}), sizeof choices.length);
    assert_int_equal(choices.swept_axis, -1);
    choices = choices_of((grid_problem){"pp oo", {8, 9, 1}, .spacing = {1, 1, 1}}, 1);
    assert_true(choices.route[1] == LGF_ROUTE_MATRIX && choices.length[1] == 9);
    assert_int_equal(choices.swept_axis, -1);
}

static void a_large_open_solve_holds_little_more_than_one_array(void **state) {
    (void)state;
    static const grid_problem problems[] = {{"-- -- --", {128, 128, 128}, {1, 1, 1}, .order = 4},
                                            {"-- -- --", {161, 161, 161}, .spacing = {1, 1, 1}},
                                            {"o- -- --", {128, 128, 128}, .spacing = {1, 1, 1}},
                                            {"-- --", {1024, 1024, 1}, .spacing = {1, 1, 1}}};
    for (size_t i = 0; i < COUNT(problems); i++) {
        const double arrays = (double)choices_of(problems[i], 1).bytes / sizeof(double) /
                              (double)grid_nodes(&problems[i]);
        assert_true(arrays > 1);
        grid_assert_within(&problems[i], "the memory in arrays", arrays, 1.5);
    }
}

static void an_unknown_route_is_refused(void **state) {
    (void)state;
    const grid_problem problem = {"-- --", {4, 4}, {1, 1}, .route = "walls"};
    const lgf_grid grid = grid_describe(&problem);
    const lgf_options options = grid_options(&problem, 1);
    lgf_solver *solver = NULL;
    grid_assert_refusal(lgf_solver_create_on(&solver, &grid, &options), LGF_INVALID,
                        "LGF_ROUTE is 'walls'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_routes_agree),
        cmocka_unit_test(the_routes_agree_on_long_thin_grids),
        cmocka_unit_test(an_odd_wall_on_a_much_finer_axis_keeps_its_digits),
        cmocka_unit_test(the_quicker_route_is_chosen),
        cmocka_unit_test(the_choices_are_told_in_the_callers_order),
        cmocka_unit_test(a_large_open_solve_holds_little_more_than_one_array),
        cmocka_unit_test(an_unknown_route_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
