#include "lib/solver/passes/separable.h"

#include "lib/base/cost.h"
#include "lib/base/memory.h"
#include "lib/solver/passes/axis_pass.h"
#include "lib/solver/transform/spectral_tail.h"

#include <stdlib.h>
#include <string.h>

struct lgf_separable {
    lgf_axis_kernel kernels[LGF_AXES_MAX];
    lgf_stage_cache cache;
    lgf_worker *workers; /* one for each of the solver's, with scratch of the size needed here */
    double *pencils[2];  /* across ranks, the field takes turns in these */
    lgf_complex *memory;
};

/* ---- Pencils ---- */

/* Which pencil each rank holds at some point of the work. A level is an axis in the order of the
 * caller's arrays, and the passes run from the last level to the first. */
typedef struct pencil_layout {
    const lgf_decomposition *decomposition;
    int level; /* the pencils are whole along this one */
    int done;  /* the first level whose pass has been made */
} pencil_layout;

/* The nodes that a field has: those of u along the axes that are done, and of f along the rest. */
static lgf_box nodes_at(const lgf_layout *layout, int done) {
    const lgf_box result = lgf_layout_box(layout, true);
    lgf_box box = lgf_layout_box(layout, false);
    for (int level = done; level < LGF_AXES_MAX; level++) {
        box.range[layout->axis_order[level]] = result.range[layout->axis_order[level]];
    }
    return box;
}

/* The slower of the other two axes is cut first, so slabs of the caller's first axis move least. */
static lgf_box pencil_of(const void *context, int rank) {
    const pencil_layout *pencils = context;
    const lgf_layout *layout = pencils->decomposition->layout;
    lgf_box box = lgf_layout_box(layout, true);
    lgf_range *slower = &box.range[layout->axis_order[pencils->level == 0 ? 1 : 0]];
    lgf_range *faster = &box.range[layout->axis_order[pencils->level == 2 ? 1 : 2]];
    lgf_decomposition cut = *pencils->decomposition;
    cut.groups = (int)lgf_min(cut.ranks, lgf_length(*slower));
    const lgf_position position = lgf_rank_position(&cut, rank);
    *slower = lgf_range_part(*slower, position.group, cut.groups);
    *faster = lgf_range_part(*faster, position.member, position.members);
    const lgf_box nodes = nodes_at(layout, pencils->done);
    return lgf_box_overlap(&box, &nodes);
}

/* Whether the pencils of a level are those of the level before: slabs, which are whole along both.
 */
static bool keeps_pencils(const lgf_decomposition *decomposition, int level) {
    const lgf_box result = lgf_layout_box(decomposition->layout, true);
    return level == 1 &&
           decomposition->ranks <= lgf_length(result.range[decomposition->layout->axis_order[0]]);
}

/* ---- The work space ---- */

/* An open axis is padded for a kernel that never dies out, so that one stage serves all times. */
static lgf_stage size_stage(const lgf_layout *layout, int index) {
    const lgf_axis *axis = &layout->problem.axis[index];
    const int64_t distance = lgf_max(lgf_axis_farthest(axis, layout->ghosts),
                                     lgf_axis_has_tail(axis) ? LGF_TAIL_PERIOD_MIN / 2 : 0);
    const int64_t period = axis->wall[0] || axis->wall[1] ? 2 * lgf_dft_friendly(distance)
                                                          : lgf_dft_friendly(2 * distance);
    return lgf_stage_sized(axis, LGF_PACKING_COMPLEX, layout->ghosts, period);
}

static lgf_status build(lgf_separable *made, const lgf_solver *solver) {
    const lgf_layout *layout = &solver->layout;
    const int workers = (int)lgf_max(solver->team.size, solver->stack_threads);
    lgf_stage stages[LGF_AXES_MAX];
    int64_t scratch = 0;
    int64_t pencil = 0;
    int64_t multiplier = 0;
    for (int level = LGF_AXES_MAX - layout->problem.axes; level < LGF_AXES_MAX; level++) {
        const int axis = layout->axis_order[level];
        const lgf_box box = pencil_of(&(pencil_layout){&solver->decomposition, level, 0},
                                      solver->decomposition.rank);
        const int64_t entries = lgf_box_entries(&box);
        stages[axis] = size_stage(layout, axis);
        scratch = lgf_max(
            scratch, lgf_axis_pass_room(&stages[axis],
                                        lgf_max(entries / lgf_length(stages[axis].result), 1)));
        pencil = lgf_max(pencil, lgf_ceil_div(entries * lgf_value_parts(&layout->problem), 2));
        multiplier = lgf_max(multiplier, lgf_ceil_div(stages[axis].wavenumbers, 2));
    }
    pencil = solver->decomposition.network ? pencil : 0;
    const int64_t entries = workers * scratch + 2 * pencil + LGF_AXES_MAX * multiplier;
    lgf_status status = lgf_check_cost((lgf_cost){0, (double)entries * sizeof(lgf_complex)},
                                       "diffusion", "use a smaller grid");
    if (status != LGF_OK) {
        return status;
    }
    made->workers = lgf_allocate((size_t)workers, sizeof *made->workers);
    made->memory = lgf_allocate((size_t)entries, sizeof *made->memory);
    if (!made->workers || !made->memory) {
        return LGF_NO_MEMORY;
    }
    /* A filter reads a little past its data. Zeros there keep it from meeting subnormal numbers,
     * which are slow. */
    memset(made->memory, 0, (size_t)(workers * scratch) * sizeof *made->memory);
    lgf_complex *next = made->memory;
    for (int i = 0; i < workers; i++, next += scratch) {
        made->workers[i].scratch = next;
    }
    for (int i = 0; i < 2; i++, next += pencil) {
        made->pencils[i] = (double *)next;
    }
    made->cache = (lgf_stage_cache){.options = &layout->problem.options, .buffers = made->memory};
    for (int level = LGF_AXES_MAX - layout->problem.axes; level < LGF_AXES_MAX && status == LGF_OK;
         level++, next += multiplier) {
        const int axis = layout->axis_order[level];
        made->kernels[axis].multiplier = (double *)next;
        status = lgf_stage_find(&made->cache, &stages[axis], &made->kernels[axis].stage);
    }
    return status;
}

lgf_status lgf_separable_reserve(lgf_solver *solver) {
    if (solver->separable) {
        return LGF_OK;
    }
    lgf_separable *made = lgf_allocate(1, sizeof *made);
    if (made) {
        memset(made, 0, sizeof *made);
    }
    const lgf_status status = lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL,
                                              made ? build(made, solver) : LGF_NO_MEMORY);
    if (status == LGF_OK) {
        solver->separable = made;
    } else {
        lgf_separable_destroy(made);
    }
    return status;
}

void lgf_separable_destroy(lgf_separable *separable) {
    if (separable) {
        lgf_stage_cache_release(&separable->cache);
        free(separable->workers);
        free(separable->memory);
        free(separable);
    }
}

/* ---- Applying an operator ---- */

/* A filter's rounding is in proportion to f. If the kernel spans an axis with an odd wall several
 * times, its images cancel, and u is much smaller than that. */
static bool is_filtered(const lgf_operator *op, const lgf_stage *stage) {
    enum { SPANS_MAX = 4 };
    const double reach = op->reach(op, &stage->axis, 0);
    return op->filter && reach <= LGF_FILTER_RADIUS_MAX &&
           (stage->odd_walls == 0 || reach < SPANS_MAX * (double)stage->axis.length);
}

/* Divides a multiplier by a power of two near its largest value, and returns the exponent. */
static int normalise(double *multiplier, int64_t count) {
    double largest = 0;
    for (int64_t k = 0; k < count; k++) {
        largest = fmax(largest, fabs(multiplier[k]));
    }
    const int exponent = largest > 0 ? ilogb(largest) : 0;
    for (int64_t k = 0; k < count && exponent != 0; k++) {
        multiplier[k] = ldexp(multiplier[k], -exponent);
    }
    return exponent;
}

/* The multiplier of each axis is scaled to be near 1 at its slowest mode, so that nothing
 * underflows between the passes. The factor returned undoes that. */
lgf_scale lgf_separable_prepare(const lgf_solver *solver, const lgf_operator *op) {
    const lgf_problem *problem = &solver->layout.problem;
    double eigenvalues = 0;
    int exponent = 0;
    for (int axis = 0; axis < problem->axes; axis++) {
        lgf_axis_kernel *kernel = &solver->separable->kernels[axis];
        const lgf_stage *stage = kernel->stage;
        if (is_filtered(op, stage)) {
            kernel->radius = op->filter(op, &stage->axis, kernel->weights);
            lgf_axis_kernel_find_halo(kernel);
            continue;
        }
        const double least = lgf_axis_is_open(&stage->axis) ? 0 : stage->symbols[0];
        kernel->radius = -1;
        op->multiplier(op, stage, -least, kernel->multiplier, NULL);
        eigenvalues += least;
        exponent += normalise(kernel->multiplier, stage->wavenumbers);
    }
    lgf_scale factor = op->common_factor(op, problem, eigenvalues);
    factor.exponent += exponent;
    return factor;
}

void lgf_separable_apply(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain) {
    const lgf_separable *separable = solver->separable;
    const lgf_layout *layout = &solver->layout;
    const lgf_decomposition *decomposition = &solver->decomposition;
    lgf_network *network = decomposition->network;
    team.workers = separable->workers + (team.workers - solver->team.workers);
    pencil_layout held = {0};
    lgf_distributed field = {lgf_source_block, decomposition, *f};
    lgf_view array = *u;
    int turn = 0;
    for (int level = LGF_AXES_MAX - 1; level >= LGF_AXES_MAX - layout->problem.axes; level--) {
        if (network && !keeps_pencils(decomposition, level)) {
            const pencil_layout next = {decomposition, level, level + 1};
            const lgf_box whole =
                pencil_of(&(pencil_layout){decomposition, level, 0}, decomposition->rank);
            const lgf_box nodes = pencil_of(&next, decomposition->rank);
            array = lgf_view_packed(separable->pencils[turn++ % 2], &whole, u->parts,
                                    layout->axis_order);
            const lgf_distributed moved = {pencil_of, &next, lgf_view_part(&array, &nodes)};
            network->exchange(network, LGF_SCOPE_ALL, &field, &moved, layout->axis_order);
            field.view = moved.view;
        }
        const int axis = layout->axis_order[level];
        const lgf_box nodes = nodes_at(layout, level);
        const lgf_axis_pass pass = {
            &separable->kernels[axis],   axis,       level == LGF_AXES_MAX - 1 ? gain : 1,
            layout->problem.options.isa, field.view, lgf_view_part(&array, &nodes)};
        lgf_axis_pass_run(team, &pass);
        held = (pencil_layout){decomposition, level, level};
        field = (lgf_distributed){pencil_of, &held, pass.to};
    }
    if (network) {
        network->exchange(network, LGF_SCOPE_ALL, &field,
                          &(lgf_distributed){lgf_result_block, decomposition, *u},
                          layout->axis_order);
    }
    lgf_layout_clear_odd_walls(layout, u);
}
