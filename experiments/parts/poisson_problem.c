#include "experiments/parts/poisson_problem.h"

#include "experiments/support/require.h"

#include <stdlib.h>

static phi_factor gaussian(double rate, double x) {
    const double value = exp(-rate * x * x);
    return (phi_factor){value, (4 * rate * rate * x * x - 2 * rate) * value};
}

/* 1 / (2 - cos z) */
static phi_factor wave(double z) {
    const double value = 1 / (2 - cos(z));
    return (phi_factor){value, (2 * sin(z) * sin(z) * value - cos(z)) * value * value};
}

poisson_problem poisson_create(int64_t aspect, int64_t refinement) {
    const double dy = 1 / (16 * (double)refinement);
    poisson_problem problem = {
        {32 * aspect * refinement + 1, 128 * refinement + 1, 16 * refinement},
        {dy / (double)aspect, dy, 2 * M_PI * dy},
        {NULL}};
    for (int axis = 0; axis < 3; axis++) {
        problem.factors[axis] = allocate((size_t)problem.shape[axis], sizeof(phi_factor));
        for (int64_t i = 0; i < problem.shape[axis]; i++) {
            const double offset = (double)i * problem.spacing[axis];
            problem.factors[axis][i] = axis == 0   ? gaussian(64, offset - 1)
                                       : axis == 1 ? gaussian(4, offset - 4)
                                                   : wave(offset);
        }
    }
    return problem;
}

void poisson_free(poisson_problem *problem) {
    for (int axis = 0; axis < 3; axis++) {
        free(problem->factors[axis]);
    }
}

/* f = -Laplacian phi */
static void fill_source(const poisson_problem *problem, double *field) {
#pragma omp parallel for
    for (int64_t i = 0; i < problem->shape[0]; i++) {
        for (int64_t j = 0; j < problem->shape[1]; j++) {
            const phi_factor x = problem->factors[0][i];
            const phi_factor y = problem->factors[1][j];
            double *line = field + (i * problem->shape[1] + j) * problem->shape[2];
            for (int64_t k = 0; k < problem->shape[2]; k++) {
                const phi_factor z = problem->factors[2][k];
                line[k] = -(x.curvature * y.value + x.value * y.curvature) * z.value -
                          x.value * y.value * z.curvature;
            }
        }
    }
}

static worst_entry worst_in_slab(const poisson_problem *problem, const double *field, int64_t i) {
    worst_entry worst = {0};
    field += i * problem->shape[1] * problem->shape[2];
    for (int64_t j = 0; j < problem->shape[1]; j++) {
        const double plane = problem->factors[0][i].value * problem->factors[1][j].value;
        for (int64_t k = 0; k < problem->shape[2]; k++) {
            worst_entry_note(&worst, *field++, plane * problem->factors[2][k].value);
        }
    }
    return worst;
}

/* The slabs are compared in order, so that a tie does not depend on the threads. */
static worst_entry find_worst(const poisson_problem *problem, const double *field) {
    worst_entry *slabs = allocate((size_t)problem->shape[0], sizeof *slabs);
#pragma omp parallel for
    for (int64_t i = 0; i < problem->shape[0]; i++) {
        slabs[i] = worst_in_slab(problem, field, i);
    }
    worst_entry worst = {0};
    for (int64_t i = 0; i < problem->shape[0]; i++) {
        worst_entry_note(&worst, slabs[i].value, slabs[i].reference);
    }
    free(slabs);
    return worst;
}

worst_entry poisson_by_solver(const poisson_problem *problem) {
    double *field = allocate((size_t)(problem->shape[0] * problem->shape[1] * problem->shape[2]),
                             sizeof *field);
    fill_source(problem, field);
    lgf_solver *solver = NULL;
    require_ok(lgf_solver_create(&solver, LGF_DOMAIN_3D_PERIODIC, problem->shape, problem->spacing,
                                 0, NULL));
    require_ok(lgf_solver_solve(solver, field, field));
    lgf_solver_destroy(solver);
    const worst_entry worst = find_worst(problem, field);
    free(field);
    return worst;
}
