#include "lib/solver/walls/faces.h"

#include "lib/base/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SHAPE_TEXT_SIZE = 72 };

static const char *const side_names[LGF_SIDES] = {"x-low",  "x-high", "y-low",
                                                  "y-high", "z-low",  "z-high"};

/* ---- The boxes of a face on each rank ---- */

typedef struct face_place {
    const lgf_decomposition *decomposition;
    int side;
} face_place;

static lgf_box flatten(lgf_box box, int axis, bool is_wanted) {
    box.range[axis] = (lgf_range){0, is_wanted && lgf_box_entries(&box) > 0 ? 0 : -1};
    return box;
}

/* A rank gives the part of a face that its block touches. */
static lgf_box box_given(const void *context, int rank) {
    const face_place *place = context;
    const int axis = place->side / 2;
    const lgf_box block = place->decomposition->blocks[rank];
    const int64_t last = place->decomposition->layout->problem.axis[axis].length - 1;
    return flatten(block, axis,
                   place->side % 2 ? block.range[axis].last == last : block.range[axis].first == 0);
}

/* A rank needs a face if its pencil comes near that wall, or if the axis is so short that a ghost
 * can be mirrored in both walls. Along the face it needs the images of its ghosts too. */
static lgf_box box_needed(const void *context, int rank) {
    const face_place *place = context;
    const lgf_problem *problem = &place->decomposition->layout->problem;
    lgf_box box = lgf_rank_pencil(place->decomposition, rank, true);
    const int normal = place->side / 2;
    const int64_t length = problem->axis[normal].length;
    const int64_t depth =
        place->side % 2 ? length - 1 - box.range[normal].last : box.range[normal].first;
    box = flatten(box, normal, depth <= LGF_ORDER_MAX / 2 || length <= LGF_GHOSTS_MAX + 1);
    for (int i = 0; i < problem->axes && lgf_box_entries(&box) > 0; i++) {
        const lgf_range own = box.range[i];
        const int64_t last = problem->axis[i].length - 1;
        if (i != normal) {
            const int64_t images = problem->axis[i].periodic ? last : LGF_GHOSTS_MAX;
            box.range[i].first =
                lgf_max(own.last > last ? lgf_min(own.first, last - images) : own.first, 0);
            box.range[i].last = lgf_min(own.first < 0 ? lgf_max(own.last, images) : own.last, last);
        }
    }
    return box;
}

/* ---- Checks ---- */

double lgf_face_size(const lgf_view *face) {
    lgf_view distinct = *face;
    for (int axis = 0; axis < LGF_AXES_MAX && lgf_box_entries(&face->box) > 0; axis++) {
        if (face->stride[axis] == 0) {
            distinct.box.range[axis].last = face->box.range[axis].first;
        }
    }
    const double sum = lgf_view_magnitudes(&distinct);
    if (isfinite(sum)) {
        return sum;
    }
    const double value = lgf_view_extreme(&distinct, (const int[]){0, 1, 2}).value;
    return isfinite(value) ? fabs(value) : INFINITY;
}

static lgf_status check_side(const lgf_layout *layout, int callers) {
    const char *name = side_names[callers];
    if (callers >= 2 * layout->problem.axes) {
        return LGF_FAIL(LGF_INVALID, "%s has wall values, but the grid has only two axes", name);
    }
    const lgf_axis *axis = &layout->problem.axis[lgf_layout_axis(layout, callers / 2)];
    const int wall = axis->wall[callers % 2];
    if (wall == 0) {
        return LGF_FAIL(LGF_INVALID,
                        "%s has wall values, but it is %s, and not an odd or even wall", name,
                        axis->periodic ? "periodic" : "open");
    }
    if (axis->stencil.kind != LGF_STENCIL_CENTRED) {
        return LGF_FAIL(LGF_UNSUPPORTED, "%s has wall values, which need a centred stencil", name);
    }
    /* The values become sources on the nodes whose stencil reaches the wall. */
    const int least = lgf_axis_is_open(axis)
                          ? axis->stencil.order / 2 + (axis->on_nodes && wall < 0)
                          : 1 + axis->on_nodes;
    if (axis->length < least) {
        return LGF_FAIL(LGF_INVALID,
                        "%s has wall values, which need at least %d nodes along that axis", name,
                        least);
    }
    return LGF_OK;
}

static void write_shape(char *text, int64_t axes, const int64_t *shape) {
    int length = 0;
    for (int i = 0; i < axes; i++) {
        length += snprintf(text + length, SHAPE_TEXT_SIZE - (size_t)length,
                           i ? ", %" PRId64 : "%" PRId64, shape[i]);
    }
}

/* `shape` is that of a face for each source, and has `most` entries. */
static lgf_status check_shape(const lgf_face *face, const char *name, int most,
                              const int64_t *shape) {
    if (face->axes < 0 || face->axes > LGF_AXES_MAX) {
        return LGF_FAIL(LGF_INVALID,
                        "the wall values of %s have %" PRId64 " axes; that face of f has %d", name,
                        face->axes, most - 1);
    }
    bool fits = face->axes == 0 || face->axes == most - 1 || face->axes == most;
    for (int i = 0; i < face->axes && fits; i++) {
        fits = face->shape[i] == shape[most - face->axes + i];
    }
    if (fits) {
        return LGF_OK;
    }
    char given[SHAPE_TEXT_SIZE] = "";
    char needed[SHAPE_TEXT_SIZE] = "";
    const int stacked = face->axes == most && shape[0] != 1;
    write_shape(given, face->axes, face->shape);
    write_shape(needed, most - 1 + stacked, shape + 1 - stacked);
    return LGF_FAIL(LGF_INVALID,
                    "the wall values of %s have the shape (%s), but that face of f has (%s)", name,
                    given, needed);
}

/* Completes a view, whose box is set, and finds the step to the next field. */
static lgf_status read_face(const lgf_layout *layout, int callers, int64_t count,
                            const lgf_face *face, lgf_view *view, ptrdiff_t *step) {
    const char *name = side_names[callers];
    const int most = layout->problem.axes;
    int64_t shape[LGF_AXES_MAX] = {count};
    ptrdiff_t *strides[LGF_AXES_MAX] = {step};
    for (int i = 1; i < most; i++) {
        const int axis = lgf_layout_axis(layout, i - (i <= callers / 2));
        shape[i] = lgf_length(view->box.range[axis]);
        strides[i] = &view->stride[axis];
    }
    if (check_shape(face, name, most, shape) != LGF_OK) {
        return LGF_INVALID;
    }
    double packed = 1;
    double span = 0;
    for (int64_t i = face->axes - 1; i >= 0; i--) {
        const double stride = face->strides ? (double)face->strides[i] : packed;
        span += fabs(stride) * ((double)face->shape[i] - 1) * view->parts;
        if (span > (double)PTRDIFF_MAX / 2 / sizeof(double)) {
            return LGF_FAIL(LGF_INVALID, "the wall values of %s are too large to address", name);
        }
        *strides[most - face->axes + i] = face->shape[i] > 1 ? (ptrdiff_t)stride * view->parts : 0;
        packed *= (double)face->shape[i];
    }
    view->start = (double *)face->values;
    for (int64_t field = 0; field < (*step ? count : 1) && count > 0; field++) {
        const lgf_view own = lgf_view_advance(*view, field * *step);
        if (isinf(lgf_face_size(&own))) {
            return LGF_FAIL(LGF_INVALID, "the wall values of %s must all be finite", name);
        }
    }
    return LGF_OK;
}

lgf_status lgf_walls_read(lgf_walls *walls, const lgf_solver *solver, int64_t count,
                          const lgf_face *faces) {
    static const double zero[2];
    const lgf_layout *layout = &solver->layout;
    *walls = (lgf_walls){0};
    for (int side = 0; side < 2 * layout->problem.axes; side++) {
        const face_place place = {&solver->decomposition, side};
        walls->face[side] = (lgf_view){.box = box_given(&place, solver->decomposition.rank),
                                       .parts = lgf_value_parts(&layout->problem),
                                       .start = (double *)zero};
    }
    for (int callers = 0; faces && callers < LGF_SIDES; callers++) {
        const lgf_face *face = &faces[callers];
        if (!face->values && face->axes == 0) {
            continue;
        }
        lgf_status status = check_side(layout, callers);
        if (status != LGF_OK) {
            return status;
        }
        const int side = 2 * lgf_layout_axis(layout, callers / 2) + callers % 2;
        walls->given[side] = true;
        if (lgf_box_entries(&walls->face[side].box) > 0) {
            status = face->values ? read_face(layout, callers, count, face, &walls->face[side],
                                              &walls->step[side])
                                  : LGF_FAIL(LGF_INVALID, "the wall values of %s are NULL",
                                             side_names[callers]);
        }
        if (status != LGF_OK) {
            return status;
        }
    }
    return LGF_OK;
}

/* ---- Across ranks ---- */

/* Where the part of a face that this rank needs is kept, from `start` on. */
static lgf_view needed_view(const lgf_solver *solver, int side, double *start) {
    const lgf_box box =
        box_needed(&(face_place){&solver->decomposition, side}, solver->decomposition.rank);
    return lgf_view_packed(start, &box, lgf_value_parts(&solver->layout.problem),
                           solver->layout.axis_order);
}

lgf_status lgf_walls_reserve(lgf_solver *solver) {
    const lgf_problem *problem = &solver->layout.problem;
    if (!solver->decomposition.network || solver->faces) {
        return LGF_OK;
    }
    int64_t doubles = 1;
    for (int side = 0; side < 2 * problem->axes; side++) {
        const lgf_view view = needed_view(solver, side, NULL);
        doubles +=
            problem->axis[side / 2].wall[side % 2] ? lgf_box_entries(&view.box) * view.parts : 0;
    }
    double *faces = lgf_allocate((size_t)doubles, sizeof *faces);
    const lgf_status status =
        lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL, faces ? LGF_OK : LGF_NO_MEMORY);
    if (status == LGF_OK) {
        solver->faces = faces;
    } else {
        free(faces);
    }
    return status;
}

lgf_walls lgf_walls_of_field(const lgf_walls *walls, const lgf_solver *solver, int64_t field) {
    lgf_network *network = solver->decomposition.network;
    lgf_walls own = *walls;
    double *next = solver->faces;
    for (int side = 0; side < LGF_SIDES; side++) {
        if (!walls->given[side]) {
            continue;
        }
        own.face[side] = lgf_view_advance(walls->face[side], field * walls->step[side]);
        if (network) {
            const face_place place = {&solver->decomposition, side};
            const lgf_view needed = needed_view(solver, side, next);
            network->exchange(
                network, LGF_SCOPE_ALL, &(lgf_distributed){box_given, &place, own.face[side]},
                &(lgf_distributed){box_needed, &place, needed}, solver->layout.axis_order);
            own.face[side] = needed;
            next += lgf_box_entries(&needed.box) * needed.parts;
        }
    }
    return own;
}
