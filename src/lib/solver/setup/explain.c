/* What a solver chose, as its caller may read it. */
#include "lib/base/status.h"
#include "lib/solver/solver.h"

/* Plane 0 has the widest padding. A plane in the middle stands for most of the lines. */
static void explain_axis(const lgf_solver *solver, int index, int callers, lgf_choices *choices) {
    const lgf_layout *layout = &solver->layout;
    const lgf_axis *axis = &layout->problem.axis[index];
    const lgf_stage stage = index < 2 ? lgf_layout_plane(layout, 0).stage[index] : layout->first;
    const bool is_open = lgf_axis_is_open(axis);
    choices->route[callers] = layout->is_small     ? LGF_ROUTE_MATRIX
                              : !is_open           ? LGF_ROUTE_CLOSED
                              : layout->uses_james ? LGF_ROUTE_JAMES
                                                   : LGF_ROUTE_PADDING;
    choices->length[callers] = !is_open           ? axis->length
                               : stage.period > 0 ? stage.span
                                                  : lgf_length(stage.result);
    if (index == 0) {
        const lgf_plane_sizes plane = lgf_layout_plane(layout, lgf_layout_planes(layout) / 2);
        const bool is_swept = layout->uses_james
                                  ? !solver->james.axis[0].in_modes
                                  : lgf_layout_sweeps(layout, &plane, plane.stage[1].lines / 2);
        choices->swept_axis = is_swept && !layout->is_small ? callers : -1;
    }
}

lgf_status lgf_solver_explain(const lgf_solver *solver, lgf_choices *choices) {
    if (!solver || !choices) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", solver ? "place for the choices" : "solver");
    }
    if (choices->size < sizeof *choices) {
        return LGF_FAIL(LGF_INVALID, "choices.size is %zu; start from LGF_CHOICES_INIT",
                        choices->size);
    }
    *choices = (lgf_choices){.size = choices->size,
                             .threads = solver->layout.is_small ? 1 : solver->team.size,
                             .ranks = solver->decomposition.ranks,
                             .bytes = solver->bytes};
    for (int callers = 0; callers < solver->layout.problem.axes; callers++) {
        explain_axis(solver, lgf_layout_axis(&solver->layout, callers), callers, choices);
    }
    return LGF_OK;
}
