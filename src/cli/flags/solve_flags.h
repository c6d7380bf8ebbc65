/* The flags of lgf-solve and lgf-solve-mpi, and the grid that they describe. */
#ifndef CLI_SOLVE_FLAGS_H
#define CLI_SOLVE_FLAGS_H

#include "cli/flags/common.h"
#include "cli/flags/wall_flags.h"
#include "io/array_file.h"

typedef struct solve_request {
    lgf_grid grid; /* its shape and its type come with solve_fit */
    lgf_options options;
    bool stacked;
    bool explains;
    bool diffuses;
    double time;       /* of that diffusion */
    wall_values walls; /* solve_fit loads them; release them with wall_values_free */
    array_source source;
    common_flags common;
    flag flags[FLAGS_MAX];

    /* As the flags give them. */
    real_list spacing;
    text_list boundary;
    int64_t ghosts;
    int stencil;
    int order;
    bool periodic;
    bool removes_mean;
    bool spectral;
} solve_request;

/* Gives the command its flags, and reads the command line. */
exit_status solve_parse(command *command, solve_request *request, int argc, char **argv);

/* Completes the grid from the shape and the type of f, reads any wall values, and gives u its own
 * shape and type, with no values.
 */
exit_status solve_fit(solve_request *request, const array *f, array *u);

/* With --explain, says on standard error what the solver chose. */
void solve_explain(const solve_request *request, const lgf_solver *solver);

/* Solves or diffuses as often as --time asks, and keeps the best time. f is the block of the grid
 * that starts at the node `first`.
 */
lgf_status solve_timed(const solve_request *request, lgf_solver *solver, const int64_t *first,
                       const array *f, const array *u, stopwatch *watch);

/* Whether u may take the place of f in memory. */
static inline bool solve_in_place(const solve_request *request) {
    return request->ghosts == 0 && request->common.repeats <= 1;
}

#endif
