/* The public calls that use a solver. They check the caller's arrays, and describe them as views.
 */
#include "lib/solver/operators/diffusion.h"
#include "lib/solver/passes/separable.h"
#include "lib/solver/walls/faces.h"

#include <math.h>
#include <string.h>

/* Completes the view of an array's first field, whose box is given, and finds the step to the
 * next field.
 */
static lgf_status place(const lgf_solver *solver, const char *name, size_t count, double *array,
                        const ptrdiff_t *strides, lgf_view *view, ptrdiff_t *step) {
    const lgf_layout *layout = &solver->layout;
    *view =
        lgf_view_packed(array, &view->box, lgf_value_parts(&layout->problem), layout->axis_order);
    *step = lgf_box_entries(&view->box) * view->parts;
    if (*step == 0 || count == 0) {
        return LGF_OK;
    }
    if (!array) {
        return LGF_FAIL(LGF_INVALID, "%s is NULL", name);
    }
    double span = (double)count * (strides ? 1 : (double)*step);
    for (int i = 0; strides && i <= layout->problem.axes; i++) {
        const int axis = lgf_layout_axis(layout, i > 0 ? i - 1 : 0);
        const double steps =
            (i > 0 ? (double)lgf_length(view->box.range[axis]) : (double)count) - 1;
        span += steps * fabs((double)strides[i]) * view->parts;
        if (strides[i] == 0 && steps > 0 && strcmp(name, "u") == 0) {
            return LGF_FAIL(LGF_INVALID, "u_strides[%d] is 0", i);
        }
        if (steps > 0 && span <= (double)PTRDIFF_MAX / 2 / sizeof(double)) {
            *(i > 0 ? &view->stride[axis] : step) = strides[i] * view->parts;
        }
    }
    if (span > (double)PTRDIFF_MAX / 2 / sizeof(double)) {
        return LGF_FAIL(LGF_INVALID, "%s is too large to address; check the count and the strides",
                        name);
    }
    return LGF_OK;
}

/* Refuses f and u that start together but differ in layout. Any other overlap cannot be told from
 * arrays that merely interleave.
 */
static lgf_status check_overlap(const lgf_stack *stack) {
    bool is_alike =
        stack->solver->layout.ghosts == 0 && (stack->count < 2 || stack->f_step == stack->u_step);
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        is_alike &= stack->f.stride[axis] == stack->u.stride[axis];
    }
    if (stack->f.start == stack->u.start && stack->count > 0 && stack->u_step != 0 && !is_alike) {
        return LGF_FAIL(LGF_INVALID,
                        "f and u start at the same place, but their nodes lie differently");
    }
    return LGF_OK;
}

/* Checks the caller's f and u, and describes them as a stack of `count` fields. */
static lgf_status read_arrays(lgf_stack *stack, const lgf_solver *solver, size_t count,
                              const double *f, const ptrdiff_t *f_strides, double *u,
                              const ptrdiff_t *u_strides) {
    const lgf_decomposition *decomposition = &solver->decomposition;
    *stack = (lgf_stack){.solver = solver,
                         .count = (int64_t)count,
                         .f.box = decomposition->blocks[decomposition->rank],
                         .u.box = lgf_result_block(decomposition, decomposition->rank)};
    lgf_status status =
        place(solver, "f", count, (double *)f, f_strides, &stack->f, &stack->f_step);
    if (status == LGF_OK) {
        status = place(solver, "u", count, u, u_strides, &stack->u, &stack->u_step);
    }
    status = status == LGF_OK ? check_overlap(stack) : status;
    if (status == LGF_OK && count > 0) {
        const lgf_box source = lgf_source_block(decomposition, decomposition->rank);
        stack->f = lgf_view_part(&stack->f, &source);
    }
    return status;
}

/* The time that the ranks compare in a call that is a solve, and no diffusion. */
#define SOLVE_TIME (-1.0)

/* Every call starts with the same two collectives, so ranks that make different calls get an error
 * and not a hang. `given` says which sides have wall values on this rank, and becomes the sides
 * that have them on any rank. It may be NULL. */
static lgf_status agree_to_start(const lgf_decomposition *decomposition, size_t count, double time,
                                 bool *given, lgf_status status) {
    enum { COMPARED = 4 };
    const bool has_time = status == LGF_OK;
    double largest[COMPARED + LGF_SIDES] = {
        (double)count, -(double)count, has_time ? time : -INFINITY, has_time ? -time : -INFINITY};
    for (int side = 0; given && side < LGF_SIDES; side++) {
        largest[COMPARED + side] = given[side];
    }
    lgf_ranks_reduce(decomposition, LGF_SCOPE_ALL, LGF_REDUCE_MAX, largest, COMPARED + LGF_SIDES);
    for (int side = 0; given && side < LGF_SIDES; side++) {
        given[side] = largest[COMPARED + side] != 0;
    }
    if (largest[0] != -largest[1]) {
        status = LGF_FAIL(LGF_INVALID, "the count of sources differs between the ranks");
    } else if (has_time && largest[2] != -largest[3]) {
        status = LGF_FAIL(LGF_INVALID,
                          "the ranks differ in the time of diffusion, or in whether to diffuse");
    }
    return lgf_ranks_agree(decomposition, LGF_SCOPE_ALL, status);
}

lgf_status lgf_private_solver_refuse(const lgf_solver *solver, size_t count) {
    return agree_to_start(&solver->decomposition, count, SOLVE_TIME, NULL,
                          LGF_FAIL(LGF_INVALID,
                                   "on rank %d, the shape or type of f or u is not the block's",
                                   solver->decomposition.rank));
}

static lgf_status solve(lgf_solver *solver, size_t count, const double *f,
                        const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides,
                        const lgf_face *faces, bool is_reversed) {
    if (!solver) {
        return LGF_FAIL(LGF_INVALID, "the solver is NULL");
    }
    lgf_stack stack;
    lgf_walls walls;
    memset(walls.given, 0, sizeof walls.given);
    lgf_status status = read_arrays(&stack, solver, count, f, f_strides, u, u_strides);
    /* A rank with no faces of its own must still take part if others have some. */
    if (status == LGF_OK && (faces || solver->decomposition.network)) {
        status = lgf_walls_read(&walls, solver, stack.count, faces, is_reversed);
    }
    status = agree_to_start(&solver->decomposition, count, SOLVE_TIME, walls.given, status);
    for (int side = 0; side < LGF_SIDES; side++) {
        stack.walls = walls.given[side] ? &walls : stack.walls;
    }
    status = status == LGF_OK && stack.walls ? lgf_walls_reserve(solver) : status;
    return status == LGF_OK && count > 0 ? lgf_stack_solve(&stack) : status;
}

lgf_status lgf_solver_apply_walls(lgf_solver *solver, size_t count, const double *f,
                                  const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides,
                                  const lgf_face *faces) {
    return solve(solver, count, f, f_strides, u, u_strides, faces, false);
}

lgf_status lgf_private_solver_apply_reversed(lgf_solver *solver, size_t count, const double *f,
                                             const ptrdiff_t *f_strides, double *u,
                                             const ptrdiff_t *u_strides, const lgf_face *faces) {
    return solve(solver, count, f, f_strides, u, u_strides, faces, true);
}

lgf_status lgf_solver_apply(lgf_solver *solver, size_t count, const double *f,
                            const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides) {
    return solve(solver, count, f, f_strides, u, u_strides, NULL, false);
}

lgf_status lgf_solver_solve(lgf_solver *solver, const double *f, double *u) {
    return lgf_solver_apply(solver, 1, f, NULL, u, NULL);
}

lgf_status lgf_solver_diffuse(lgf_solver *solver, double time, size_t count, const double *f,
                              const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides) {
    if (!solver) {
        return LGF_FAIL(LGF_INVALID, "the solver is NULL");
    }
    lgf_stack stack;
    lgf_diffusion diffusion;
    lgf_status status = read_arrays(&stack, solver, count, f, f_strides, u, u_strides);
    status = status == LGF_OK ? lgf_diffusion_read(&diffusion, &solver->layout, time) : status;
    status = agree_to_start(&solver->decomposition, count, time, NULL, status);
    status = status == LGF_OK ? lgf_separable_reserve(solver) : status;
    if (status != LGF_OK || count == 0) {
        return status;
    }
    const lgf_scale factor = lgf_separable_prepare(solver, &diffusion.op);
    stack.separable = &factor;
    return lgf_stack_solve(&stack);
}
