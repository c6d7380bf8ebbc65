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

static lgf_status check_side(const lgf_layout *layout, int side, const char *name) {
    const lgf_axis *axis = &layout->problem.axis[side / 2];
    const int wall = axis->wall[side % 2];
    if (wall == 0) {
        return LGF_FAIL(LGF_INVALID,
                        "%s has wall values, but it is %s, and not an odd or even wall", name,
                        axis->periodic ? "periodic" : "open");
    }
    /* With values, the mirrored u has a jump or a kink, which only a local stencil can undo. */
    if (axis->stencil.kind != LGF_STENCIL_CENTRED) {
        return LGF_FAIL(LGF_UNSUPPORTED,
                        "%s has wall values, which the %s stencil cannot take; use a centred one",
                        name, lgf_stencil_names[axis->stencil.kind]);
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

/* The full shape of a face, which has an axis for the fields of the stack, in the user's order of
 * axes. `strides` says where the stride along each of those axes is to be stored. */
typedef struct face_axes {
    int count;
    int of_stack; /* the one that counts the fields: the first or the last */
    int64_t shape[LGF_AXES_MAX];
    ptrdiff_t *strides[LGF_AXES_MAX];
} face_axes;

static face_axes find_axes(lgf_walls *walls, const lgf_layout *layout, int side, int64_t sources) {
    const int count = layout->problem.axes;
    face_axes axes = {.count = count, .of_stack = walls->is_reversed ? count - 1 : 0};
    int place = axes.of_stack;
    axes.shape[place] = sources;
    axes.strides[place] = &walls->step[side];
    for (int callers = 0; callers < count; callers++) {
        const int axis = lgf_layout_axis(layout, callers);
        if (axis != side / 2) {
            place += walls->is_reversed ? -1 : 1;
            axes.shape[place] = lgf_length(walls->face[side].box.range[axis]);
            axes.strides[place] = &walls->face[side].stride[axis];
        }
    }
    return axes;
}

/* Where the axes of some values start among all those of face_axes. */
static int first_axis(const face_axes *axes, bool has_stack) {
    return !has_stack && axes->of_stack == 0;
}

static lgf_status check_shape(const lgf_face *face, const char *name, const face_axes *axes) {
    if (face->axes < 0 || face->axes > LGF_AXES_MAX) {
        return LGF_FAIL(LGF_INVALID,
                        "the wall values of %s have %" PRId64 " axes; that face of f has %d", name,
                        face->axes, axes->count - 1);
    }
    bool fits = face->axes == 0 || face->axes == axes->count - 1 || face->axes == axes->count;
    for (int i = 0; i < face->axes && fits; i++) {
        fits = face->shape[i] == axes->shape[first_axis(axes, face->axes == axes->count) + i];
    }
    if (fits) {
        return LGF_OK;
    }
    char given[SHAPE_TEXT_SIZE] = "";
    char needed[SHAPE_TEXT_SIZE] = "";
    const bool has_stack = face->axes == axes->count && axes->shape[axes->of_stack] != 1;
    write_shape(given, face->axes, face->shape);
    write_shape(needed, axes->count - !has_stack, axes->shape + first_axis(axes, has_stack));
    return LGF_FAIL(LGF_INVALID,
                    "the wall values of %s have the shape (%s), but that face of f has (%s)", name,
                    given, needed);
}

/* Completes the view of a side, whose box is set, and its step to the next field. */
static lgf_status read_face(lgf_walls *walls, const lgf_layout *layout, int side, const char *name,
                            int64_t count, const lgf_face *face) {
    lgf_view *view = &walls->face[side];
    const ptrdiff_t *step = &walls->step[side];
    const face_axes axes = find_axes(walls, layout, side, count);
    if (check_shape(face, name, &axes) != LGF_OK) {
        return LGF_INVALID;
    }
    if (!face->values && count > 0) {
        return LGF_FAIL(LGF_INVALID, "the wall values of %s are NULL", name);
    }
    double packed = 1;
    double span = 0;
    for (int64_t turn = 0; turn < face->axes; turn++) {
        const int64_t i = walls->is_reversed ? turn : face->axes - 1 - turn;
        const double stride = face->shape[i] < 2 ? 0
                              : face->strides    ? (double)face->strides[i]
                                                 : packed;
        span += fabs(stride) * (double)face->shape[i] * view->parts;
        if (span > (double)PTRDIFF_MAX / 2 / sizeof(double)) {
            return LGF_FAIL(LGF_INVALID, "the wall values of %s are too large to address", name);
        }
        *axes.strides[first_axis(&axes, face->axes == axes.count) + i] =
            (ptrdiff_t)stride * view->parts;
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
                          const lgf_face *faces, bool is_reversed) {
    static const double zero[2];
    const lgf_layout *layout = &solver->layout;
    *walls = (lgf_walls){.is_reversed = is_reversed};
    for (int side = 0; side < 2 * layout->problem.axes; side++) {
        const face_place place = {&solver->decomposition, side};
        walls->face[side] = (lgf_view){.box = box_given(&place, solver->decomposition.rank),
                                       .parts = lgf_value_parts(&layout->problem),
                                       .start = (double *)zero};
    }
    const int axes = layout->problem.axes;
    for (int named = 0; faces && named < LGF_SIDES; named++) {
        const char *name = side_names[named];
        if (!faces[named].values && faces[named].axes == 0) {
            continue;
        }
        if (named >= 2 * axes) {
            return LGF_FAIL(LGF_INVALID, "%s has wall values, but the grid has only two axes",
                            name);
        }
        const int side =
            2 * lgf_layout_axis(layout, is_reversed ? axes - 1 - named / 2 : named / 2) + named % 2;
        lgf_status status = check_side(layout, side, name);
        if (status == LGF_OK && lgf_box_entries(&walls->face[side].box) > 0) {
            status = read_face(walls, layout, side, name, count, &faces[named]);
        }
        if (status != LGF_OK) {
            return status;
        }
        walls->given[side] = true;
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
