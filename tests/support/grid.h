/* Problems for the solver, and arrays that fit them. */
#ifndef TESTS_GRID_H
#define TESTS_GRID_H

#include "harness/random.h"

#include <lgf.h>
#include <stdbool.h>

typedef struct grid_problem {
    lgf_domain domain;
    bool spectral;
    int64_t shape[3]; /* the last is 1 in 2D */
    double spacing[3];
    double screening;
} grid_problem;

/* One problem for each route through the solver. */
extern const grid_problem grid_routes[];
extern const size_t grid_route_count;

int64_t grid_nodes(const grid_problem *problem);

/* Zeros, or uniform numbers in [-1, 1). The caller frees them. */
double *grid_array(const grid_problem *problem);
double *grid_random(const grid_problem *problem, random_state *random);

/* Fails the test unless the solver can be made. */
lgf_solver *grid_solver(const grid_problem *problem, int32_t threads, int32_t planning);

#endif
