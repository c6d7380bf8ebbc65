/* Figure 9: the order of the solver on a box that is unbounded in x and y, and periodic in z. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <math.h>
#include <stdlib.h>

static const int64_t aspects[] = {1, 2, 4}; /* dy / dx */
static const int64_t refinements[] = {1, 2, 4, 8};

/* The solution is about 1, and passes through six transforms. */
#define ROUNDING 2e-14

/* One factor of the solution at each node of its axis, and its second derivative. */
typedef struct factor {
    double value;
    double curvature;
} factor;

typedef struct study_grid {
    int64_t shape[3];
    double spacing[3];
    factor *factors[3];
} study_grid;

static factor gaussian(double rate, double x) {
    const double value = exp(-rate * x * x);
    return (factor){value, (4 * rate * rate * x * x - 2 * rate) * value};
}

/* 1 / (2 - cos z) */
static factor wave(double z) {
    const double value = 1 / (2 - cos(z));
    return (factor){value, (2 * sin(z) * sin(z) * value - cos(z)) * value * value};
}

/* phi = exp(-64 x^2 - 4 y^2) / (2 - cos z) on [-1,1] x [-4,4] x [0,2 pi). */
static study_grid make_grid(int64_t aspect, int64_t refinement) {
    const double dy = 1 / (16 * (double)refinement);
    study_grid grid = {{32 * aspect * refinement + 1, 128 * refinement + 1, 16 * refinement},
                       {dy / (double)aspect, dy, 2 * M_PI * dy},
                       {NULL}};
    for (int axis = 0; axis < 3; axis++) {
        grid.factors[axis] = allocate((size_t)grid.shape[axis], sizeof(factor));
        for (int64_t i = 0; i < grid.shape[axis]; i++) {
            const double offset = (double)i * grid.spacing[axis];
            grid.factors[axis][i] = axis == 0   ? gaussian(64, offset - 1)
                                    : axis == 1 ? gaussian(4, offset - 4)
                                                : wave(offset);
        }
    }
    return grid;
}

/* f = -Laplacian phi */
static void fill_source(const study_grid *grid, double *field) {
#pragma omp parallel for
    for (int64_t i = 0; i < grid->shape[0]; i++) {
        for (int64_t j = 0; j < grid->shape[1]; j++) {
            const factor x = grid->factors[0][i];
            const factor y = grid->factors[1][j];
            double *line = field + (i * grid->shape[1] + j) * grid->shape[2];
            for (int64_t k = 0; k < grid->shape[2]; k++) {
                const factor z = grid->factors[2][k];
                line[k] = -(x.curvature * y.value + x.value * y.curvature) * z.value -
                          x.value * y.value * z.curvature;
            }
        }
    }
}

static worst_entry find_worst(const study_grid *grid, const double *field) {
    worst_entry worst = {0};
    for (int64_t i = 0; i < grid->shape[0]; i++) {
        for (int64_t j = 0; j < grid->shape[1]; j++) {
            const double plane = grid->factors[0][i].value * grid->factors[1][j].value;
            for (int64_t k = 0; k < grid->shape[2]; k++) {
                worst_entry_note(&worst, *field++, plane * grid->factors[2][k].value);
            }
        }
    }
    return worst;
}

static worst_entry solve(const study_grid *grid) {
    double *field =
        allocate((size_t)(grid->shape[0] * grid->shape[1] * grid->shape[2]), sizeof *field);
    fill_source(grid, field);
    lgf_solver *solver = NULL;
    require_ok(
        lgf_solver_create(&solver, LGF_DOMAIN_3D_PERIODIC, grid->shape, grid->spacing, 0, NULL));
    require_ok(lgf_solver_solve(solver, field, field));
    lgf_solver_destroy(solver);
    const worst_entry worst = find_worst(grid, field);
    free(field);
    return worst;
}

/* The least-squares slope of ln(error) against ln(dy), over the first `count` refinements. */
static double fitted_order(const double *errors, size_t count) {
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        mean -= log((double)refinements[i]) / (double)count;
    }
    double covariance = 0;
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        const double offset = -log((double)refinements[i]) - mean;
        covariance += offset * log(errors[i]);
        variance += offset * offset;
    }
    return count > 1 ? covariance / variance : NAN;
}

static void compute(const run *run) {
    double errors[COUNT(aspects)][COUNT(refinements)];
    for (size_t level = 0; level < COUNT(refinements); level++) {
        for (size_t i = 0; i < COUNT(aspects); i++) {
            const study_grid grid = make_grid(aspects[i], refinements[level]);
            const worst_entry worst = solve(&grid);
            errors[i][level] = worst.error;
            SHEET_NUMBERS(run->data, aspects[i], grid.shape[0], grid.shape[1], grid.shape[2],
                          grid.spacing[1], fitted_order(errors[i], level + 1));
            sheet_absolute(run->data, worst.value, worst.reference, ROUNDING);
            for (int axis = 0; axis < 3; axis++) {
                free(grid.factors[axis]);
            }
        }
    }
}

static void judge(rows data, claims *claims) {
    const rows finest = where(data, "dy", smallest(data, "dy"));
    claims_add(claims,
               (claim){"fig09_order", "The 3D solver with a periodic axis is of second order", "2",
                       "for each Δy/Δx, the least-squares order over the four grids is within 0.1 "
                       "of 2.",
                       .verdict = reproduced_if(count_of(within(finest, "order", 1.9, 2.1)) ==
                                                COUNT(aspects))},
               "%.3f, %.3f and %.3f for Δy/Δx = 1, 2 and 4", number_at(finest, 0, "order"),
               number_at(finest, 1, "order"), number_at(finest, 2, "order"));
}

const experiment fig09_convergence = {
    .name = "fig09_convergence",
    .title = "Figure 9: convergence of the 3D solver",
    .caption = "The largest error against the exact solution φ = exp(−64x² − 4y²)/(2 − cos z) of "
               "−∇²φ = f on [−1,1] × [−4,4] × [0,2π), periodic in z, on grids of up to "
               "1025 × 1025 × 128 nodes. A row's `order` is fitted to its grid and the coarser "
               "ones.",
    .data_header = "aspect,nx,ny,nz,dy,order," WORST_COLUMNS,
    .run = compute,
    .judge = judge,
};
