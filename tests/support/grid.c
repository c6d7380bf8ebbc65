#include "support/grid.h"

#include "support/check.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const grid_problem grid_routes[] = {
    {"-- --", {301, 203, 1}, {1, 2, 1}, .route = "padding"},
    {"-- --", {203, 301, 1}, {1, 2, 1}, .screening = 1},
    {"-- -- --", {33, 30, 41}, {1, 1, 1}, .screening = 0.1, .route = "padding"},
    {"-- -- pp", {31, 60, 18}, {1, 1, 1}, .spectral = true},   /* a plane for each thread */
    {"-- -- pp", {201, 90, 3}, {1, 1, 1}, .route = "padding"}, /* planes that threads share */
    {"-- -- pp", {5, 5, 1009}, {1, 1, 1}, .screening = 3},     /* FFTW would use Rader */
    {"-- --", {1, 270000, 1}, {1, 1, 1}, .screening = 1},      /* FFTW would use buffers */
    {"pp pp o-", {30, 31, 32}, {1, 1, 1}, .ghosts = 1},        /* passes across the rows */
    {"eo -- -e", {25, 33, 37}, {1, 2, 1}, .order = 6, .on_nodes = true},
    {"oo ee pp", {34, 33, 32}, {1, 1, 3}, .order = 4},
    {"-e --", {150, 170, 1}, {1, 1, 1}, .imaginary = 0.01, .order = 8, .is_complex = true},
    {"-- eo", {2048, 3, 1}, {1, 900, 1}, .order = 4},
    {"-- --", {301, 103, 1}, {1, 2, 1}, .route = "james"}, /* threads share the one plane */
    {"-- -- --", {33, 30, 31}, {1, 1, 1}, .route = "james"},
    {"-- -- o-", {70, 90, 4}, {2, 1, 1}, .order = 4, .ghosts = 1, .route = "james"},
    {"-e ee --",
     {41, 12, 40},
     {1, 1, 1},
     .imaginary = 0.01,
     .on_nodes = true,
     .is_complex = true,
     .route = "james"},
    {"pp eo oo", {16, 11, 13}, {1, 2, 1}, .ghosts = 1, .on_nodes = true}, /* by matrices */
    {"oo ee", {50, 100, 1}, {1, 2, 1}, .order = 4, .on_nodes = true},     /* by plain sums */
    {"pp -- pp", {24, 40, 35}, {1, 1, 2}, .stencil = LGF_STENCIL_SPECTRAL},
    {"-- -- --", {33, 30, 35}, {1, 1, 2}, .stencil = LGF_STENCIL_SPECTRAL},
};

const size_t grid_route_count = COUNT(grid_routes);

grid_problem grid_draw(random_state *random, const int *kinds) {
    static const char *const pairs[GRID_AXIS_KINDS] = {"pp", "--", "-e", "-o", "e-",
                                                       "ee", "eo", "o-", "oe", "oo"};
    static const int64_t lengths[] = {1, 2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 23};
    grid_problem problem = {.shape = {1, 1, 1}, .spacing = {1, 1, 1}};
    for (size_t axis = 0; axis < 3 && kinds[axis] >= 0; axis++) {
        memcpy(problem.sides + 3 * axis, pairs[kinds[axis]], 2);
        problem.sides[3 * axis + 2] = axis < 2 && kinds[axis + 1] >= 0 ? ' ' : '\0';
        problem.shape[axis] = lengths[random_integer(random, 0, COUNT(lengths) - 1)];
        problem.spacing[axis] = random_uniform(random, 1, 2);
    }
    problem.order = random_integer(random, 0, 1) ? 2 : 2 * (int)random_integer(random, 2, 4);
    problem.ghosts = random_integer(random, 0, 1) ? 0 : (int)random_integer(random, 1, 5);
    problem.on_nodes = random_integer(random, 0, 1);
    problem.is_complex = random_integer(random, 0, 2) == 0;
    problem.spectral = strchr(problem.sides, 'p') && random_integer(random, 0, 4) == 0;
    problem.route =
        (problem.shape[0] + problem.shape[1] + problem.ghosts) % 2 ? "james" : "padding";
    /* Left to itself, the solver takes a small closed grid by fast diagonalisation. */
    if (!strchr(problem.sides, '-') && *problem.route == 'j') {
        problem.route = NULL;
    }
    return problem;
}

grid_problem grid_draw_any(random_state *random, int axes) {
    int kinds[3];
    for (int axis = 0; axis < 3; axis++) {
        kinds[axis] = axis < axes ? (int)random_integer(random, 0, GRID_AXIS_KINDS - 1) : -1;
    }
    return grid_draw(random, kinds);
}

int grid_axes(const grid_problem *problem) {
    return problem->sides[5] ? 3 : 2;
}

int grid_wall(const grid_problem *problem, int axis, int side) {
    const char letter = problem->sides[3 * axis + side];
    return (letter == 'e') - (letter == 'o');
}

bool grid_is_periodic(const grid_problem *problem, int axis) {
    return problem->sides[3 * (size_t)axis] == 'p';
}

bool grid_is_open(const grid_problem *problem, int axis) {
    return memchr(problem->sides + 3 * (size_t)axis, '-', 2);
}

bool grid_is_singular(const grid_problem *problem) {
    return problem->screening == 0 && problem->imaginary == 0 && !strpbrk(problem->sides, "-o");
}

int64_t grid_nodes(const grid_problem *problem) {
    return problem->shape[0] * problem->shape[1] * problem->shape[2];
}

int64_t grid_doubles(const grid_problem *problem) {
    int64_t doubles = problem->is_complex ? 2 : 1;
    for (int axis = 0; axis < grid_axes(problem); axis++) {
        doubles *= problem->shape[axis] + 2 * (int64_t)problem->ghosts;
    }
    return doubles;
}

double *grid_array(const grid_problem *problem) {
    double *array = calloc((size_t)grid_doubles(problem), sizeof *array);
    assert_non_null(array);
    return array;
}

double *grid_random(const grid_problem *problem, random_state *random) {
    double *array = grid_array(problem);
    for (int64_t i = 0, count = grid_doubles(problem); i < count; i++) {
        array[i] = random_uniform(random, -1, 1);
    }
    return array;
}

grid_walls grid_random_walls(const grid_problem *problem, int64_t count, random_state *random) {
    const int axes = grid_axes(problem);
    const int64_t each = count * grid_doubles(problem);
    grid_walls walls = {.values = calloc((size_t)(LGF_SIDES * each), sizeof(double)),
                        .doubles = LGF_SIDES * each};
    assert_non_null(walls.values);
    for (int side = 0; side < 2 * axes; side++) {
        const int normal = side / 2;
        const int wall = grid_wall(problem, normal, side % 2);
        const int least =
            grid_is_open(problem, normal)
                ? (problem->order ? problem->order / 2 : 1) + (problem->on_nodes && wall < 0)
                : 1 + problem->on_nodes;
        const int64_t kind = random_integer(random, 0, 4);
        if (wall == 0 || problem->shape[normal] < least || kind == 0 ||
            problem->stencil != LGF_STENCIL_CENTRED) {
            continue;
        }
        lgf_face *face = &walls.faces[side];
        face->values = walls.values + side * each;
        if (kind == 4) {
            face->shape[face->axes++] = count;
        }
        for (int axis = 0; axis < axes && kind > 1; axis++) {
            if (axis != normal) {
                face->shape[face->axes++] = problem->shape[axis];
            }
        }
        for (int64_t i = 0; i < count * grid_nodes(problem) / problem->shape[normal] *
                                    (problem->is_complex ? 2 : 1);
             i++) {
            walls.values[side * each + i] = random_uniform(random, -1, 1);
        }
    }
    return walls;
}

lgf_grid grid_describe(const grid_problem *problem) {
    static const char letters[] = "-peo";
    lgf_grid grid = LGF_GRID_INIT;
    grid.axes = grid_axes(problem);
    grid.is_complex = problem->is_complex;
    grid.centring = problem->on_nodes ? LGF_CENTRING_NODE : LGF_CENTRING_CELL;
    grid.ghosts = problem->ghosts;
    grid.remove_mean = problem->removes_mean;
    if (problem->imaginary == 0) {
        grid.screening = problem->screening;
    } else {
        grid.screening_squared[0] = problem->screening * problem->screening;
        grid.screening_squared[1] = problem->imaginary;
    }
    for (int axis = 0; axis < grid.axes; axis++) {
        grid.shape[axis] = problem->shape[axis];
        grid.spacing[axis] = problem->spacing[axis];
        for (int side = 0; side < 2; side++) {
            grid.boundary[axis][side] =
                (int32_t)strcspn(letters, (char[]){problem->sides[3 * axis + side], 0});
        }
    }
    return grid;
}

lgf_options grid_options(const grid_problem *problem, int32_t threads) {
    lgf_options options = LGF_OPTIONS_INIT;
    setenv("LGF_ROUTE", problem->route ? problem->route : "auto", 1);
    options.threads = threads;
    options.spectral = problem->spectral;
    options.isa = problem->isa;
    options.order = problem->order;
    options.stencil = problem->stencil;
    return options;
}

lgf_solver *grid_solver(const grid_problem *problem, int32_t threads, int32_t planning) {
    const lgf_grid grid = grid_describe(problem);
    lgf_options options = grid_options(problem, threads);
    options.planning = planning;
    lgf_solver *solver = NULL;
    assert_ok(lgf_solver_create_on(&solver, &grid, &options));
    return solver;
}

void grid_assert_within(const grid_problem *problem, const char *what, double error, double limit) {
    if (!(error <= limit)) {
        const int64_t *shape = problem->shape;
        const double *spacing = problem->spacing;
        fail_msg(
            "%s is %.3g, over %.3g, for \"%s\", %" PRId64 " x %" PRId64 " x %" PRId64
            ", spacings %g %g %g, screening %g, imaginary %g, order %d, ghosts %d, on nodes %d, "
            "spectral %d, complex %d, route %s, stencil %d",
            what, error, limit, problem->sides, shape[0], shape[1], shape[2], spacing[0],
            spacing[1], spacing[2], problem->screening, problem->imaginary, problem->order,
            problem->ghosts, problem->on_nodes, problem->spectral, problem->is_complex,
            problem->route ? problem->route : "auto", (int)problem->stencil);
    }
}

void grid_assert_refusal(lgf_status status, lgf_status expected, const char *words) {
    assert_status(status, expected);
    if (!strstr(lgf_last_error(), words)) {
        fail_msg("'%s' lacks '%s'", lgf_last_error(), words);
    }
}
