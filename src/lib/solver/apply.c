/* The public calls that use a solver. They check the caller's arrays, and describe them as views.
 */
#include "lib/solver/solver.h"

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

static lgf_status agree_to_start(const lgf_decomposition *decomposition, size_t count,
                                 lgf_status status) {
    if (!lgf_ranks_have_same(decomposition, &(double){(double)count}, 1)) {
        status = LGF_FAIL(LGF_INVALID, "the count of sources differs between the ranks");
    }
    return lgf_ranks_agree(decomposition, LGF_SCOPE_ALL, status);
}

lgf_status lgf_private_solver_refuse(const lgf_solver *solver, size_t count) {
    return agree_to_start(&solver->decomposition, count,
                          LGF_FAIL(LGF_INVALID,
                                   "on rank %d, the shape or type of f or u is not the block's",
                                   solver->decomposition.rank));
}

lgf_status lgf_solver_apply(lgf_solver *solver, size_t count, const double *f,
                            const ptrdiff_t *f_strides, double *u, const ptrdiff_t *u_strides) {
    if (!solver) {
        return LGF_FAIL(LGF_INVALID, "the solver is NULL");
    }
    const lgf_decomposition *decomposition = &solver->decomposition;
    lgf_stack stack = {.solver = solver,
                       .count = (int64_t)count,
                       .f.box = decomposition->blocks[decomposition->rank],
                       .u.box = lgf_rank_block(decomposition, decomposition->rank, true)};
    lgf_status status = place(solver, "f", count, (double *)f, f_strides, &stack.f, &stack.f_step);
    if (status == LGF_OK) {
        status = place(solver, "u", count, u, u_strides, &stack.u, &stack.u_step);
    }
    status = status == LGF_OK ? check_overlap(&stack) : status;
    status = agree_to_start(decomposition, count, status);
    if (status != LGF_OK || count == 0) {
        return status;
    }
    const lgf_box source = lgf_rank_block(decomposition, decomposition->rank, false);
    stack.f = lgf_view_part(&stack.f, &source);
    return lgf_stack_solve(&stack);
}

lgf_status lgf_solver_solve(lgf_solver *solver, const double *f, double *u) {
    return lgf_solver_apply(solver, 1, f, NULL, u, NULL);
}
