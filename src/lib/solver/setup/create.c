/* Making and destroying a solver. */
#include "lib/base/memory.h"
#include "lib/solver/passes/separable.h"
#include "lib/solver/solver.h"

#include <stdlib.h>

static void do_nothing(const void *job, int64_t index, lgf_worker *worker) {
    (void)job, (void)index, (void)worker;
}

/* Every step that can fail on one rank alone ends in lgf_ranks_agree, so that no rank is left
 * waiting for one that has given up.
 */
static lgf_status build(lgf_solver *solver, const int64_t *first, const int64_t *shape) {
    lgf_decomposition *decomposition = &solver->decomposition;
    lgf_status status = lgf_ranks_read_blocks(decomposition, first, shape);
    if (status != LGF_OK) {
        return status;
    }
    lgf_ranks_arrange(decomposition);
    if (decomposition->network) {
        decomposition->network->divide(decomposition->network,
                                       lgf_rank_position(decomposition, decomposition->rank).group);
    }
    lgf_plane_needs needs;
    status = lgf_ranks_agree(decomposition, LGF_SCOPE_ALL, lgf_workspace_make(solver, &needs));
    status = status == LGF_OK ? lgf_planes_build(solver, &needs) : status;
    if (status == LGF_OK && solver->layout.is_small) {
        status = lgf_small_make(&solver->small, &solver->layout, &solver->cache);
    }
    if (status == LGF_OK) {
        /* OpenMP allocates when it first meets a team of some size. Let that be now, and not in a
         * solve. */
        lgf_team_run(solver->team, do_nothing, NULL, solver->team.size);
        solver->network.bytes = solver->network.messages = 0;
    }
    return status;
}

static void join_network(lgf_solver *solver) {
    lgf_network *network = solver->network.ranks > 1 ? &solver->network : NULL;
    solver->decomposition = (lgf_decomposition){.layout = &solver->layout,
                                                .network = network,
                                                .rank = network ? network->rank : 0,
                                                .ranks = network ? network->ranks : 1};
}

static void release(lgf_solver *solver) {
    if (solver->network.release) {
        solver->network.release(&solver->network);
    }
    lgf_stage_cache_release(&solver->cache);
    free(solver->decomposition.blocks);
    free(solver->team.workers);
    lgf_separable_destroy(solver->separable);
    free(solver->faces);
    free(solver->planes);
    free(solver->spectra);
    free(solver->james.tables);
    free(solver->small.memory);
    free(solver->memory);
}

lgf_status lgf_private_solver_create(lgf_solver **solver, const lgf_grid *grid,
                                     const lgf_options *options, const lgf_network *network,
                                     const int64_t *first, const int64_t *shape) {
    lgf_solver start = {.network = network ? *network : (lgf_network){0}};
    lgf_solver *made = NULL;
    join_network(&start);
    lgf_status status = LGF_OK;
    if (!solver) {
        status = LGF_FAIL(LGF_INVALID, "the place for the solver is NULL");
    } else if (network && (!first || !shape)) {
        *solver = NULL;
        status = LGF_FAIL(LGF_INVALID, "the block's %s is NULL", first ? "shape" : "first node");
    } else {
        *solver = NULL;
        status = lgf_layout_read(&start.layout, grid, options);
    }
    if (status == LGF_OK) {
        status = lgf_layout_choose_route(&start.layout, start.decomposition.ranks);
    }
    if (status == LGF_OK) {
        made = lgf_allocate(1, sizeof *made);
        status = made ? LGF_OK : LGF_NO_MEMORY;
    }
    status = lgf_ranks_agree(&start.decomposition, LGF_SCOPE_ALL, status);
    if (status != LGF_OK || !made) {
        release(&start);
        free(made);
        return status;
    }
    *made = start;
    join_network(made);
    status = build(made, first, shape);
    if (status == LGF_OK) {
        *solver = made;
    } else {
        lgf_solver_destroy(made);
    }
    return status;
}

lgf_status lgf_private_fail(lgf_status status, const char *message) {
    return LGF_FAIL(status, "%s", message);
}

lgf_status lgf_solver_create_on(lgf_solver **solver, const lgf_grid *grid,
                                const lgf_options *options) {
    return lgf_private_solver_create(solver, grid, options, NULL, NULL, NULL);
}

lgf_status lgf_solver_create(lgf_solver **solver, lgf_domain domain, const int64_t *shape,
                             const double *spacing, double screening, const lgf_options *options) {
    if (solver) {
        *solver = NULL;
    }
    if (domain != LGF_DOMAIN_2D && domain != LGF_DOMAIN_3D && domain != LGF_DOMAIN_3D_PERIODIC) {
        return LGF_FAIL(LGF_INVALID, "domain is %d, which is no lgf_domain", (int)domain);
    }
    if (!shape || !spacing) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", shape ? "spacing" : "shape");
    }
    lgf_grid grid = LGF_GRID_INIT;
    grid.axes = domain == LGF_DOMAIN_2D ? 2 : 3;
    grid.screening = screening;
    for (int axis = 0; axis < grid.axes; axis++) {
        grid.shape[axis] = shape[axis];
        grid.spacing[axis] = spacing[axis];
    }
    if (domain == LGF_DOMAIN_3D_PERIODIC) {
        grid.boundary[2][0] = grid.boundary[2][1] = LGF_BOUNDARY_PERIODIC;
    }
    return lgf_solver_create_on(solver, &grid, options);
}

void lgf_solver_destroy(lgf_solver *solver) {
    if (solver) {
        release(solver);
        free(solver);
    }
}
