#include "support/grid.h"

#include "support/check.h"

#include <stdlib.h>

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
