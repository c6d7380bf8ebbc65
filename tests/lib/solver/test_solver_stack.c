/* The caller's arrays: stacks, strides, ghost cells, and a source whose mean is not 0. */
#include "support/check.h"
#include "support/grid.h"

#include <stdlib.h>
#include <string.h>

enum { SOURCES = 3 };

/* A stack within a larger array, whose axes lie in any order and direction, with gaps. */
typedef struct scattered {
    double *memory;
    int64_t doubles;
    double *start;
    int axes;
    int64_t parts;
    int64_t lengths[4];
    ptrdiff_t strides[4];
} scattered;

static scattered scatter(const grid_problem *problem, int ghosts, random_state *random) {
    scattered array = {.axes = 1 + grid_axes(problem),
                       .parts = problem->is_complex ? 2 : 1,
                       .lengths = {SOURCES, 1, 1, 1}};
    int order[4] = {0};
    for (int i = 1; i < array.axes; i++) {
        array.lengths[i] = problem->shape[i - 1] + 2 * (int64_t)ghosts;
        const int64_t other = random_integer(random, 0, i);
        order[i] = order[other];
        order[other] = i;
    }
    ptrdiff_t stride = random_integer(random, 1, 2);
    ptrdiff_t offset = 0;
    for (int i = 0; i < array.axes; i++) {
        const bool reverses = random_integer(random, 0, 3) == 0;
        array.strides[order[i]] = reverses ? -stride : stride;
        offset += reverses ? stride * (array.lengths[order[i]] - 1) : 0;
        stride *= array.lengths[order[i]] + random_integer(random, 0, 2);
    }
    array.doubles = stride * array.parts;
    array.memory = malloc((size_t)array.doubles * sizeof(double));
    assert_non_null(array.memory);
    for (int64_t i = 0; i < array.doubles; i++) {
        array.memory[i] = NAN;
    }
    array.start = array.memory + offset * array.parts;
    return array;
}

/* Where a double of the packed stack lies. */
static double *find(const scattered *array, int64_t packed) {
    double *at = array->start + packed % array->parts;
    packed /= array->parts;
    for (int i = array->axes - 1; i >= 0; i--) {
        at += packed % array->lengths[i] * array->strides[i] * array->parts;
        packed /= array->lengths[i];
    }
    return at;
}

/* f as the inner nodes of u. */
static scattered inner_nodes(scattered array, int ghosts) {
    for (int i = 1; i < array.axes; i++) {
        array.lengths[i] -= 2 * (int64_t)ghosts;
        array.start += ghosts * array.strides[i] * array.parts;
    }
    array.memory = NULL;
    return array;
}

/* A scattered stack gives the bits of packed solves one by one, and nothing else is touched. */
static void check_stack(const grid_problem *problem, bool in_place, int32_t threads,
                        random_state *random) {
    lgf_solver *solver = grid_solver(problem, threads, LGF_PLANNING_QUICK);
    const scattered u = scatter(problem, problem->ghosts, random);
    const scattered f = in_place ? inner_nodes(u, problem->ghosts) : scatter(problem, 0, random);
    const int64_t given = grid_nodes(problem) * u.parts;
    double *expected[SOURCES];
    for (int source = 0; source < SOURCES; source++) {
        double *packed = grid_random(problem, random);
        for (int64_t i = 0; i < given; i++) {
            *find(&f, source * given + i) = packed[i] *= source == 1 ? 1e200 : 1;
        }
        expected[source] = grid_array(problem);
        assert_ok(lgf_solver_solve(solver, packed, expected[source]));
        free(packed);
    }
    assert_ok(lgf_solver_apply(solver, SOURCES, f.start, f.strides, u.start, u.strides));
    const int64_t doubles = grid_doubles(problem);
    int64_t wrong = -SOURCES * doubles;
    for (int64_t i = 0; i < u.doubles; i++) {
        wrong += !isnan(u.memory[i]);
    }
    for (int source = 0; source < SOURCES; source++) {
        for (int64_t i = 0; i < doubles; i++) {
            wrong = llabs(wrong) + (*find(&u, source * doubles + i) != expected[source][i]);
        }
        free(expected[source]);
    }
    grid_assert_within(problem, "the count of wrong entries", (double)wrong, 0);
    lgf_solver_destroy(solver);
    free(f.memory);
    free(u.memory);
}

static void stacks_and_strides_change_no_bit(void **state) {
    (void)state;
    random_state random = {1};
    for (int trial = 0; trial < 100; trial++) {
        const int kinds[] = {trial % GRID_AXIS_KINDS, trial / GRID_AXIS_KINDS,
                             (int)random_integer(&random, -5, GRID_AXIS_KINDS - 1)};
        grid_problem problem = grid_draw(&random, kinds);
        problem.screening = random_log_uniform(&random, 0.01, 10);
        check_stack(&problem, trial % 3 == 0, 1, &random);
    }
    for (size_t i = 0; i < grid_route_count; i++) {
        if (grid_nodes(&grid_routes[i]) < 40000) {
            check_stack(&grid_routes[i], i % 2, 2, &random);
        }
    }
}

static void a_bad_source_leaves_the_whole_stack_alone(void **state) {
    (void)state;
    static double f[SOURCES][100][100];
    const grid_problem problem = {"pp -e", {100, 100, 1}, .spacing = {1, 1, 1}};
    lgf_solver *solver = grid_solver(&problem, 2, LGF_PLANNING_QUICK);
    f[0][0][0] = 1;
    f[2][0][0] = f[1][5][7] = INFINITY;
    grid_assert_refusal(lgf_solver_apply(solver, SOURCES, **f, NULL, **f, NULL), LGF_INVALID,
                        "f[1, 5, 7] is inf");
    assert_near(f[0][0][0], 1, 0);
    assert_near(f[0][0][1], 0, 0);
    assert_ok(lgf_solver_apply(solver, 0, NULL, NULL, NULL, NULL));
    const ptrdiff_t turned[] = {10000, 1, 100};
    grid_assert_refusal(lgf_solver_apply(solver, 1, **f, NULL, **f, turned), LGF_INVALID,
                        "same place");
    grid_assert_refusal(lgf_solver_apply(solver, 1, **f, NULL, *f[1], (ptrdiff_t[]){0, 1, 0}),
                        LGF_INVALID, "u_strides[2] is 0");
    grid_assert_refusal(lgf_solver_apply(solver, SIZE_MAX, **f, NULL, **f, NULL), LGF_INVALID,
                        "too large");
    grid_assert_refusal(
        lgf_solver_apply(solver, 1, **f, (ptrdiff_t[]){0, PTRDIFF_MIN, 1}, *f[1], NULL),
        LGF_INVALID, "too large");
    lgf_solver_destroy(solver);
}

static void f_is_not_read_on_an_odd_wall(void **state) {
    (void)state;
    const grid_problem problem = {"oe -o", {3, 4, 1}, {1, 1, 1}, .on_nodes = true};
    lgf_solver *solver = grid_solver(&problem, 1, LGF_PLANNING_QUICK);
    double f[3][4] = {{NAN, NAN, NAN, NAN}, {1, 1, 1, NAN}, {1, 1, 1, NAN}};
    assert_ok(lgf_solver_solve(solver, *f, *f));
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++) {
            assert_true(i == 0 || j == 3 ? f[i][j] == 0 : f[i][j] > 0);
        }
    }
    lgf_solver_destroy(solver);
}

/* test_solver_sides.c has the values. A node on a wall counts half. */
static void a_mean_is_reported_unless_it_is_rounding(void **state) {
    (void)state;
    enum { ROWS = 90, COLUMNS = 101 };
    static double f[SOURCES][ROWS][COLUMNS];
    static double u[SOURCES][ROWS][COLUMNS];
    const grid_problem problem = {"pp ee", {ROWS, COLUMNS, 1}, {1, 1, 1}, .on_nodes = true};
    lgf_solver *solver = grid_solver(&problem, 2, LGF_PLANNING_QUICK);
    for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < COLUMNS; j++) {
            f[0][i][j] = f[1][i][j] = cos(2 * M_PI * j / (COLUMNS - 1)) * (1 + i);
        }
    }
    assert_ok(lgf_solver_apply(solver, SOURCES, **f, NULL, **u, NULL));
    f[2][3][0] = 2 * ROWS * (COLUMNS - 1);
    grid_assert_refusal(lgf_solver_apply(solver, SOURCES, **f, NULL, **u, NULL), LGF_INACCURATE,
                        "f[2] has a mean of size 1,");
    f[1][3][3] += 1e-7;
    grid_assert_refusal(lgf_solver_apply(solver, SOURCES, **f, NULL, **u, NULL), LGF_INACCURATE,
                        "f[1] has a mean");
    lgf_solver_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stacks_and_strides_change_no_bit),
        cmocka_unit_test(a_bad_source_leaves_the_whole_stack_alone),
        cmocka_unit_test(f_is_not_read_on_an_odd_wall),
        cmocka_unit_test(a_mean_is_reported_unless_it_is_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
