/* The paper's method: a transform in z, and for each mode a 2D convolution with B from Algorithm 1.
 * The problem is even along every axis. So one octant is enough, and each transform is a DCT-I,
 * whose period of twice the box leaves room for the open boundary. */
#include "experiments/parts/poisson_problem.h"
#include "experiments/parts/printed_rule.h"
#include "experiments/support/require.h"

#include <fftw3.h>
#include <stdlib.h>

static double wave(const poisson_problem *problem, int64_t mode, int64_t l) {
    return cos(2 * M_PI * (double)(mode * l) / (double)problem->shape[2]);
}

static void transform(double *plane, table_shape shape) {
    fftw_plan plan = fftw_plan_r2r_2d((int)shape.n, (int)shape.m, plane, plane, FFTW_REDFT00,
                                      FFTW_REDFT00, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

/* The factor along x or y, from the middle of the box outwards, and 0 outside it. */
static phi_factor from_middle(const poisson_problem *problem, int axis, int64_t offset) {
    const int64_t middle = problem->shape[axis] / 2;
    return offset <= middle ? problem->factors[axis][middle + offset] : (phi_factor){0, 0};
}

/* f = -(curved Z + flat Z''), with both planes transformed. */
typedef struct source_planes {
    double *curved;
    double *flat;
} source_planes;

static source_planes source_of(const poisson_problem *problem, table_shape shape) {
    const source_planes source = {table_allocate(shape), table_allocate(shape)};
    for (int64_t i = 0; i < shape.n * shape.m; i++) {
        const phi_factor x = from_middle(problem, 0, i / shape.m);
        const phi_factor y = from_middle(problem, 1, i % shape.m);
        source.curved[i] = x.curvature * y.value + x.value * y.curvature;
        source.flat[i] = x.value * y.value;
    }
    transform(source.curved, shape);
    transform(source.flat, shape);
    return source;
}

/* The paper gives no algorithm for the mode without screening, so that kernel is the library's. */
static double *kernel_of(const poisson_problem *problem, int64_t mode, table_shape shape) {
    const double *spacing = problem->spacing;
    const double alpha = pow(spacing[1] / spacing[0], 2);
    const double kappa = spacing[1] / spacing[2] * sqrt(2 - 2 * wave(problem, mode, 1));
    return mode == 0 ? setup_window(&(setup){"heat", 0, alpha, .difference = true}, shape)
                     : printed_algorithm(kappa, alpha, shape);
}

/* The coefficient of cos(mode z) in the solution. */
static double *solve_mode(const poisson_problem *problem, source_planes source, int64_t mode,
                          table_shape shape) {
    const int64_t period = problem->shape[2];
    phi_factor z = {0, 0};
    for (int64_t l = 0; l < period; l++) {
        z.value += problem->factors[2][l].value * wave(problem, mode, l);
        z.curvature += problem->factors[2][l].curvature * wave(problem, mode, l);
    }
    const double mirrors = mode == 0 || 2 * mode == period ? 1 : 2;
    const double scale = mirrors * pow(problem->spacing[1], 2) /
                         (double)(4 * (shape.n - 1) * (shape.m - 1) * period);
    double *plane = kernel_of(problem, mode, shape);
    transform(plane, shape);
    for (int64_t i = 0; i < shape.n * shape.m; i++) {
        plane[i] *= -scale * (source.curved[i] * z.value + source.flat[i] * z.curvature);
    }
    transform(plane, shape);
    return plane;
}

worst_entry poisson_by_modes(const poisson_problem *problem) {
    const table_shape shape = {problem->shape[0], problem->shape[1]};
    const table_shape quarter = {shape.n / 2 + 1, shape.m / 2 + 1};
    const int64_t modes = problem->shape[2] / 2 + 1;
    const source_planes source = source_of(problem, shape);
    double **planes = allocate((size_t)modes, sizeof *planes);
    double *waves = table_allocate((table_shape){modes, modes});
    /* The library's lock guards FFTW's planner for every caller. */
#pragma omp parallel for schedule(dynamic)
    for (int64_t mode = 0; mode < modes; mode++) {
        planes[mode] = solve_mode(problem, source, mode, shape);
        for (int64_t l = 0; l < modes; l++) {
            waves[l * modes + mode] = wave(problem, mode, l);
        }
    }
    worst_entry worst = {0};
    for (int64_t i = 0; i < quarter.n * quarter.m; i++) {
        const int64_t n = i / quarter.m;
        const int64_t m = i % quarter.m;
        const double flat = from_middle(problem, 0, n).value * from_middle(problem, 1, m).value;
        for (int64_t l = 0; l < modes; l++) {
            double sum = 0;
            for (int64_t mode = 0; mode < modes; mode++) {
                sum += planes[mode][n * shape.m + m] * waves[l * modes + mode];
            }
            worst_entry_note(&worst, sum, flat * problem->factors[2][l].value);
        }
    }
    for (int64_t mode = 0; mode < modes; mode++) {
        free(planes[mode]);
    }
    free(waves);
    free(planes);
    free(source.curved);
    free(source.flat);
    return worst;
}
