/* Any u that a double can hold keeps its digits. A change of units by powers of two is exact, so an
 * extreme problem must give the bits of an ordinary one. */
#include "support/check.h"
#include "support/grid.h"

#include <stdlib.h>
#include <string.h>

typedef enum scaled_call { SOLVE, SOLVE_WITH_WALLS, DIFFUSE } scaled_call;

static void scale(double *values, int64_t count, int exponent) {
    for (int64_t i = 0; i < count; i++) {
        values[i] = ldexp(values[i], exponent);
    }
}

/* Rounds the values as that scaling will, if it makes them subnormal. */
static void prepare(double *values, int64_t count, int exponent) {
    scale(values, count, exponent);
    scale(values, count, -exponent);
}

static lgf_status run(const grid_problem *problem, scaled_call call, double time,
                      const grid_walls *walls, const double *f, double *u) {
    lgf_solver *solver = grid_solver(problem, 1, LGF_PLANNING_QUICK);
    const lgf_status status = call == DIFFUSE
                                  ? lgf_solver_diffuse(solver, time, 1, f, NULL, u, NULL)
                                  : lgf_solver_apply_walls(solver, 1, f, NULL, u, NULL,
                                                           call == SOLVE ? NULL : walls->faces);
    lgf_solver_destroy(solver);
    return status;
}

static int clamp(int exponent, int low, int high) {
    return exponent < low ? low : exponent > high ? high : exponent;
}

/* Lengths grow by 2^length and u by 2^result. Returns whether u was within the range of a double.
 */
static bool check_units(grid_problem problem, scaled_call call, int length, int result,
                        random_state *random) {
    const int64_t count = grid_doubles(&problem);
    const int source = call == DIFFUSE ? result : result - 2 * length;
    const double time = random_log_uniform(random, 0.1, 100);
    const grid_walls walls = grid_random_walls(&problem, 1, random);
    double *f = grid_random(&problem, random);
    double *expected = grid_array(&problem);
    double *u = grid_array(&problem);
    int exponents[LGF_SIDES];
    /* What would overflow is 0 instead, so that the rest of the data decides the scale. */
    prepare(f, count, source < DBL_MAX_EXP ? source : INT16_MIN);
    for (int side = 0; side < LGF_SIDES; side++) {
        exponents[side] = result - (grid_wall(&problem, side / 2, side % 2) > 0 ? length : 0);
        prepare(walls.values + side * count, count,
                exponents[side] < DBL_MAX_EXP ? exponents[side] : INT16_MIN);
    }
    const lgf_status ordinary = run(&problem, call, time, &walls, f, expected);
    scale(f, count, source);
    scale(expected, count, result);
    for (int side = 0; side < LGF_SIDES; side++) {
        scale(walls.values + side * count, count, exponents[side]);
    }
    scale(problem.spacing, 3, length);
    scale(&problem.screening, 1, -length);
    scale(&problem.imaginary, 1, -2 * length);
    const lgf_status status = run(&problem, call, ldexp(time, 2 * length), &walls, f, u);
    double largest = 0;
    double error = 0;
    for (int64_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(expected[i]));
        error = fmax(error, isfinite(u[i]) ? fabs(u[i] - expected[i]) : INFINITY);
    }
    if (isinf(largest)) {
        grid_assert_refusal(status, LGF_INVALID, "overflows");
    } else {
        assert_status(status, ordinary);
        /* Diffusion applies its gain at another step. */
        grid_assert_within(&problem, "the change with the units", error,
                           call == DIFFUSE ? 1e-14 * largest + DBL_TRUE_MIN : 0);
    }
    free(walls.values);
    free(f);
    free(expected);
    free(u);
    return isfinite(largest) && largest > 0;
}

static void extreme_units_change_no_digit(void **state) {
    (void)state;
    enum { TRIALS = 900 };
    random_state random = {1};
    int held = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        grid_problem problem = grid_draw_any(&random, trial % 5 ? 2 : 3);
        const scaled_call call = (scaled_call)(trial % 3);
        problem.spacing[0] *= random_log_uniform(&random, 1e-3, 1e3);
        problem.screening =
            trial % 4 ? random_log_uniform(&random, 1e-28, call == DIFFUSE ? 1 : 1e5) : 0;
        problem.imaginary = problem.is_complex ? problem.screening * problem.screening : 0;
        /* A good part of the trials lie at the very ends of the ranges. */
        const int length = clamp((int)random_integer(&random, -400, 400), -320, 320);
        int result = clamp((int)random_integer(&random, -1300, 1300), -1060, 1023);
        result = call == SOLVE ? clamp(result, 2 * length - 1070, 2 * length + 1023) : result;
        held += check_units(problem, call, length, result, &random);
    }
    assert_true(held > TRIALS / 2 && held < TRIALS);
}

static void a_uniform_f_gives_f_over_the_squared_screening(void **state) {
    (void)state;
    static const double cases[][3] = {{1e-300, 1e-3, 1e-12}, {1e300, 1, 1e5}, {1.7e308, 1, 1e6}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const grid_problem problem = {
            "pp pp", {2, 2, 1}, {cases[i][2], cases[i][2], 1}, .screening = cases[i][1]};
        double f[] = {cases[i][0], cases[i][0], cases[i][0], cases[i][0]};
        assert_ok(run(&problem, SOLVE, 0, NULL, f, f));
        assert_relative(f[3], cases[i][0] / cases[i][1] / cases[i][1], 4 * DBL_EPSILON);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(extreme_units_change_no_digit),
        cmocka_unit_test(a_uniform_f_gives_f_over_the_squared_screening),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
