/* The solver's plan for a grid: the order of its stages, and how far each open axis is padded.
 *
 * The stages run from the last axis of `problem` to axis 0. Closed axes come first, since each of
 * their modes only adds its eigenvalue to c^2. A plane is what is left of the problem on axes 0 and
 * 1: all of it in 2D, and in 3D one line of the first stage. An open axis is padded with zeros, so
 * that a periodic convolution gives the unbounded one (Hockney and Eastwood, Computer Simulation
 * Using Particles).
 */
#ifndef LGF_SOLVER_LAYOUT_H
#define LGF_SOLVER_LAYOUT_H

#include "lib/solver/operators/operator.h"

typedef struct lgf_layout {
    const lgf_operator *op;
    lgf_problem problem; /* axis 1 has the coupling 1. An axis not in use has the length 1 */
    /* Which axes of `problem` are the caller's x, y and z. In 2D the list has the unused axis, and
     * then x and y. */
    int axis_order[LGF_AXES_MAX];
    int ghosts;
    bool removes_mean; /* a mean that f must not have is removed without complaint */
    double spacing[LGF_AXES_MAX];
    double complex screening_squared;
    double area;     /* the square of the spacing of axis 1 */
    lgf_stage first; /* the sizes of the first stage */
    bool uses_james; /* open sides are walls with a correction (james/james.h), and not padded */
    bool is_small;   /* a solve takes fast diagonalisation (small/small.h), and not the passes */
    /* Each plane is a 2D problem with a c^2 of its own. Otherwise all three axes are padded, and
     * the planes use slices of the transform of one 3D kernel. */
    bool has_modes;
} lgf_layout;

/* Checks the arguments of lgf_solver_create_on, and makes their layout (describe.c). */
lgf_status lgf_layout_read(lgf_layout *layout, const lgf_grid *grid, const lgf_options *options);

/* Sets `first` and `has_modes` from the rest. */
void lgf_layout_complete(lgf_layout *layout);

/* Chooses between padding and James's method, and completes the layout (route.c). */
lgf_status lgf_layout_choose_route(lgf_layout *layout, int ranks);

/* The axis of the layout that the caller knows by this number. */
static inline int lgf_layout_axis(const lgf_layout *layout, int callers) {
    return layout->axis_order[callers + LGF_AXES_MAX - layout->problem.axes];
}

/* Of the two axes that the first stage leaves, the one that runs faster in the caller's arrays. */
static inline int lgf_layout_inner(const lgf_layout *layout) {
    return layout->axis_order[layout->axis_order[2] == layout->problem.axes - 1 ? 1 : 2];
}

static inline int64_t lgf_layout_planes(const lgf_layout *layout) {
    return layout->problem.axes == 3 ? layout->first.lines : 1;
}

/* The nodes at which f is read, or at which u is written. */
static inline lgf_box lgf_layout_box(const lgf_layout *layout, bool of_result) {
    lgf_box box = {0};
    for (int i = 0; i < layout->problem.axes; i++) {
        const lgf_axis *axis = &layout->problem.axis[i];
        box.range[i] = of_result ? lgf_axis_result(axis, layout->ghosts) : lgf_axis_source(axis);
    }
    return box;
}

/* Whether a constant u has no source, so that f must have the mean 0. */
bool lgf_layout_is_singular(const lgf_layout *layout);

/* Sets u to exactly 0 on the nodes of odd walls, where the transforms leave rounding. */
void lgf_layout_clear_odd_walls(const lgf_layout *layout, const lgf_view *u);

typedef struct lgf_plane_sizes {
    double complex c_squared[2]; /* of each channel */
    lgf_stage stage[2];          /* of axes 0 and 1 */
    bool has_table;              /* the kernel is tabulated; else each line has a closed form */
} lgf_plane_sizes;

/* The sizes of a plane. c grows from plane to plane, so the padding never does, and the planes
 * with a table come first.
 */
lgf_plane_sizes lgf_layout_plane(const lgf_layout *layout, int64_t plane);

/* Whether the c^2 of a line of that plane lets sweeps solve it. */
bool lgf_layout_sweeps(const lgf_layout *layout, const lgf_plane_sizes *plane, int64_t line);

#endif
