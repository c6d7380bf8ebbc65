/* The paper's problem for the 3D solver: -Laplacian phi = f on [-1,1] x [-4,4] x [0,2 pi), periodic
 * in z, with phi = exp(-64 x^2 - 4 y^2) / (2 - cos z). */
#ifndef EXPERIMENTS_POISSON_PROBLEM_H
#define EXPERIMENTS_POISSON_PROBLEM_H

#include "experiments/support/measure.h"

/* One factor of phi at a node of its axis, and its second derivative. */
typedef struct phi_factor {
    double value;
    double curvature;
} phi_factor;

typedef struct poisson_problem {
    int64_t shape[3];
    double spacing[3];
    phi_factor *factors[3];
} poisson_problem;

/* dy / dx is `aspect`, and dy is 1 / (16 refinement). */
poisson_problem poisson_create(int64_t aspect, int64_t refinement);
void poisson_free(poisson_problem *problem);

/* The node that is farthest from phi, with the library's solver and with the paper's method. */
worst_entry poisson_by_solver(const poisson_problem *problem);
worst_entry poisson_by_modes(const poisson_problem *problem);

#endif
