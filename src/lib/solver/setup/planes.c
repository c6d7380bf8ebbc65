/* The stages and kernels of the planes that a rank works on. */
#include "lib/solver/solver_costs.h"

#include "lib/solver/setup/spectrum.h"
#include "lib/solver/solver.h"

/* The number of the plane that solver->planes[place] holds, or -1 past the last. */
static int64_t plane_at(const lgf_decomposition *decomposition, int64_t place) {
    if (place >= decomposition->rounds * decomposition->batch) {
        return -1;
    }
    const lgf_range batch =
        lgf_rank_planes(decomposition, decomposition->rank, place / decomposition->batch);
    return place % decomposition->batch < lgf_length(batch)
               ? batch.first + place % decomposition->batch
               : -1;
}

/* How many kernel tables a plane needs besides those of the plane before it, whose two c^2 are
 * `before`. Planes that are slices of one 3D kernel all have the same c^2, and so use one table.
 */
static int new_tables(const lgf_plane_sizes *plane, const double complex *before) {
    if (!plane->has_table ||
        (before && before[0] == plane->c_squared[0] && before[1] == plane->c_squared[1])) {
        return 0;
    }
    return plane->c_squared[0] == plane->c_squared[1] ? 1 : 2;
}

static int64_t doubles_of(const lgf_view *view) {
    return lgf_box_entries(&view->box) * view->parts;
}

lgf_plane_needs lgf_planes_count(const lgf_solver *solver, bool in_full) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    lgf_plane_sizes plane = lgf_layout_plane(&solver->layout, 0);
    const lgf_spectrum widest = lgf_spectrum_sized(decomposition, &plane, 0);
    lgf_plane_needs needs = {0};
    for (int axis = 0; axis < solver->layout.problem.axes; axis++) {
        needs.buffer_length = lgf_max(needs.buffer_length, widest.stage[axis].buffer_length);
        needs.buffer_length =
            lgf_max(needs.buffer_length, plane.has_table ? widest.cosine[axis].buffer_length : 0);
    }
    for (int64_t place = 0; in_full && plane.has_table && plane_at(decomposition, place) >= 0;
         place++) {
        const double complex before[] = {plane.c_squared[0], plane.c_squared[1]};
        plane = lgf_layout_plane(&solver->layout, plane_at(decomposition, place));
        for (int channel = 0; channel < new_tables(&plane, place ? before : NULL); channel++) {
            const lgf_spectrum spectrum = lgf_spectrum_sized(decomposition, &plane, channel);
            const lgf_view view = lgf_spectrum_view(&spectrum, NULL);
            needs.tables++;
            needs.spectra += doubles_of(&view);
        }
    }
    return needs;
}

static lgf_status find_stages(lgf_solver *solver) {
    lgf_status status = lgf_stage_find(&solver->cache, &solver->layout.first, &solver->first);
    for (int64_t place = 0; status == LGF_OK && plane_at(&solver->decomposition, place) >= 0;
         place++) {
        const lgf_plane_sizes sized =
            lgf_layout_plane(&solver->layout, plane_at(&solver->decomposition, place));
        lgf_plane *plane = &solver->planes[place];
        *plane = (lgf_plane){.c_squared = {sized.c_squared[0], sized.c_squared[1]}};
        for (int axis = 0; axis < 2 && status == LGF_OK; axis++) {
            status = lgf_stage_find(&solver->cache, &sized.stage[axis], &plane->stage[axis]);
        }
    }
    return status;
}

/* Gives plane number `index` its spectrum: one table for each channel, or its slice of the 3D one.
 */
static void point_at_tables(const lgf_solver *solver, int64_t index, const lgf_view *tables,
                            lgf_plane *plane) {
    for (int channel = 0; channel < 2; channel++) {
        const lgf_view *table = &tables[channel];
        plane->spectrum[channel] = table->start + (table->parts == 2 ? channel : 0);
        if (!solver->layout.has_modes) {
            const int64_t wavenumber = lgf_stage_wavenumber(solver->first, index, channel);
            plane->spectrum[channel] +=
                (lgf_stage_frequency(solver->first, wavenumber) - table->box.range[2].first) *
                table->stride[2];
        }
    }
    plane->first = tables->box.range[1].first;
    plane->stride = tables->stride[1];
}

static lgf_status build_tables(lgf_solver *solver, lgf_team team) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    double *next = solver->spectra;
    lgf_view tables[2] = {0};
    for (int64_t place = 0; plane_at(decomposition, place) >= 0; place++) {
        const lgf_plane_sizes sized =
            lgf_layout_plane(&solver->layout, plane_at(decomposition, place));
        if (!sized.has_table) {
            break;
        }
        lgf_plane *plane = &solver->planes[place];
        for (int channel = 0; channel < new_tables(&sized, place ? plane[-1].c_squared : NULL);
             channel++) {
            const lgf_spectrum spectrum = lgf_spectrum_sized(decomposition, &sized, channel);
            tables[1] = tables[channel] = lgf_spectrum_view(&spectrum, next);
            const lgf_status status = lgf_spectrum_build(&spectrum, team, &solver->cache, next);
            if (status != LGF_OK) {
                return status;
            }
            next += doubles_of(&tables[channel]);
        }
        point_at_tables(solver, plane_at(decomposition, place), tables, plane);
    }
    return LGF_OK;
}

/* The multiple of f that is added to u directly, and left out of the kernel at the origin. The
 * transforms' rounding is in proportion to what goes through them, and the stencil magnifies it
 * most at high frequencies, where u is nearly a multiple of f. So this halves the residual of a
 * rough f. It is 0 where padded lines are swept, and where u has nodes that f lacks. A closed grid
 * does without it, and saves reading f again.
 */
static double choose_local_part(const lgf_solver *solver) {
    const lgf_layout *layout = &solver->layout;
    const lgf_problem *problem = &layout->problem;
    const lgf_operator *op = layout->op;
    const lgf_box source = lgf_layout_box(layout, false);
    const lgf_box result = lgf_layout_box(layout, true);
    const bool has_tables = lgf_layout_plane(layout, lgf_layout_planes(layout) - 1).has_table;
    const bool may_sweep =
        lgf_operator_sweeps(op, &problem->axis[0], problem->c_squared + problem->axis[0].coupling);
    const bool is_possible =
        layout->uses_james ? lgf_james_has_local_part(&solver->james) : has_tables || !may_sweep;
    if (!op->local_part || !lgf_axis_is_open(&problem->axis[0]) || !is_possible ||
        lgf_box_entries(&source) != lgf_box_entries(&result)) {
        return 0;
    }
    return op->local_part(problem);
}

lgf_status lgf_planes_build(lgf_solver *solver, const lgf_plane_needs *needs) {
    const lgf_status status =
        lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL, find_stages(solver));
    if (status != LGF_OK) {
        return status;
    }
    solver->local_part = choose_local_part(solver);
    if (solver->layout.uses_james) {
        return lgf_ranks_agree(
            &solver->decomposition, LGF_SCOPE_ALL,
            lgf_james_build(&solver->james, &solver->cache, solver->team.workers));
    }
    lgf_team team = solver->team;
    if (needs->spectra < needs->tables * SOLVER_THREAD_NODES) {
        team.size = 1;
    }
    return lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL, build_tables(solver, team));
}
