#include "support/grid.h"

#include "support/check.h"

#include <stdlib.h>

const grid_problem grid_routes[] = {
    {LGF_DOMAIN_2D, false, {301, 203, 1}, {1, 2, 1}, 0},
    {LGF_DOMAIN_2D, false, {203, 301, 1}, {1, 2, 1}, 1},
    {LGF_DOMAIN_3D, false, {33, 30, 41}, {1, 1, 1}, 0.1},
    {LGF_DOMAIN_3D_PERIODIC, true, {31, 60, 18}, {1, 1, 1}, 0},  /* a plane for each thread */
    {LGF_DOMAIN_3D_PERIODIC, false, {201, 90, 3}, {1, 1, 1}, 0}, /* planes that threads share */
    {LGF_DOMAIN_3D_PERIODIC, false, {5, 5, 1009}, {1, 1, 1}, 3}, /* FFTW would use Rader */
    {LGF_DOMAIN_2D, false, {1, 270000, 1}, {1, 1, 1}, 1},        /* FFTW would use buffers */
};

const size_t grid_route_count = COUNT(grid_routes);

int64_t grid_nodes(const grid_problem *problem) {
    return problem->shape[0] * problem->shape[1] * problem->shape[2];
}

double *grid_array(const grid_problem *problem) {
    double *array = calloc((size_t)grid_nodes(problem), sizeof *array);
    assert_non_null(array);
    return array;
}

double *grid_random(const grid_problem *problem, random_state *random) {
    double *array = grid_array(problem);
    for (int64_t i = 0; i < grid_nodes(problem); i++) {
        array[i] = random_uniform(random, -1, 1);
    }
    return array;
}

lgf_solver *grid_solver(const grid_problem *problem, int32_t threads, int32_t planning) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = threads;
    options.planning = planning;
    options.spectral = problem->spectral;
    lgf_solver *solver = NULL;
    assert_ok(lgf_solver_create(&solver, problem->domain, problem->shape, problem->spacing,
                                problem->screening, &options));
    return solver;
}
