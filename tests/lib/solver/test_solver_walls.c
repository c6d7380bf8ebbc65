/* Values on the walls: against polynomials, and against the equations that define u. */
#include "support/check.h"
#include "support/mirrors.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

/* Steps an index through the nodes with that many ghosts, in C's order. */
static bool next_node(const grid_problem *problem, int ghosts, int64_t *index) {
    for (int axis = grid_axes(problem) - 1; axis >= 0; axis--) {
        if (++index[axis] < problem->shape[axis] + ghosts) {
            return true;
        }
        index[axis] = -ghosts;
    }
    return false;
}

static double complex entry(const grid_problem *problem, const double *array, int64_t place) {
    return problem->is_complex ? array[2 * place] + array[2 * place + 1] * I : array[place];
}

static double complex node_of(const grid_problem *problem, const double *array, int ghosts,
                              const int64_t *index) {
    int64_t place = 0;
    for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
        place = place * (problem->shape[axis] + 2 * (int64_t)ghosts) + index[axis] + ghosts;
    }
    return entry(problem, array, place);
}

/* The place of a node within a packed face. */
static int64_t place_in_face(const grid_problem *problem, int normal, const int64_t *index) {
    int64_t place = 0;
    for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
        place = axis == normal ? place : place * problem->shape[axis] + index[axis];
    }
    return place;
}

static double wall_position(const grid_problem *problem, int side) {
    const double gap = problem->on_nodes ? 0 : 0.5;
    const int64_t last = problem->shape[side / 2] - 1;
    return side % 2 ? (double)last + gap : -gap;
}

/* ---- A u that is linear along each axis ---- */

/* The product of 1 + slope * x along the axes, or with `side` >= 0 its value for that wall. */
static double multilinear(const grid_problem *problem, const double *slopes, const int64_t *index,
                          int side) {
    double product = 1;
    for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
        if (side < 0 || axis != side / 2) {
            product *= 1 + slopes[axis] * (double)index[axis];
        } else if (grid_wall(problem, axis, side % 2) < 0) {
            product *= 1 + slopes[axis] * wall_position(problem, side);
        } else {
            product *= (side % 2 ? 1 : -1) * slopes[axis] / problem->spacing[axis];
        }
    }
    return product;
}

static void check_multilinear(const grid_problem *problem, const double *slopes) {
    double *f = grid_array(problem);
    double *u = grid_array(problem);
    double *expected = grid_array(problem);
    double *values[LGF_SIDES] = {0};
    lgf_face faces[LGF_SIDES] = {0};
    for (int side = 0; side < 2 * grid_axes(problem); side++) {
        values[side] = grid_array(problem);
        int64_t index[3] = {0};
        int64_t i = 0;
        do {
            f[i++] = pow(problem->screening, 2) * multilinear(problem, slopes, index, -1);
            values[side][place_in_face(problem, side / 2, index)] =
                multilinear(problem, slopes, index, side);
        } while (next_node(problem, 0, index));
        for (int axis = 0; axis < grid_axes(problem) && !grid_is_periodic(problem, side / 2);
             axis++) {
            faces[side].values = values[side];
            faces[side].shape[faces[side].axes] = problem->shape[axis];
            faces[side].axes += axis != side / 2;
        }
    }
    int64_t index[] = {-problem->ghosts, -problem->ghosts, -problem->ghosts};
    int64_t i = 0;
    do {
        expected[i++] = multilinear(problem, slopes, index, -1);
    } while (next_node(problem, problem->ghosts, index));
    lgf_solver *solver = grid_solver(problem, 1, LGF_PLANNING_QUICK);
    assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, faces));
    /* A ghost at an edge extrapolates the rounding of the faces, along two axes. */
    grid_assert_within(problem, "the error", mirrors_distance(u, expected, i),
                       1e-14 * (1 + problem->ghosts * problem->ghosts));
    lgf_solver_destroy(solver);
    for (int side = 0; side < LGF_SIDES; side++) {
        free(values[side]);
    }
    free(f);
    free(u);
    free(expected);
}

static void a_multilinear_u_is_exact_up_to_the_corner_ghosts(void **state) {
    (void)state;
    static const int closed[] = {0, 5, 6, 8, 9};
    random_state random = {1};
    for (int trial = 0; trial < 300; trial++) {
        int kinds[3];
        double slopes[3];
        for (int axis = 0; axis < 3; axis++) {
            kinds[axis] = closed[random_integer(&random, 0, COUNT(closed) - 1)];
            slopes[axis] = kinds[axis] ? random_uniform(&random, -1, 1) : 0;
        }
        kinds[2] = trial % 2 ? -1 : kinds[2];
        grid_problem problem = grid_draw(&random, kinds);
        problem.is_complex = false;
        problem.screening = strchr(problem.sides, 'o') && trial % 3 ? 0 : 0.5;
        for (int axis = 0; axis < grid_axes(&problem); axis++) {
            problem.shape[axis] += problem.shape[axis] == 1;
        }
        check_multilinear(&problem, slopes);
    }
}

/* ---- Any values on any sides ---- */

static bool is_on_odd_wall(const grid_problem *problem, int axis, int64_t node) {
    return problem->on_nodes &&
           ((node == 0 && grid_wall(problem, axis, 0) < 0) ||
            (node == problem->shape[axis] - 1 && grid_wall(problem, axis, 1) < 0));
}

/* The largest fault in the mirror conditions of one wall, away from other odd walls. */
static double mirror_fault(const grid_problem *problem, int side, const lgf_face *face,
                           const double *u) {
    const int normal = side / 2;
    const int wall = grid_wall(problem, normal, side % 2);
    const double position = wall_position(problem, side);
    double worst = 0;
    int64_t index[3] = {0};
    do {
        bool counts = index[normal] == 0;
        for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
            counts &= axis == normal || !is_on_odd_wall(problem, axis, index[axis]);
        }
        const double complex g = face->values
                                     ? entry(problem, face->values,
                                             face->axes ? place_in_face(problem, normal, index) : 0)
                                     : 0;
        for (int k = !problem->on_nodes; k <= problem->ghosts && counts; k++) {
            int64_t at[] = {index[0], index[1], index[2]};
            at[normal] = side % 2 ? problem->shape[normal] - 1 + k : -k;
            const double complex ghost = node_of(problem, u, problem->ghosts, at);
            const double x = fabs((double)at[normal] - position) * problem->spacing[normal];
            at[normal] = (int64_t)(2 * position) - at[normal];
            const double complex image = node_of(problem, u, problem->ghosts, at);
            worst = fmax(worst, cabs(ghost - wall * image - 2 * g * (wall < 0 ? 1 : x)));
        }
    } while (next_node(problem, 0, index));
    return worst;
}

/* The largest |stencil(u) - f| at the nodes where f is read, and at the first ghosts past open
 * sides. u has ghosts enough for that. */
static double equation_fault(const grid_problem *problem, const double *f, const double *u) {
    static const double weights[4][4] = {
        {1}, {4.0 / 3, -1.0 / 12}, {1.5, -0.15, 1.0 / 90}, {1.6, -0.2, 8.0 / 315, -1.0 / 560}};
    double worst = 0;
    int64_t index[] = {-1, -1, -1};
    do {
        bool counts = true;
        bool is_inside = true;
        const double complex centre = node_of(problem, u, problem->ghosts, index);
        double complex sum = (pow(problem->screening, 2) + problem->imaginary * I) * centre;
        for (int axis = 0; axis < 3 && axis < grid_axes(problem); axis++) {
            const bool is_past = index[axis] < 0 || index[axis] == problem->shape[axis];
            is_inside &= !is_past;
            counts &= is_past ? problem->sides[3 * axis + (index[axis] > 0)] == '-'
                              : !is_on_odd_wall(problem, axis, index[axis]);
            for (int d = -problem->order / 2; d <= problem->order / 2; d += d == -1 ? 2 : 1) {
                int64_t at[] = {index[0], index[1], index[2]};
                at[axis] += d;
                sum += weights[problem->order / 2 - 1][abs(d) - 1] /
                       pow(problem->spacing[axis], 2) *
                       (centre - node_of(problem, u, problem->ghosts, at));
            }
        }
        worst = counts ? fmax(worst, cabs(sum - (is_inside ? node_of(problem, f, 0, index) : 0)))
                       : worst;
    } while (next_node(problem, 1, index));
    return worst;
}

/* Without ghosts the solver takes other routes, and works in place. */
static double distance_without_ghosts(const grid_problem *problem, const lgf_face *faces, double *f,
                                      const double *u) {
    grid_problem bare = *problem;
    bare.ghosts = 0;
    lgf_solver *solver = grid_solver(&bare, 1, LGF_PLANNING_QUICK);
    assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, f, NULL, faces));
    lgf_solver_destroy(solver);
    double worst = 0;
    int64_t index[3] = {0};
    do {
        worst = fmax(worst, cabs(node_of(problem, f, 0, index) -
                                 node_of(problem, u, problem->ghosts, index)));
    } while (next_node(problem, 0, index));
    return worst;
}

static void u_meets_the_equation_and_the_walls(void **state) {
    (void)state;
    random_state random = {2};
    for (int trial = 0; trial < 300; trial++) {
        grid_problem problem = grid_draw_any(&random, trial % 3 ? 2 : 3);
        problem.spectral = false;
        problem.ghosts = problem.order / 2 + 1;
        problem.screening = random_log_uniform(&random, 0.3, 3);
        problem.imaginary = problem.is_complex ? trial % 2 : 0;
        const grid_walls walls = grid_random_walls(&problem, 1, &random);
        double *f = grid_random(&problem, &random);
        double *u = grid_array(&problem);
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, walls.faces));
        lgf_solver_destroy(solver);
        double size = 1;
        for (int64_t i = 0; i < grid_doubles(&problem); i++) {
            assert_true(isfinite(u[i]));
            size = fmax(size, fabs(u[i]));
        }
        for (int side = 0; side < 2 * grid_axes(&problem); side++) {
            if (grid_wall(&problem, side / 2, side % 2)) {
                grid_assert_within(&problem, "the fault at a wall",
                                   mirror_fault(&problem, side, &walls.faces[side], u) / size,
                                   1e-14);
            }
        }
        grid_assert_within(&problem, "the residual", equation_fault(&problem, f, u) / size, 2e-14);
        grid_assert_within(&problem, "the change without ghosts",
                           distance_without_ghosts(&problem, walls.faces, f, u) / size, 1e-14);
        free(walls.values);
        free(f);
        free(u);
    }
}

static void each_source_of_a_stack_has_its_own_face_on_any_threads(void **state) {
    (void)state;
    enum { COUNT_OF_SOURCES = 3 };
    const grid_problem problem = {"oe eo oo", {30, 29, 28}, {1, 2, 3}, .order = 4, .ghosts = 1};
    const int64_t doubles = grid_doubles(&problem);
    random_state random = {6};
    grid_walls walls = {0};
    while (walls.faces[LGF_Y_LOW].axes != 3) {
        free(walls.values);
        walls = grid_random_walls(&problem, COUNT_OF_SOURCES, &random);
    }
    double *f = grid_random(&problem, &random);
    double *one = grid_array(&problem);
    double *all = calloc(COUNT_OF_SOURCES * (size_t)doubles, sizeof *all);
    lgf_solver *solver = grid_solver(&problem, 2, LGF_PLANNING_QUICK);
    assert_ok(lgf_solver_apply_walls(solver, COUNT_OF_SOURCES, f, (ptrdiff_t[]){0, 812, 28, 1}, all,
                                     NULL, walls.faces));

    for (int source = 0; source < COUNT_OF_SOURCES; source++) {
        lgf_face faces[LGF_SIDES];
        for (int side = 0; side < LGF_SIDES; side++) {
            const lgf_face *face = &walls.faces[side];
            faces[side] = *face;
            if (face->axes == 3) {
                faces[side] = (lgf_face){face->values + source * face->shape[1] * face->shape[2], 2,
                                         .shape = {face->shape[1], face->shape[2]}};
            }
        }
        assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, one, NULL, faces));
        assert_memory_equal(one, all + source * doubles, (size_t)doubles * sizeof *one);
    }

    lgf_solver_destroy(solver);
    free(walls.values);
    free(f);
    free(one);
    free(all);
}

static void a_given_value_holds_the_corner_nodes(void **state) {
    (void)state;
    const grid_problem problem = {"oo oo", {4, 5, 1}, {1, 1, 1}, .on_nodes = true};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double u[4][5] = {0};
    const lgf_face faces[LGF_SIDES] = {
        [LGF_X_HIGH] = {.values = &(double){1.5}}, [LGF_Y_HIGH] = {.values = &(double){-2}}};
    assert_ok(lgf_solver_apply_walls(solver, 1, *u, NULL, *u, NULL, faces));
    assert_memory_equal(u[3], ((double[]){1.5, 1.5, 1.5, 1.5, -2}), sizeof u[3]);
    assert_near(u[0][4], -2, 0);
    assert_near(u[0][0], 0, 0);
    lgf_solver_destroy(solver);
}

/* ---- The mean ---- */

static void the_fluxes_count_in_the_mean(void **state) {
    (void)state;
    for (int variant = 0; variant < 32; variant++) {
        const grid_problem problem = {"ee pp",
                                      {9, 4, 1},
                                      {0.25, 1, 1},
                                      .order = 2 + 2 * (variant % 4),
                                      .on_nodes = variant / 4 % 2,
                                      .removes_mean = variant / 8 % 2,
                                      .route = variant / 16 ? "padding" : "auto"};
        const double width = 0.25 * (9 - problem.on_nodes);
        double f[36];
        double u[36];
        for (size_t i = 0; i < COUNT(f); i++) {
            f[i] = 3;
        }
        lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
        const lgf_face balanced[LGF_SIDES] = {[LGF_X_HIGH] = {.values = &(double){-3 * width}}};
        assert_ok(lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, balanced));
        /* u = -3 x^2 / 2 + a constant. */
        const double first = problem.on_nodes ? 0 : 0.125;
        assert_near(u[32] - u[0], -1.5 * (pow(first + 2, 2) - first * first), 1e-13);
        const lgf_face short_of_it[LGF_SIDES] = {[LGF_X_HIGH] = {.values = &(double){-2 * width}}};
        const lgf_status status = lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL, short_of_it);
        grid_assert_refusal(
            status, problem.removes_mean ? LGF_OK : LGF_INACCURATE,
            problem.removes_mean ? "" : "fluxes through the walls, has a mean of size 1,");
        assert_near(u[32] - u[0], -(pow(first + 2, 2) - first * first), 1e-13);
        lgf_solver_destroy(solver);
    }
}

/* ---- Refusals ---- */

static void bad_values_are_refused_by_name(void **state) {
    (void)state;
    static const double values[8] = {1, 2, 3, 4, 5, 6, 7, NAN};
    static const struct {
        grid_problem problem;
        lgf_side side;
        lgf_face face;
        const char *words;
    } cases[] = {
        {{"o- pp", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_X_HIGH,
         {.values = values},
         "x-high has wall values, but it is open"},
        {{"o- pp", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_Y_LOW,
         {.values = values},
         "y-low has wall values, but it is periodic"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_Z_LOW,
         {.values = values},
         "only two axes"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_X_LOW,
         {values, 1, .shape = {3}},
         "x-low have the shape (3), but that face of f has (4)"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_Y_HIGH,
         {values, 2, .shape = {1, 3}},
         "(1, 3), but that face of f has (2, 3)"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_X_LOW,
         {values, 2, .shape = {2, 4}},
         "x-low must all be finite"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}},
         LGF_X_LOW,
         {NULL, 1, .shape = {4}},
         "x-low are NULL"},
        {{"oo ee", {3, 4, 1}, .spacing = {1, 1, 1}}, LGF_X_LOW, {values, .axes = 7}, "have 7 axes"},
        {{"o- ee", {3, 4, 1}, {1, 1, 1}, .order = 8},
         LGF_X_LOW,
         {.values = values},
         "at least 4 nodes"},
        {{"oo ee", {1, 4, 1}, {1, 1, 1}, .on_nodes = true},
         LGF_X_LOW,
         {.values = values},
         "at least 2 nodes"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        lgf_solver *solver = grid_solver(&cases[i].problem, 1, LGF_PLANNING_QUICK);
        lgf_face faces[LGF_SIDES] = {0};
        faces[cases[i].side] = cases[i].face;
        const double f[24] = {1, 1, 1, 1, 1, 1};
        double u[24] = {0};
        grid_assert_refusal(lgf_solver_apply_walls(solver, 2, f, NULL, u, NULL, faces), LGF_INVALID,
                            cases[i].words);
        assert_memory_equal(u, (double[24]){0}, sizeof u);
        lgf_solver_destroy(solver);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_multilinear_u_is_exact_up_to_the_corner_ghosts),
        cmocka_unit_test(u_meets_the_equation_and_the_walls),
        cmocka_unit_test(each_source_of_a_stack_has_its_own_face_on_any_threads),
        cmocka_unit_test(a_given_value_holds_the_corner_nodes),
        cmocka_unit_test(the_fluxes_count_in_the_mean),
        cmocka_unit_test(bad_values_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
