/* The table is transformed from its last axis to axis 0. A rank needs the whole of the axis that is
 * being transformed. The axes still to come are cut evenly among the ranks, and along those already
 * done a rank has the frequencies that it keeps.
 */
#include "lib/solver/setup/spectrum.h"

#include "lib/base/memory.h"

#include <stdlib.h>

/* The lines in one task. Neighbouring lines lie in the same cache lines, unless each is contiguous.
 */
enum { GROUP = 8 };

static const int table_order[LGF_AXES_MAX] = {2, 1, 0};

lgf_spectrum lgf_spectrum_sized(const lgf_decomposition *decomposition,
                                const lgf_plane_sizes *plane, int channel) {
    const lgf_layout *layout = decomposition->layout;
    lgf_spectrum spectrum = {.kernel = layout->problem,
                             .tabulation = layout->op->tabulation,
                             .decomposition = decomposition,
                             .stage = {plane->stage[0], plane->stage[1], layout->first}};
    lgf_problem *kernel = &spectrum.kernel;
    kernel->axes = layout->has_modes ? 2 : 3;
    kernel->c_squared = plane->c_squared[channel];
    kernel->c = sqrt(cabs(kernel->c_squared));
    kernel->is_complex = cimag(kernel->c_squared) != 0;
    kernel->options.spectral = 0;
    for (int i = 0; i < kernel->axes; i++) {
        lgf_axis *axis = &kernel->axis[i];
        *axis = (lgf_axis){axis->coupling, .stencil = axis->stencil};
        const lgf_axis mirrored = {axis->coupling, axis->stencil, .wall = {1, 1}, .on_nodes = true,
                                   .length = spectrum.stage[i].period / 2 + 1};
        spectrum.cosine[i] = lgf_stage_sized(&mirrored, LGF_PACKING_COMPLEX, 0, 0);
    }
    return spectrum;
}

static int margin_of(const lgf_spectrum *spectrum) {
    return spectrum->tabulation->margin(&spectrum->kernel);
}

/* Among how many ranks the frequencies of an axis are split: those of axis 2 among the groups, and
 * those of axis 1 among the members of a group.
 */
static int ranks_along(const lgf_spectrum *spectrum, int rank, int axis) {
    const lgf_decomposition *decomposition = spectrum->decomposition;
    return axis == 2   ? decomposition->groups
           : axis == 1 ? lgf_rank_position(decomposition, rank).members
                       : 1;
}

static lgf_range kept_frequencies(const lgf_spectrum *spectrum, int rank, int axis) {
    const lgf_stage *stage = &spectrum->stage[axis];
    if (ranks_along(spectrum, rank, axis) == 1) {
        return (lgf_range){0, stage->period / 2};
    }
    const lgf_range lines = axis == 2 ? lgf_rank_all_planes(spectrum->decomposition, rank)
                                      : lgf_rank_lines(spectrum->decomposition, rank, stage);
    if (lgf_length(lines) == 0) {
        return (lgf_range){0, -1};
    }
    return (lgf_range){lgf_stage_frequency(stage, lgf_stage_wavenumber(stage, lines.first, 0)),
                       lgf_stage_frequency(stage, lgf_stage_wavenumber(stage, lines.last, 1))};
}

/* A rank's part of the table while the axis `whole` is transformed. */
static lgf_box box_while(const lgf_spectrum *spectrum, int rank, int whole) {
    const lgf_position position = lgf_rank_position(spectrum->decomposition, rank);
    lgf_box box = {0};
    for (int axis = 0; axis < spectrum->kernel.axes; axis++) {
        lgf_range *range = &box.range[axis];
        *range = axis > whole ? kept_frequencies(spectrum, rank, axis)
                              : (lgf_range){0, spectrum->stage[axis].period / 2};
        range->last += margin_of(spectrum);
        if (axis < whole) {
            *range = lgf_range_part(*range, axis == 1 ? position.group : position.member,
                                    ranks_along(spectrum, rank, axis + 1));
        }
    }
    return box;
}

static lgf_view view_while(const lgf_spectrum *spectrum, int whole, double *values) {
    const lgf_box box = box_while(spectrum, spectrum->decomposition->rank, whole);
    return lgf_view_packed(values, &box, lgf_value_parts(&spectrum->kernel), table_order);
}

lgf_view lgf_spectrum_view(const lgf_spectrum *spectrum, double *values) {
    return view_while(spectrum, 0, values);
}

static double sum_squares(const lgf_view *view) {
    const int64_t count = lgf_box_entries(&view->box) * view->parts;
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (int64_t i = 0; i < count; i++) {
        squares += view->start[i] * view->start[i];
    }
    return squares;
}

/* ---- The transform along one axis ---- */

typedef struct table_pass {
    const lgf_kernel_table *table;
    int axis;
    int nearer; /* of the other two axes, the one that runs faster */
} table_pass;

static void transform_pair(const table_pass *pass, double *a, double *b, lgf_worker *worker) {
    const lgf_stage *cosine = pass->table->cosine[pass->axis];
    const ptrdiff_t step = pass->table->view.stride[pass->axis];
    const int64_t count = cosine->span;
    lgf_complex *values = lgf_worker_buffer(worker, cosine, 0);
    lgf_complex *modes = lgf_worker_buffer(worker, cosine, 1);
    for (int64_t j = 0; j < count; j++) {
        values[j] = (lgf_complex){a[j * step], b[j * step]};
    }
    cosine->transforms->forward(cosine, values, modes);
    for (int64_t k = 0; k < count; k++) {
        b[k * step] = modes[k][1];
        a[k * step] = modes[k][0];
    }
}

static void transform_group(const void *context, int64_t index, lgf_worker *worker) {
    const table_pass *pass = context;
    const lgf_view *view = &pass->table->view;
    const int64_t extent = lgf_length(view->box.range[pass->nearer]);
    const int64_t groups = lgf_ceil_div(extent, GROUP);
    const int64_t first = index % groups * GROUP;
    const ptrdiff_t stride = view->stride[pass->nearer];
    double *slab =
        view->start + index / groups * view->stride[LGF_AXES_MAX - pass->axis - pass->nearer];
    for (int64_t j = first; j < first + GROUP && j < extent; j++) {
        double *line = slab + j * stride;
        /* Real lines are transformed in pairs, but a line of the margin goes alone: where the
         * kernel has died out, a partner's rounding would swamp it.
         */
        j += view->parts == 1 && j + 1 < extent - pass->table->margin;
        transform_pair(pass, line, slab + j * stride + view->parts - 1, worker);
    }
}

static void transform(lgf_team team, const lgf_kernel_table *table, int axis) {
    const table_pass pass = {table, axis, axis == 0 ? 1 : 0};
    const lgf_range *range = table->view.box.range;
    lgf_team_run(team, transform_group, &pass,
                 lgf_ceil_div(lgf_length(range[pass.nearer]), GROUP) *
                     lgf_length(range[LGF_AXES_MAX - axis - pass.nearer]));
}

/* ---- The exchange between the transforms of two axes ---- */

typedef struct table_step {
    const lgf_spectrum *spectrum;
    int axis; /* the axis that has just been transformed */
    bool of_margin;
} table_step;

static lgf_box box_before(const void *context, int rank) {
    const table_step *step = context;
    return box_while(step->spectrum, rank, step->axis);
}

static lgf_box box_after(const void *context, int rank) {
    const table_step *step = context;
    const int64_t half = step->spectrum->stage[step->axis].period / 2;
    lgf_box box = box_while(step->spectrum, rank, step->axis - 1);
    box.range[step->axis] = step->of_margin
                                ? (lgf_range){half + 1, half + margin_of(step->spectrum)}
                                : kept_frequencies(step->spectrum, rank, step->axis);
    return box;
}

/* Along the axis just transformed, each rank gets the frequencies that it keeps, and after them the
 * whole margin.
 */
static void redistribute(const lgf_spectrum *spectrum, int axis, const lgf_view *from,
                         lgf_view to) {
    lgf_network *network = spectrum->decomposition->network;
    for (int piece = 0; piece < 2; piece++) {
        const table_step step = {spectrum, axis, piece == 1};
        to.box = box_after(&step, network->rank);
        network->exchange(network, axis == 2 ? LGF_SCOPE_ALL : LGF_SCOPE_GROUP,
                          &(lgf_distributed){box_before, &step, *from},
                          &(lgf_distributed){box_after, &step, to}, table_order);
        to.start += lgf_length(to.box.range[axis]) * to.stride[axis];
    }
}

/* Finds the array that holds the table while each axis is transformed. Two axes use the same one
 * unless an exchange lies between them.
 */
static lgf_status make_arrays(const lgf_spectrum *spectrum, double *arrays[LGF_AXES_MAX]) {
    lgf_status status = LGF_OK;
    for (int axis = 1; axis < spectrum->kernel.axes; axis++) {
        arrays[axis] = arrays[axis - 1];
        if (ranks_along(spectrum, spectrum->decomposition->rank, axis) > 1 && status == LGF_OK) {
            const lgf_view view = view_while(spectrum, axis, NULL);
            arrays[axis] =
                lgf_allocate((size_t)(lgf_box_entries(&view.box) * view.parts), sizeof(double));
            status = arrays[axis] ? LGF_OK : LGF_NO_MEMORY;
        }
    }
    return status;
}

lgf_status lgf_spectrum_build(const lgf_spectrum *spectrum, lgf_team team, lgf_stage_cache *cache,
                              double *values) {
    const int last = spectrum->kernel.axes - 1;
    const lgf_scope scope = last == 2 ? LGF_SCOPE_ALL : LGF_SCOPE_GROUP;
    double *arrays[LGF_AXES_MAX] = {values};
    lgf_status status = make_arrays(spectrum, arrays);
    lgf_kernel_table table = {&spectrum->kernel, .view = view_while(spectrum, last, arrays[last]),
                              .margin = margin_of(spectrum)};
    for (int axis = 0; axis <= last && status == LGF_OK; axis++) {
        status = lgf_stage_find(cache, &spectrum->cosine[axis], &table.cosine[axis]);
    }
    status = status == LGF_OK ? spectrum->tabulation->fill(&table, team.size) : status;
    status = lgf_ranks_agree(spectrum->decomposition, scope, status);
    if (status == LGF_OK) {
        double squares = sum_squares(&table.view);
        lgf_ranks_reduce(spectrum->decomposition, scope, LGF_REDUCE_SUM, &squares, 1);
        for (int axis = last; axis >= 0; axis--) {
            table.view = view_while(spectrum, axis, arrays[axis]);
            spectrum->tabulation->prepare_axis(&table, axis);
            transform(team, &table, axis);
            if (axis > 0 && arrays[axis] != arrays[axis - 1]) {
                redistribute(spectrum, axis, &table.view,
                             view_while(spectrum, axis - 1, arrays[axis - 1]));
            }
        }
        spectrum->tabulation->refine(team, &table, squares);
    }
    for (int axis = last; axis > 0; axis--) {
        free(arrays[axis] != arrays[axis - 1] ? arrays[axis] : NULL);
    }
    return status;
}
