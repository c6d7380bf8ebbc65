#include "lib/solver/setup/layout.h"

#include "lib/solver/james/james.h"

#include <math.h>

/* Whether each mode along an axis is a problem of its own. That holds on a closed axis, in the box
 * of James's method, and on an open axis along which the kernel dies out within the padding.
 */
static bool has_modes(const lgf_layout *layout, int index, double complex c_squared) {
    const lgf_axis *axis = &layout->problem.axis[index];
    return layout->uses_james || !lgf_axis_is_open(axis) ||
           layout->op->reach(layout->op, axis, c_squared) <=
               (double)lgf_axis_farthest(axis, layout->ghosts);
}

/* The padded period of an open axis: the farthest distance, plus a gap that keeps the periodic
 * copies of f away. The kernel is even, so a gap as long as that distance is always enough. Half
 * the period is at least the radius of the stencil, which the margin of a table needs.
 */
static int64_t choose_period(const lgf_layout *layout, int index, double complex c_squared,
                             int64_t least_gap) {
    const lgf_axis *axis = &layout->problem.axis[index];
    const int64_t distance = lgf_axis_farthest(axis, layout->ghosts);
    const double gap = fmin(layout->op->reach(layout->op, axis, c_squared),
                            fmax((double)distance, (double)least_gap));
    const int64_t period = lgf_max(distance + (int64_t)gap, axis->stencil.order);
    return axis->wall[0] || axis->wall[1] ? 2 * lgf_dft_friendly(lgf_ceil_div(period, 2))
                                          : lgf_dft_friendly(period);
}

/* The sizes of the stage of an axis. A real field goes through the first stage two rows at a time.
 * After a DFT, a line is one complex mode. After a DCT or a DST it is two real ones. */
static lgf_stage sized(const lgf_layout *layout, int index, int64_t period) {
    const lgf_problem *problem = &layout->problem;
    const lgf_packing packing = problem->is_complex                    ? LGF_PACKING_COMPLEX
                                : index == problem->axes - 1           ? LGF_PACKING_TWO_ROWS
                                : lgf_stage_is_fourier(&layout->first) ? LGF_PACKING_COMPLEX
                                                                       : LGF_PACKING_TWO_MODES;
    if (layout->uses_james && lgf_axis_is_open(&problem->axis[index])) {
        return lgf_james_stage(layout, index, packing);
    }
    return lgf_stage_sized(&problem->axis[index], packing, layout->ghosts, period);
}

void lgf_layout_complete(lgf_layout *layout) {
    const lgf_problem *problem = &layout->problem;
    const int last = problem->axes - 1;
    layout->first = sized(layout, last, choose_period(layout, last, problem->c_squared, 0));
    layout->has_modes = last == 1 || has_modes(layout, last, problem->c_squared);
}

bool lgf_layout_is_singular(const lgf_layout *layout) {
    bool is_singular = layout->problem.c == 0;
    for (int i = 0; i < layout->problem.axes; i++) {
        const lgf_axis *axis = &layout->problem.axis[i];
        is_singular &= axis->periodic || (axis->wall[0] > 0 && axis->wall[1] > 0);
    }
    return is_singular;
}

void lgf_layout_clear_odd_walls(const lgf_layout *layout, const lgf_view *u) {
    for (int i = 0; i < 2 * layout->problem.axes; i++) {
        const lgf_axis *axis = &layout->problem.axis[i / 2];
        if (axis->on_nodes && axis->wall[i % 2] < 0) {
            lgf_box box = u->box;
            box.range[i / 2].first = box.range[i / 2].last = i % 2 ? axis->length - 1 : 0;
            const lgf_view wall = lgf_view_part(u, &box);
            lgf_view_clear(&wall, layout->axis_order);
        }
    }
}

lgf_plane_sizes lgf_layout_plane(const lgf_layout *layout, int64_t plane) {
    const lgf_problem *problem = &layout->problem;
    lgf_plane_sizes made = {.c_squared = {problem->c_squared, problem->c_squared}};
    for (int channel = 0; channel < 2 && problem->axes == 3 && layout->has_modes; channel++) {
        const int64_t wavenumber = lgf_stage_wavenumber(&layout->first, plane, channel);
        made.c_squared[channel] += lgf_stage_symbol(&layout->first, wavenumber);
    }
    const double complex least = made.c_squared[0];
    made.has_table = !layout->has_modes || !has_modes(layout, 1, least);
    made.stage[1] = sized(layout, 1, choose_period(layout, 1, least, 0));
    const int64_t gap = made.has_table ? 0 : layout->op->least_gap(&problem->axis[0]);
    const bool is_swept =
        !made.has_table && lgf_operator_sweeps(layout->op, &problem->axis[0], least);
    made.stage[0] = sized(layout, 0, is_swept ? 0 : choose_period(layout, 0, least, gap));
    return made;
}

bool lgf_layout_sweeps(const lgf_layout *layout, const lgf_plane_sizes *plane, int64_t line) {
    const lgf_stage *rows = &plane->stage[1];
    const lgf_axis *axis = &plane->stage[0].axis;
    const double complex c_squared =
        plane->c_squared[0] + lgf_stage_symbol(rows, lgf_stage_wavenumber(rows, line, 0));
    return layout->uses_james
               ? lgf_james_sweeps(layout->op, axis, c_squared)
               : !plane->has_table && lgf_operator_sweeps(layout->op, axis, c_squared);
}
