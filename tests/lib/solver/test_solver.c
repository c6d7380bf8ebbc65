/* The solver's values on the grids of lgf_solver_create: against the stencil, direct sums over the
 * kernel, and a known solution. */
#include "lib/base/fftw.h"
#include "support/check.h"
#include "support/grid.h"

#include <stdlib.h>

/* Of the stencil's largest term. A period with a prime factor past 7 costs twice the transforms. */
#define RESIDUAL (6 * DBL_EPSILON)
#define CHIRP_RESIDUAL (2 * RESIDUAL)

/* Of the sum of |kernel * f|, which the kernel's own error of 1e-14 allows. */
#define DIRECT_SUM 1e-14

static const grid_problem problems[] = {
    {"-- --", {1, 1, 1}, {1, 1, 1}, .screening = 0.5},
    {"-- --", {1, 300, 1}, {1, 1, 1}, .screening = 0},
    {"-- --", {301, 1, 1}, {0.5, 1, 1}, .screening = 0.7},
    {"-- --", {3, 3, 1}, {2, 1, 1}, .screening = 0},
    {"-- --", {1019, 1019, 1}, {0.01, 0.01, 1}, .screening = 0},
    {"-- --", {2048, 16, 1}, {1, 2, 1}, .screening = 0.005},
    {"-- --", {16, 2048, 1}, {1, 2, 1}, .screening = 0.1},
    {"-- --", {129, 257, 1}, {3, 1, 1}, .screening = 1},      /* swept */
    {"-- --", {400, 90, 1}, {0.01, 1, 1}, .screening = 1},    /* too slow a decay to sweep */
    {"-- --", {70, 50, 1}, {1e-4, 1, 1}, .screening = 1e-30}, /* the limits */
    {"-- --", {70, 50, 1}, {1e4, 1, 1}, .screening = 0},
    {"-- --", {70, 50, 1}, {1, 1, 1}, .screening = 1e6},
    {"-- --", {3, 40000, 1}, {1, 1, 1}, .screening = 1e-4}, /* split transforms */
    {"-- --", {70001, 3, 1}, {1, 1, 1}, .screening = 0.3},
    {"-- -- --", {1, 1, 1}, {1, 1, 1}, .screening = 0},
    {"-- -- --", {33, 20, 47}, {1, 0.7, 1.3}, .screening = 0},
    {"-- -- --", {60, 50, 5}, {1, 1, 0.5}, .screening = 1.5},
    {"-- -- --", {9, 41, 64}, {1, 1, 2}, .screening = 1}, /* dies out along the third axis */
    {"-- -- pp", {20, 31, 1}, {1, 1, 1}, .screening = 0},
    {"-- -- pp", {21, 70, 2}, {1, 1, 1}, .screening = 0},
    {"-- -- pp", {65, 129, 16}, {0.25, 1, 1.5}, .screening = 0},
    {"-- -- pp", {30, 45, 37}, {1, 2, 3}, .screening = 0.01}, /* a prime period */
    {"-- -- pp", {3, 4, 1009}, {1, 1, 1}, .screening = 0},
    {"-- -- pp", {5, 6, 8}, {1, 1, 1e-4}, .screening = 1e6}, /* modes past the limit of c */
    {"-- -- pp", {30, 45, 12}, {1, 2, 3}, .screening = 0, .spectral = true},
    {"-- -- pp", {17, 40, 11}, {1, 1, 1}, .screening = 0.2, .spectral = true},
    {"-- --", {301, 280, 1}, {1, 1, 1}, .route = "padding"},
    {"-- --", {1, 1, 1}, {1, 1, 1}, .screening = 0.5, .route = "james"},
    {"-- --", {70, 50, 1}, {1e-4, 1, 1}, .screening = 1e-30, .route = "james"},
    {"-- --", {70, 50, 1}, {1e4, 1, 1}, .route = "james"},
    {"-- --", {70, 50, 1}, {1, 1, 1}, .screening = 1e6, .route = "james"},
    {"-- -- --", {53, 48, 41}, {1, 0.7, 1.3}, .route = "james"},
    {"-- -- pp", {30, 45, 12}, {1, 2, 3}, .spectral = true, .route = "james"},
    {"-- -- pp", {5, 6, 8}, {1, 1, 1e-4}, .screening = 1e6, .route = "james"},
};

static bool has_third_axis(const grid_problem *problem) {
    return grid_axes(problem) == 3;
}

static double coupling(const grid_problem *problem, int axis) {
    return axis < 2 || has_third_axis(problem)
               ? pow(problem->spacing[1] / problem->spacing[axis], 2)
               : 0;
}

static double diagonal(const grid_problem *problem) {
    return pow(problem->screening * problem->spacing[1], 2) +
           2 * (coupling(problem, 0) + 1 + coupling(problem, 2));
}

/* The stencil times dy^2, with u zero outside the array. Says whether it stayed inside. */
static bool apply_stencil(const grid_problem *problem, const double *u, int64_t entry,
                          long double *result) {
    bool inside = true;
    int64_t stride = 1;
    *result = powl(problem->screening * problem->spacing[1], 2) * u[entry];
    for (int axis = has_third_axis(problem) ? 2 : 1; axis >= 0; axis--) {
        const int64_t length = problem->shape[axis];
        const int64_t index = entry / stride % length;
        const bool wraps = grid_is_periodic(problem, axis);
        for (int step = -1; step <= 1; step += 2) {
            const int64_t next = wraps ? (index + step + length) % length : index + step;
            const bool exists = next >= 0 && next < length;
            const long double neighbour = exists ? u[entry + (next - index) * stride] : 0;
            *result += coupling(problem, axis) * (u[entry] - neighbour);
            inside = inside && exists;
        }
        stride *= length;
    }
    return inside;
}

static double largest_magnitude(const double *array, int64_t count) {
    double largest = 0;
    for (int64_t i = 0; i < count; i++) {
        assert_true(isfinite(array[i]));
        largest = fmax(largest, fabs(array[i]));
    }
    return largest;
}

static void check_stencil(const grid_problem *problem, const double *f, const double *u) {
    const double area = pow(problem->spacing[1], 2);
    double worst = 0;
    for (int64_t entry = 0; entry < grid_nodes(problem); entry++) {
        long double result = 0;
        if (apply_stencil(problem, u, entry, &result)) {
            worst = fmax(worst, fabs((double)(result - (long double)area * f[entry])));
        }
    }
    const bool chirps =
        grid_is_periodic(problem, 2) && lgf_fftw_size(problem->shape[2]) != problem->shape[2];
    assert_at_most(worst, (chirps ? CHIRP_RESIDUAL : RESIDUAL) * diagonal(problem) *
                              largest_magnitude(u, grid_nodes(problem)));
}

/* The kernel at every distance within the grid, packed like the grid. */
static double *make_kernel(const grid_problem *problem) {
    const int64_t *shape = problem->shape;
    const lgf_range ranges[] = {{0, shape[0] - 1}, {0, shape[1] - 1}, {0, shape[2] - 1}};
    const double c = problem->screening * problem->spacing[1];
    const double alpha = fmin(fmax(coupling(problem, 0), LGF_ALPHA_MIN), LGF_ALPHA_MAX);
    double *kernel = grid_array(problem);
    lgf_options options = LGF_OPTIONS_INIT;
    options.spectral = problem->spectral;
    options.difference = c == 0 && !has_third_axis(problem);
    assert_ok(has_third_axis(problem)
                  ? lgf_table_3d(c, alpha, coupling(problem, 2),
                                 grid_is_periodic(problem, 2) ? shape[2] : 0, ranges[0], ranges[1],
                                 ranges[2], kernel, NULL, NULL, &options)
                  : lgf_table(c, alpha, ranges[0], ranges[1], kernel, NULL, NULL, &options));
    return kernel;
}

/* The largest value, or at c = 0 what the error of B - B(0,0) is relative to. */
static double kernel_scale(const grid_problem *problem, const double *kernel) {
    const double largest = largest_magnitude(kernel, grid_nodes(problem));
    return problem->screening > 0 ? largest
                                  : fmax(largest, fmax(1, 1 / sqrt(coupling(problem, 0))));
}

static void check_direct_sum(const grid_problem *problem, const double *kernel, double scale,
                             const double *f, const double *u, const int64_t *at) {
    const int64_t *shape = problem->shape;
    long double sum = 0;
    double magnitudes = 0;
    for (int64_t i = 0; i < shape[0]; i++) {
        for (int64_t j = 0; j < shape[1]; j++) {
            const double *line =
                kernel + (llabs(i - at[0]) * shape[1] + llabs(j - at[1])) * shape[2];
            for (int64_t k = 0; k < shape[2]; k++) {
                const long double term = (long double)line[llabs(k - at[2])] * *f++;
                sum += term;
                magnitudes += fabs((double)term);
            }
        }
    }
    const double area = pow(problem->spacing[1], 2);
    assert_near(u[(at[0] * shape[1] + at[1]) * shape[2] + at[2]], (double)(area * sum),
                DIRECT_SUM * area * fmax(magnitudes, scale));
}

/* Every corner, and a random node of an edge. */
static void check_edges(const grid_problem *problem, const double *kernel, const double *f,
                        const double *u, random_state *random) {
    const int64_t *shape = problem->shape;
    const double scale = kernel_scale(problem, kernel);
    for (int corner = 0; corner < (has_third_axis(problem) ? 8 : 4); corner++) {
        int64_t at[3];
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = (corner >> axis & 1) * (shape[axis] - 1);
        }
        check_direct_sum(problem, kernel, scale, f, u, at);
        at[corner % 3] = random_integer(random, 0, shape[corner % 3] - 1);
        check_direct_sum(problem, kernel, scale, f, u, at);
    }
}

/* A source in one corner gives the kernel at every node. */
static void check_point_source(const grid_problem *problem, const double *kernel,
                               lgf_solver *solver) {
    double *u = grid_array(problem);
    u[0] = pow(problem->spacing[1], -2);
    assert_ok(lgf_solver_solve(solver, u, u));
    for (int64_t entry = 0; entry < grid_nodes(problem); entry++) {
        u[entry] -= kernel[entry];
    }
    assert_at_most(largest_magnitude(u, grid_nodes(problem)),
                   DIRECT_SUM * kernel_scale(problem, kernel));
    free(u);
}

/* Stencil(v) for a rough v has next to no low frequencies, so its solution, which is v, is small
 * beside the kernel. Any rounding that scales with the kernel shows here. */
static void check_rough_source(const grid_problem *problem, lgf_solver *solver, double *v) {
    double *f = grid_array(problem);
    long double result = 0;
    for (int64_t entry = 0; entry < grid_nodes(problem); entry++) {
        v[entry] = apply_stencil(problem, v, entry, &result) ? v[entry] : 0;
    }
    for (int64_t entry = 0; entry < grid_nodes(problem); entry++) {
        apply_stencil(problem, v, entry, &result);
        f[entry] = (double)result;
    }
    assert_ok(lgf_solver_solve(solver, f, v));
    check_stencil(problem, f, v);
    free(f);
}

static void check_problem(const grid_problem *problem, random_state *random) {
    lgf_solver *solver = grid_solver(problem, 0, LGF_PLANNING_QUICK);
    double *f = grid_random(problem, random);
    double *u = grid_array(problem);
    assert_ok(lgf_solver_solve(solver, f, u));
    double *kernel = make_kernel(problem);
    check_edges(problem, kernel, f, u, random);
    check_point_source(problem, kernel, solver);
    free(kernel);
    if (!problem->spectral) {
        check_stencil(problem, f, u);
        check_rough_source(problem, solver, f);
    }
    lgf_solver_destroy(solver);
    free(f);
    free(u);
}

static void chosen_problems(void **state) {
    (void)state;
    random_state random = {1};
    for (size_t i = 0; i < COUNT(problems); i++) {
        check_problem(&problems[i], &random);
    }
}

static void random_problems(void **state) {
    (void)state;
    static const grid_problem domains[] = {
        {"-- --", .shape[2] = 1}, {.sides = "-- -- --"}, {.sides = "-- -- pp"}};
    random_state random = {2};
    for (int trial = 0; trial < 150; trial++) {
        grid_problem problem = domains[trial % 3];
        const double stretch = trial % 2 ? 3 : 100;
        for (int axis = 0; axis < (has_third_axis(&problem) ? 3 : 2); axis++) {
            problem.shape[axis] =
                (int64_t)random_log_uniform(&random, 1, has_third_axis(&problem) ? 40 : 300);
            problem.spacing[axis] = random_log_uniform(&random, 1 / stretch, stretch);
        }
        problem.screening = trial % 5 ? random_log_uniform(&random, 1e-3, 30) : 0;
        problem.spectral = grid_is_periodic(&problem, 2) && trial % 4 == 0;
        problem.route = trial / 6 % 2 ? "james" : "padding";
        check_problem(&problem, &random);
    }
}

/* The largest error for phi = exp(-64 x^2 - 4 y^2) / (2 - cos z) on [-1,1] x [-4,4] x [0, 2 pi). */
static double error_against_phi(int64_t q) {
    const grid_problem problem = {"-- -- pp",
                                  {32 * q + 1, 128 * q + 1, 16 * q},
                                  {0.0625 / (double)q, 0.0625 / (double)q, M_PI / 8 / (double)q},
                                  .screening = 0};
    double *phi = grid_array(&problem);
    double *u = grid_array(&problem);
    for (int64_t entry = 0; entry < grid_nodes(&problem); entry++) {
        const lldiv_t line = lldiv(entry, problem.shape[2]);
        const lldiv_t place = lldiv(line.quot, problem.shape[1]);
        const double x = -1 + (double)place.quot * problem.spacing[0];
        const double y = -4 + (double)place.rem * problem.spacing[1];
        const double z = (double)line.rem * problem.spacing[2];
        const double g = 1 / (2 - cos(z));
        phi[entry] = exp(-64 * x * x - 4 * y * y) * g;
        u[entry] = phi[entry] *
                   (136 - 16384 * x * x - 64 * y * y + g * cos(z) - 2 * g * g * sin(z) * sin(z));
    }
    lgf_solver *solver = grid_solver(&problem, 0, LGF_PLANNING_QUICK);
    assert_ok(lgf_solver_solve(solver, u, u));
    for (int64_t entry = 0; entry < grid_nodes(&problem); entry++) {
        u[entry] -= phi[entry];
    }
    const double error = largest_magnitude(u, grid_nodes(&problem));
    lgf_solver_destroy(solver);
    free(phi);
    free(u);
    return error;
}

static void converges_at_second_order(void **state) {
    (void)state;
    assert_near(log2(error_against_phi(1) / error_against_phi(2)), 2, 0.15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chosen_problems),
        cmocka_unit_test(random_problems),
        cmocka_unit_test(converges_at_second_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
