/* What the solver should give, by routes that share nothing with it. Arrays are packed. */
#ifndef TESTS_MIRRORS_H
#define TESTS_MIRRORS_H

#include "support/grid.h"

/* Mirrors f at every wall, and solves on a periodic box by FFTW. Past an open side the box has
 * `gap` more nodes. A singular problem loses the mean of f. The caller frees the result. */
double *mirrors_solve(const grid_problem *problem, const double *f, int64_t gap);

/* exp(time (Laplacian - screening^2)) f on the same box. */
double *mirrors_diffuse(const grid_problem *problem, const double *f, int64_t gap, double time);

/* Gaussian elimination in long double, for a few nodes with no open side, ghost or spectral axis.
 */
double *mirrors_solve_densely(const grid_problem *problem, const double *f);

/* The largest |stencil(u) - f| over the nodes whose stencil u holds, ghosts and mirror images
 * included, in roundings of the stencil's largest term. */
double mirrors_residual(const grid_problem *problem, const double *f, const double *u);

/* The largest difference, over the largest magnitude in `expected`, or over 1 if that is 0. */
double mirrors_distance(const double *values, const double *expected, int64_t count);

#endif
