/* Every pair of sides on every axis, at every order: against a dense solve, against mirrors and a
 * large box, and against the stencil. */
#include "support/check.h"
#include "support/mirrors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Of the largest value of u. */
#define AGREEMENT 2e-14

/* In roundings of the stencil's largest term. An odd wall cancels most of a kernel whose spacings
 * are far apart, but not its rounding. */
#define RESIDUAL 12.0
#define STRETCHED_RESIDUAL 24.0

/* The kernel falls by e^-37 = 1e-16 over the gap of the box. */
#define GAP_EXPONENT 37.0

static int count_open(const grid_problem *problem) {
    int count = 0;
    for (int axis = 0; axis < grid_axes(problem); axis++) {
        count += grid_is_open(problem, axis);
    }
    return count;
}

static bool has_unknowns(const grid_problem *problem) {
    for (int axis = 0; axis < grid_axes(problem) && problem->on_nodes; axis++) {
        if (problem->shape[axis] <=
            (grid_wall(problem, axis, 0) < 0) + (grid_wall(problem, axis, 1) < 0)) {
            return false;
        }
    }
    return true;
}

static double *solve(const grid_problem *problem, const double *f) {
    lgf_solver *solver = grid_solver(problem, 1, LGF_PLANNING_QUICK);
    double *u = grid_array(problem);
    for (int64_t i = 0; i < grid_doubles(problem); i++) {
        u[i] = NAN;
    }
    assert_status(lgf_solver_solve(solver, f, u),
                  grid_is_singular(problem) ? LGF_INACCURATE : LGF_OK);
    lgf_solver_destroy(solver);
    return u;
}

static void assert_agree(const grid_problem *problem, const char *what, const double *u,
                         double *expected) {
    if (!has_unknowns(problem)) {
        memset(expected, 0, (size_t)grid_doubles(problem) * sizeof *expected);
    }
    grid_assert_within(problem, what, mirrors_distance(u, expected, grid_doubles(problem)),
                       AGREEMENT);
    free(expected);
}

static void check_residual(const grid_problem *problem, const double *f, const double *u) {
    if (!problem->spectral && !grid_is_singular(problem)) {
        grid_assert_within(problem, "the residual", mirrors_residual(problem, f, u), RESIDUAL);
    }
}

/* The screening is as weak as a box of a modest size allows, or up to 30 times that. */
static void check_against_box(grid_problem problem, random_state *random) {
    static const int64_t gaps[2][4] = {{1000, 1500, 64}, {1000, 160, 32, 30}};
    const int64_t gap = gaps[grid_axes(&problem) == 3][count_open(&problem)];
    const double least = 2 * sinh(GAP_EXPONENT / 2 / (double)gap);
    const double screening =
        least * (random_integer(random, 0, 1) ? 1 : random_log_uniform(random, 1, 30));
    problem.screening = count_open(&problem) == 0 && random_integer(random, 0, 1) ? 0 : screening;
    if (problem.is_complex && random_integer(random, 0, 2)) {
        problem.screening *= (double)random_integer(random, 0, 1);
        problem.imaginary = (random_integer(random, 0, 1) ? 2.5 : -2.5) * screening * screening;
    }
    double *f = grid_random(&problem, random);
    double *u = solve(&problem, f);
    assert_agree(&problem, "the distance to the box", u, mirrors_solve(&problem, f, gap));
    check_residual(&problem, f, u);
    free(f);
    free(u);
}

static void all_sides_in_two_dimensions(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 4 * GRID_AXIS_KINDS * GRID_AXIS_KINDS; trial++) {
        const int kinds[] = {trial % GRID_AXIS_KINDS, trial / GRID_AXIS_KINDS % GRID_AXIS_KINDS,
                             -1};
        check_against_box(grid_draw(&random, kinds), &random);
    }
}

/* Any two axes meet with each pair of kinds once. */
static grid_problem draw_in_space(random_state *random, int trial) {
    const int first = trial % GRID_AXIS_KINDS;
    const int second = trial / GRID_AXIS_KINDS % GRID_AXIS_KINDS;
    const int third =
        (first + second + trial / GRID_AXIS_KINDS / GRID_AXIS_KINDS) % GRID_AXIS_KINDS;
    return grid_draw(random, (int[]){first, second, third});
}

/* Every pair of kinds in 2D, and every fourth problem in 3D. */
static grid_problem draw_in_turn(random_state *random, int trial) {
    const int kinds[] = {trial / 2 % GRID_AXIS_KINDS, trial / 2 / GRID_AXIS_KINDS, -1};
    return trial % 4 == 3 ? draw_in_space(random, trial / 2 - trial / 2 / GRID_AXIS_KINDS % 2)
                          : grid_draw(random, kinds);
}

static void all_sides_in_three_dimensions(void **state) {
    (void)state;
    random_state random = {2};
    for (int trial = 0; trial < GRID_AXIS_KINDS * GRID_AXIS_KINDS; trial++) {
        check_against_box(draw_in_space(&random, trial), &random);
    }
}

static void closed_grids_against_a_dense_solve(void **state) {
    (void)state;
    enum { NODES_MAX = 80 };
    random_state random = {3};
    for (int done = 0; done < 200;) {
        int kinds[3];
        for (int axis = 0; axis < 3; axis++) {
            kinds[axis] =
                axis == 2 && done % 2 ? -1 : (int)random_integer(&random, 0, GRID_AXIS_KINDS - 1);
        }
        grid_problem problem = grid_draw(&random, kinds);
        if (count_open(&problem) > 0 || grid_nodes(&problem) > NODES_MAX) {
            continue;
        }
        problem.ghosts = 0;
        problem.spectral = false;
        problem.screening = grid_is_singular(&problem) ? 0.5 : 0;
        problem.imaginary = problem.is_complex ? random_uniform(&random, -1, 1) : 0;
        double *f = grid_random(&problem, &random);
        double *u = solve(&problem, f);
        assert_agree(&problem, "the distance to a dense solve", u,
                     mirrors_solve_densely(&problem, f));
        free(f);
        free(u);
        done++;
    }
}

/* More ghosts change the padding, and so the kernel's transform, but must not change u. */
static void check_more_ghosts(const grid_problem *problem, const double *f, const double *u) {
    grid_problem wider = *problem;
    wider.ghosts += 4;
    double *more = solve(&wider, f);
    check_residual(&wider, f, more);
    double *inner = grid_array(problem);
    const int64_t parts = problem->is_complex ? 2 : 1;
    for (int64_t i = 0; i < grid_doubles(problem); i++) {
        int64_t rest = i / parts;
        int64_t place = i % parts;
        int64_t stride = parts;
        for (int axis = grid_axes(problem) - 1; axis >= 0; axis--) {
            const int64_t length = problem->shape[axis] + 2 * (int64_t)problem->ghosts;
            place += (rest % length + 4) * stride;
            rest /= length;
            stride *= length + 8;
        }
        inner[i] = more[place];
    }
    /* The kernel's own error counts against its scale, which is 1 or more for these spacings. */
    double error = 0;
    double largest = 1;
    for (int64_t i = 0; i < grid_doubles(problem); i++) {
        error = fmax(error, fabs(inner[i] - u[i]));
        largest = fmax(largest, fabs(more[i]));
    }
    grid_assert_within(problem, "the change with more ghosts", error / largest, 10 * AGREEMENT);
    free(inner);
    free(more);
}

static void no_screening_with_open_sides(void **state) {
    (void)state;
    random_state random = {4};
    for (int trial = 0; trial < 2 * GRID_AXIS_KINDS * GRID_AXIS_KINDS; trial++) {
        const grid_problem problem = draw_in_turn(&random, trial);
        double *f = grid_random(&problem, &random);
        double *u = solve(&problem, f);
        check_residual(&problem, f, u);
        check_more_ghosts(&problem, f, u);
        free(f);
        free(u);
    }
}

static void spacings_far_apart(void **state) {
    (void)state;
    random_state random = {5};
    for (int trial = 0; trial < 2 * GRID_AXIS_KINDS * GRID_AXIS_KINDS; trial++) {
        grid_problem problem = draw_in_turn(&random, trial);
        for (int axis = 0; axis < 3; axis++) {
            problem.spacing[axis] = pow(1e3, (double)random_integer(&random, -1, 1));
        }
        problem.spectral = false;
        problem.screening =
            grid_is_singular(&problem) || trial % 3 ? random_log_uniform(&random, 1e-9, 1e2) : 0;
        problem.imaginary = problem.is_complex ? problem.screening * problem.screening : 0;
        double *f = grid_random(&problem, &random);
        double *u = solve(&problem, f);
        grid_assert_within(&problem, "the residual", mirrors_residual(&problem, f, u),
                           STRETCHED_RESIDUAL);
        free(f);
        free(u);
    }
}

/* test_solver.c has larger grids of the other kinds. The last here has a quartered transform. */
static void larger_grids_on_each_instruction_set(void **state) {
    (void)state;
    random_state random = {6};
    for (int32_t isa = LGF_ISA_PORTABLE; isa <= widest_test_isa(); isa++) {
        for (size_t i = 0; i < grid_route_count; i++) {
            grid_problem problem = grid_routes[i];
            problem.isa = isa;
            if (strpbrk(problem.sides, "eo")) {
                double *f = grid_random(&problem, &random);
                double *u = solve(&problem, f);
                check_residual(&problem, f, u);
                free(f);
                free(u);
            }
        }
    }
}

/* The response to a unit source at the first node, where the docs fix a free constant. */
static void the_constants_without_screening(void **state) {
    (void)state;
    static const struct {
        grid_problem problem;
        int64_t entry;
        double value;
    } cases[] = {
        {{"-- pp", {60, 1, 1}, {2, 1, 1}, .order = 2}, 7, -4 * 7 / 2.0},
        {{"-- pp", {60, 1, 1}, {1, 1, 1}, .order = 8}, 50, -50 / 2.0},
        {{"e- pp", {60, 1, 1}, {1, 1, 1}, .order = 4}, 50, -(50 + 51) / 2.0},
        {{"e- ee", {9, 1, 1}, {1, 1, 1}, .on_nodes = true}, 5, -5 / 2.0},
        {{"o- pp", {60, 1, 1}, {1, 1, 1}, .order = 2}, 50, 0.5},
        {{"-- --", {5, 5, 1}, {1, 1, 1}, .order = 6}, 0, 0},
        {{"e- --", {5, 5, 1}, {1, 1, 1}, .order = 2}, 0, -0.25},
        {{"ee -- --", {1, 5, 5}, {1, 1, 1}, .order = 2}, 6, -1 / M_PI},
        {{"-- -- --", {3, 4, 5}, {1, 1, 1}, .order = 4}, 0, 0.219027752385598},
    };
    for (size_t trial = 0; trial < 2 * COUNT(cases); trial++) {
        const size_t i = trial / 2;
        grid_problem problem = cases[i].problem;
        problem.route = trial % 2 ? "james" : "padding";
        double *f = grid_array(&problem);
        f[0] = 1;
        double *u = solve(&problem, f);
        assert_near(u[cases[i].entry], cases[i].value, AGREEMENT * fmax(1, fabs(cases[i].value)));
        free(f);
        free(u);
    }
}

/* Each length takes plain sums, FFTW or Bluestein's convolution, and leaves its own remainders in
 * the vector loops. Order 4 is transformed along both axes. */
static void every_length_of_a_closed_axis(void **state) {
    (void)state;
    static const char *const kinds[] = {"oo oo", "oo ee", "oo eo", "oo oe", "oo pp"};
    random_state random = {7};
    for (int64_t length = 5; length <= 264; length++) {
        for (size_t i = 0; i < 2 * COUNT(kinds); i++) {
            grid_problem problem = {.shape = {4, length, 1},
                                    .spacing = {1, 1, 1},
                                    .order = 4,
                                    .route = "padding",
                                    .on_nodes = i % 2,
                                    .isa = LGF_ISA_PORTABLE +
                                           (int32_t)(length / 2 + i / 2) %
                                               (widest_test_isa() - LGF_ISA_PORTABLE + 1)};
            snprintf(problem.sides, sizeof problem.sides, "%s", kinds[i / 2]);
            double *f = grid_random(&problem, &random);
            double *u = solve(&problem, f);
            check_residual(&problem, f, u);
            free(f);
            free(u);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_sides_in_two_dimensions),
        cmocka_unit_test(all_sides_in_three_dimensions),
        cmocka_unit_test(closed_grids_against_a_dense_solve),
        cmocka_unit_test(no_screening_with_open_sides),
        cmocka_unit_test(spacings_far_apart),
        cmocka_unit_test(larger_grids_on_each_instruction_set),
        cmocka_unit_test(every_length_of_a_closed_axis),
        cmocka_unit_test(the_constants_without_screening),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
