/* The box of James's method: its sizes and stages, and the weights between its modes and faces. */
#include "lib/base/memory.h"
#include "lib/solver/james/coupling.h"

#include <string.h>

/* A mode with the angle theta along the other axes adds about coupling * theta^2 to the c^2 of its
 * line. phi is stored on the nodes of axis 0 if that lets the lines be swept from this angle on.
 * The lines below it then take twice the transforms that they would if phi were stored in modes. */
#define SWEPT_ANGLE 0.5

/* If sweeps apply from this angle on, so few lines of a 3D grid are transformed that the box need
 * not be widened to a length that suits FFTW. */
#define RARE_ANGLE 0.1

/* The box is widened by at most this ratio to reach one of the lengths that FFTW is quickest at.
 * Past it, a nearer and slower length costs less in time and memory. */
#define SPARE_MAX 1.1

bool lgf_james_applies(const lgf_layout *layout) {
    const lgf_axis *axis = &layout->problem.axis[1];
    const lgf_box source = lgf_layout_box(layout, false);
    return layout->op->inverts_stencil && axis->stencil.kind == LGF_STENCIL_CENTRED &&
           lgf_axis_is_open(axis) && lgf_box_entries(&source) > 0;
}

static int count_parities(const lgf_axis *axis) {
    return lgf_axis_is_open(axis) ? !axis->wall[0] + !axis->wall[1] : 0;
}

/* Whether the lines can be swept whose modes have at least this angle along the other axes. */
static bool sweeps_from(const lgf_layout *layout, double angle) {
    const lgf_problem *problem = &layout->problem;
    lgf_axis closed = problem->axis[0];
    closed.wall[0] = closed.wall[1] = -1;
    closed.on_nodes = false;
    double complex c_squared = problem->c_squared;
    for (int i = 1; i < problem->axes; i++) {
        c_squared += problem->axis[i].length > 2 ? problem->axis[i].coupling * angle * angle : 0;
    }
    return lgf_james_sweeps(layout->op, &closed, c_squared);
}

/* The steps from wall to wall. A half axis is long enough that its layers stay clear of its mirror.
 */
static int64_t choose_steps(const lgf_layout *layout, int index) {
    const lgf_axis *axis = &layout->problem.axis[index];
    const int64_t parities = count_parities(axis);
    const int64_t least =
        lgf_max(axis->length + parities * layout->ghosts, parities * (axis->stencil.order + 2));
    if (index == 0 && layout->problem.axes == 3 && sweeps_from(layout, RARE_ANGLE)) {
        return least + least % 2;
    }
    const int64_t quick = lgf_dft_friendly(least);
    return (double)quick <= SPARE_MAX * (double)least ? quick
                                                      : 2 * lgf_fftw_size(lgf_ceil_div(least, 2));
}

lgf_stage lgf_james_stage(const lgf_layout *layout, int index, lgf_packing packing) {
    const lgf_axis *axis = &layout->problem.axis[index];
    lgf_axis box = *axis;
    box.on_nodes &= count_parities(axis) == 1;
    box.length = choose_steps(layout, index) + box.on_nodes;
    for (int side = 0; side < 2; side++) {
        box.wall[side] = axis->wall[side] ? axis->wall[side] : -1;
    }
    lgf_stage stage = lgf_stage_sized(&box, packing, layout->ghosts, 0);
    stage.is_levelled = count_parities(axis) == 2;
    stage.source = lgf_axis_source(axis);
    stage.result = lgf_axis_result(axis, layout->ghosts);
    stage.offset = axis->wall[0] ? 0 : axis->wall[1] ? box.length - axis->length : layout->ghosts;
    return stage;
}

/* The sizes of a complex stage with no ghosts. `low` and `high` are its walls: 1 if even, -1 if
 * odd, and 0 for an open side, which is padded to `period`. */
static lgf_stage size_whole(lgf_axis axis, int64_t length, int low, int high, int64_t period) {
    axis.length = length;
    axis.wall[0] = low;
    axis.wall[1] = high;
    return lgf_stage_sized(&axis, LGF_PACKING_COMPLEX, 0, period);
}

static void size_open_axis(const lgf_layout *layout, int index, lgf_james_axis *axis) {
    const lgf_axis *given = &layout->problem.axis[index];
    const lgf_stage walled = lgf_james_stage(layout, index, LGF_PACKING_COMPLEX);
    axis->parities = count_parities(given);
    axis->is_reversed = given->wall[1] != 0;
    axis->in_modes = index > 0 || !sweeps_from(layout, SWEPT_ANGLE);
    axis->half = walled.span / axis->parities;
    axis->extent = index == 0 ? 4 * lgf_ceil_div(walled.span, 4)
                              : lgf_ceil_div(walled.span, axis->is_paired ? 2 : 1);
    axis->box = size_whole(walled.axis, walled.span, walled.wall[0], walled.wall[1], 0);
    axis->box.is_levelled = walled.is_levelled;
    const int64_t period = 2 * lgf_dft_friendly(2 * (axis->half - walled.axis.on_nodes));
    for (int parity = 0; parity < axis->parities; parity++) {
        const int mirror = axis->parities == 2 ? 1 - 2 * parity : given->wall[axis->is_reversed];
        axis->padded[parity] = size_whole(walled.axis, axis->half, mirror, 0, period);
    }
    axis->frequencies = period / 2 + 1;
    lgf_axis on_nodes = walled.axis;
    on_nodes.on_nodes = true;
    axis->cosine = size_whole(on_nodes, axis->frequencies, 1, 1, 0);
}

static void size_axis(lgf_james *james, int index) {
    const lgf_problem *problem = &james->layout->problem;
    lgf_james_axis *axis = &james->axis[index];
    axis->is_paired = index == problem->axes - 1 && james->parts == 1;
    const bool is_open = index < problem->axes && lgf_axis_is_open(&problem->axis[index]);
    if (is_open) {
        size_open_axis(james->layout, index, axis);
    } else {
        axis->extent = lgf_layout_planes(james->layout);
    }
    axis->size = axis->extent * (axis->is_paired ? 2 : 1);
    if (!is_open) {
        axis->half = axis->frequencies = axis->size;
        /* The coupling across an edge puts a row of all these modes in a line buffer. */
        james->buffer_length = lgf_max(james->buffer_length, lgf_pitch(axis->size));
    }
    axis->spectrum_pitch = lgf_row_pitch(axis->frequencies * james->kernel_parts);
    const lgf_stage *stages[3] = {&axis->box, &axis->padded[0], &axis->cosine};
    for (int i = 0; i < 3; i++) {
        james->buffer_length = lgf_max(james->buffer_length, stages[i]->buffer_length);
    }
}

/* Takes room for an array among the tables. Before they are allocated, it only counts. */
static void *take(lgf_james *james, int64_t doubles) {
    double *start = james->tables ? james->tables + james->table_doubles : NULL;
    james->table_doubles += 8 * lgf_ceil_div(doubles, 8);
    return start;
}

static void lay_out_tables(lgf_james *james) {
    const int64_t rows = (int64_t)james->times * james->kernel_parts;
    james->table_doubles = 0;
    for (int index = 0; index < LGF_AXES_MAX; index++) {
        lgf_james_axis *axis = &james->axis[index];
        const int64_t table = james->axis[lgf_face_axis(index, 0)].spectrum_pitch *
                              james->axis[lgf_face_axis(index, 1)].frequencies;
        axis->to_layer = take(james, 2 * axis->extent * james->layers);
        axis->from_layer = take(james, 2 * axis->extent * james->layers);
        axis->symbols = take(james, index == 0 ? 2 * axis->extent : 0);
        axis->reaches = take(james, james->times);
        axis->filters = take(james, james->axis[2].parities ? rows * (LGF_FILTER_MAX + 1) : 0);
        axis->spectra = take(james, lgf_is_edge(james, index) ? rows * axis->spectrum_pitch : 0);
        for (int parity = 0; parity < axis->parities; parity++) {
            axis->responses[parity] = take(james, rows * james->layers * axis->half);
            axis->multipliers[parity] = take(james, lgf_layer_pair(james->layers, 0) * table);
        }
    }
}

lgf_james lgf_james_sized(const lgf_layout *layout) {
    const lgf_problem *problem = &layout->problem;
    lgf_james james = {.layout = layout,
                       .layers = problem->axis[0].stencil.order / 2,
                       .parts = lgf_value_parts(problem),
                       .kernel_parts = cimag(problem->c_squared) != 0 ? 2 : 1};
    for (int index = 0; index < LGF_AXES_MAX; index++) {
        size_axis(&james, index);
    }
    for (int index = 0; index < LGF_AXES_MAX; index++) {
        lgf_james_axis *axis = &james.axis[index];
        axis->face = james.face_doubles;
        axis->layer_pitch = james.axis[lgf_face_axis(index, 0)].size *
                            james.axis[lgf_face_axis(index, 1)].size * james.parts;
        /* While the faces of a paired axis are summed, they have two channels. */
        const int64_t sets = axis->is_paired && axis->parities ? 2 : axis->parities;
        james.face_doubles += 8 * lgf_ceil_div(sets * james.layers * axis->layer_pitch, 8);
    }
    james.times = LGF_SIMD_SELECT(lgf_coupling_times, problem->options.isa)(&james);
    james.buffer_length += LGF_GHOSTS_MAX;
    james.pitch = lgf_pitch(lgf_max(
        james.axis[0].extent, lgf_length(lgf_axis_result(&problem->axis[0], layout->ghosts))));
    james.scratch = LGF_GHOSTS_MAX + LGF_COUPLING_BUFFERS * james.buffer_length +
                    lgf_max(LGF_SWEEP_LINES * james.pitch, lgf_coupling_room(&james) / 2);
    lay_out_tables(&james);
    return james;
}

/* Only in 2D. In 3D the stencil's diagonal is larger, and the residual meets its bound as it is. */
bool lgf_james_has_local_part(const lgf_james *james) {
    return james->layout->problem.axes == 2 && james->axis[0].parities == 2 && james->layers == 1 &&
           james->kernel_parts == 1;
}

/* Fills to_layer and from_layer. At the distance d from an odd wall, a mode is 2 sin(d theta) or
 * minus that. The sign is read from the transform of a unit source. The magnitude is computed from
 * the sine, because that of a low mode is small, and the transform would give it too few digits. */
static void weigh_layers(const lgf_james *james, lgf_james_axis *axis, lgf_worker *worker) {
    const lgf_stage *box = &axis->box;
    lgf_complex *values = lgf_worker_buffer(worker, box, 0);
    lgf_complex *signs = lgf_worker_buffer(worker, box, 1);
    memset(values, 0, (size_t)box->span * sizeof *values);
    values[axis->is_reversed ? box->source.first : box->source.last] = (lgf_complex){1, 1};
    box->transforms->forward(box, values, signs);
    for (int layer = 0; layer < james->layers; layer++) {
        double *to = (double *)(axis->to_layer + layer * axis->extent);
        double *from = (double *)(axis->from_layer + layer * axis->extent);
        for (int64_t i = 0; i < box->modes * (axis->is_paired ? 1 : 2); i++) {
            const int64_t mode = axis->is_paired ? i : i / 2;
            const int64_t turns = 2 * mode + box->odd_walls;
            const lgf_complex root =
                lgf_root_of_unity(turns * (2 * layer + 1 + box->axis.on_nodes), 4 * box->period);
            const double weight = signs[mode][0] < 0 ? 2 * root[1] : -2 * root[1];
            /* The mode with the angle pi is its own mirror image, and counts half. */
            to[i] = turns == box->period ? weight / 2 : weight;
            from[i] = weight * axis->parities;
        }
    }
}

static lgf_status plan(lgf_stage_cache *cache, lgf_stage *stage) {
    const lgf_stage *found = NULL;
    const lgf_status status = lgf_stage_find(cache, stage, &found);
    if (status == LGF_OK) {
        *stage = *found;
    }
    return status;
}

lgf_status lgf_james_build(lgf_james *james, lgf_stage_cache *cache, lgf_worker *worker) {
    james->tables = lgf_allocate((size_t)james->table_doubles, sizeof(double));
    if (!james->tables) {
        return LGF_NO_MEMORY;
    }
    memset(james->tables, 0, (size_t)james->table_doubles * sizeof(double));
    lay_out_tables(james);
    for (int index = 0; index < LGF_AXES_MAX && james->axis[index].parities > 0; index++) {
        lgf_james_axis *axis = &james->axis[index];
        lgf_stage *stages[] = {&axis->box, &axis->cosine, &axis->padded[0], &axis->padded[1]};
        for (int i = 0; i < 2 + axis->parities; i++) {
            const lgf_status status = plan(cache, stages[i]);
            if (status != LGF_OK) {
                return status;
            }
        }
        weigh_layers(james, axis, worker);
    }
    const lgf_james_axis *lines = &james->axis[0];
    for (int64_t k = 0; k < lines->extent; k++) {
        lines->symbols[k] =
            (lgf_complex){1, 1} * (k < lines->box.modes ? lines->box.symbols[k] : 1);
    }
    return LGF_SIMD_SELECT(lgf_coupling_tabulate, cache->options->isa)(james, worker);
}
