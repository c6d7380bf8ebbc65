/* What the solver should give, by routes that share nothing with it. Arrays are packed. */
#ifndef TESTS_MIRRORS_H
#define TESTS_MIRRORS_H

#include "support/grid.h"

#include <complex.h>

/* Mirrors f at every wall, and solves on a periodic box by FFTW. Past an open side the box has
 * `gap` more nodes. A singular problem loses the mean of f. The caller frees the result. */
double *mirrors_solve(const grid_problem *problem, const double *f, int64_t gap);

/* exp(time (Laplacian - screening^2)) f on the same box. */
double *mirrors_diffuse(const grid_problem *problem, const double *f, int64_t gap, double time);

/* The period of a closed axis with its mirror images. It is 0 with an open side. */
int64_t mirrors_period(const grid_problem *problem, int axis);

/* A kernel at the distances from 0 on: up to half the period of a closed axis, and on an open one
 * up to the farthest mirror source. */
typedef struct mirrors_kernel {
    int64_t extent[3];
    double complex *values;
} mirrors_kernel;

/* One of zeros, for the caller to fill and free. */
mirrors_kernel mirrors_kernel_for(const grid_problem *problem);

/* How far u is from the direct sum of G f over f and its mirror images, over the largest sum of
 * |G f|. */
double mirrors_sum_error(const grid_problem *problem, const mirrors_kernel *kernel, const double *f,
                         const double *u);

/* Gaussian elimination in long double, for a few nodes with no open side, ghost or spectral axis.
 */
double *mirrors_solve_densely(const grid_problem *problem, const double *f);

/* The largest |stencil(u) - f| over the nodes whose stencil u holds, ghosts and mirror images
 * included, in roundings of the stencil's largest term. */
double mirrors_residual(const grid_problem *problem, const double *f, const double *u);

/* The largest difference, over the largest magnitude in `expected`, or over 1 if that is 0. */
double mirrors_distance(const double *values, const double *expected, int64_t count);

#endif
