/* Checks the caller's grid, and turns it into a layout. */
#include "lib/base/status.h"
#include "lib/problem/demands.h"
#include "lib/solver/setup/layout.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* Padding doubles an axis, and the result must stay within the limit of an index. */
enum { SHAPE_MAX = LGF_INDEX_MAX / 2 };

#define SOLVER_MEETS                                                                               \
    (LGF_THIRD_AXIS | LGF_PERIOD | LGF_SPECTRAL_AXIS | LGF_HIGH_ORDER | LGF_COMPLEX | LGF_ZERO_C | \
     LGF_ANISOTROPY | LGF_WALL | LGF_SPECTRAL_STENCIL)

#define SPACING_MIN 1e-100
#define SPACING_MAX 1e100

/* With padding and work space, a node takes fewer bytes than this. */
#define BYTES_PER_NODE_MAX 1024.0

static const lgf_growing grid_struct = {"grid", "LGF_GRID_INIT", offsetof(lgf_grid, remove_mean),
                                        sizeof(lgf_grid)};

/* A number that only rounding has put past a limit is within it. */
static bool is_within(double number, double low, double high) {
    const double slack = 1 + 4 * DBL_EPSILON;
    return number * slack >= low && number <= high * slack;
}

static lgf_status check_choices(const lgf_grid *grid) {
    if (grid->axes != 2 && grid->axes != 3) {
        return LGF_FAIL(LGF_INVALID, "axes is %d; it must be 2 or 3", (int)grid->axes);
    }
    if (grid->centring != LGF_CENTRING_CELL && grid->centring != LGF_CENTRING_NODE) {
        return LGF_FAIL(LGF_INVALID, "centring is %d, which is no lgf_centring",
                        (int)grid->centring);
    }
    if (grid->ghosts < 0 || grid->ghosts > LGF_GHOSTS_MAX) {
        return LGF_FAIL(LGF_INVALID, "ghosts is %d; it must be within [0, %d]", (int)grid->ghosts,
                        LGF_GHOSTS_MAX);
    }
    for (int axis = 0; axis < grid->axes; axis++) {
        const int32_t *sides = grid->boundary[axis];
        for (int side = 0; side < 2; side++) {
            if (sides[side] < LGF_BOUNDARY_OPEN || sides[side] > LGF_BOUNDARY_ODD) {
                return LGF_FAIL(LGF_INVALID, "a side of axis %d is %d, which is no lgf_boundary",
                                axis, (int)sides[side]);
            }
        }
        if ((sides[0] == LGF_BOUNDARY_PERIODIC) != (sides[1] == LGF_BOUNDARY_PERIODIC)) {
            return LGF_FAIL(LGF_INVALID, "axis %d is periodic on one side; it must be on both",
                            axis);
        }
    }
    return LGF_OK;
}

static lgf_status check_shape(const lgf_grid *grid) {
    double entries = 1;
    for (int axis = 0; axis < grid->axes; axis++) {
        if (grid->shape[axis] < 1 || grid->shape[axis] > SHAPE_MAX) {
            return LGF_FAIL(LGF_INVALID,
                            "axis %d of the grid has %" PRId64 " nodes; it must have from 1 to %d",
                            axis, grid->shape[axis], SHAPE_MAX);
        }
        entries *= (double)(grid->shape[axis] + 2 * (int64_t)grid->ghosts);
    }
    if (entries > (double)PTRDIFF_MAX / BYTES_PER_NODE_MAX) {
        return LGF_FAIL(LGF_TOO_COSTLY,
                        "a grid of %.3g nodes is too large to address; use a smaller one", entries);
    }
    return LGF_OK;
}

/* Any two spacings must be within LGF_SPACING_RATIO_MAX. dx and dz may be further apart if each
 * gives an alpha, against dy, that is within the limits of the kernels.
 */
static lgf_status check_spacing(const lgf_grid *grid) {
    static const char *const names[LGF_AXES_MAX] = {"dx", "dy", "dz"};
    static const int pairs[LGF_AXES_MAX][2] = {{1, 0}, {1, 2}, {0, 2}};
    const double *spacing = grid->spacing;
    bool is_near_dy = true;
    for (int axis = 0; axis < grid->axes; axis++) {
        if (!(spacing[axis] >= SPACING_MIN && spacing[axis] <= SPACING_MAX)) {
            return LGF_FAIL(LGF_INVALID, "the spacing %s is %g; it must be within [%g, %g]",
                            names[axis], spacing[axis], SPACING_MIN, SPACING_MAX);
        }
        is_near_dy &= is_within(pow(spacing[1] / spacing[axis], 2), LGF_ALPHA_MIN, LGF_ALPHA_MAX);
    }
    for (int i = 0; i < (grid->axes == 3 ? 3 : 1) && !is_near_dy; i++) {
        const double ratio = spacing[pairs[i][0]] / spacing[pairs[i][1]];
        if (!is_within(ratio, 1 / LGF_SPACING_RATIO_MAX, LGF_SPACING_RATIO_MAX)) {
            return LGF_FAIL(LGF_INVALID,
                            "the ratio of spacings %s/%s is %g; it must be within [%g, %g]",
                            names[pairs[i][0]], names[pairs[i][1]], ratio,
                            1 / LGF_SPACING_RATIO_MAX, LGF_SPACING_RATIO_MAX);
        }
    }
    return LGF_OK;
}

static lgf_status check_screening(const lgf_grid *grid) {
    const double *squared = grid->screening_squared;
    const double size = hypot(squared[0], squared[1]);
    const double dy = grid->spacing[1];
    if (size != 0 && grid->screening != 0) {
        return LGF_FAIL(LGF_INVALID, "give either the screening or its square, not both");
    }
    if (squared[0] < 0) {
        return LGF_FAIL(
            LGF_INVALID,
            "the real part of the squared screening is %g; it must not be negative, for "
            "there u carries waves, or resonates",
            squared[0]);
    }
    const double screening = size != 0 ? sqrt(size) : grid->screening;
    if (screening != 0 && !is_within(screening * dy, LGF_C_MIN, LGF_C_MAX)) {
        return LGF_FAIL(LGF_INVALID,
                        "the screening is %g; times dy = %g it must be 0 or within [%g, %g]",
                        screening, dy, LGF_C_MIN, LGF_C_MAX);
    }
    if (squared[1] != 0 && !grid->is_complex) {
        return LGF_FAIL(LGF_INVALID, "the screening is complex, and so is u; set is_complex");
    }
    return LGF_OK;
}

static lgf_axis describe_axis(const lgf_grid *grid, const lgf_options *options, int index) {
    static const int walls[] = {[LGF_BOUNDARY_EVEN] = 1, [LGF_BOUNDARY_ODD] = -1};
    const int32_t *sides = grid->boundary[index];
    const bool periodic = sides[0] == LGF_BOUNDARY_PERIODIC;
    return (lgf_axis){.stencil = lgf_axis_stencil(options, periodic),
                      .periodic = periodic,
                      .length = grid->shape[index],
                      .wall = {walls[sides[0]], walls[sides[1]]},
                      .on_nodes = grid->centring == LGF_CENTRING_NODE};
}

/* How late an axis is transformed. Closed axes come first, and those with one wall and one open
 * side, which are padded most, come last. */
static int lateness(const lgf_axis *axis) {
    return !lgf_axis_is_open(axis) ? 0 : axis->wall[0] || axis->wall[1] ? 2 : 1;
}

/* Numbers the axes from the last to be transformed to the first. Among axes of equal lateness, one
 * that runs faster in the caller's arrays is transformed earlier.
 */
static void describe(lgf_layout *layout, const lgf_grid *grid, const lgf_options *options) {
    lgf_problem *problem = &layout->problem;
    *layout = (lgf_layout){.op = &lgf_poisson_operator,
                           .problem = {.axes = grid->axes,
                                       .axis[2].length = 1,
                                       .is_complex = grid->is_complex,
                                       .options = *options},
                           .axis_order = {2},
                           .ghosts = grid->ghosts,
                           .removes_mean = grid->remove_mean != 0};
    double *spacing = layout->spacing;
    int placed = 0;
    for (int late = 2; late >= 0; late--) {
        for (int index = 0; index < grid->axes; index++) {
            const lgf_axis axis = describe_axis(grid, options, index);
            if (lateness(&axis) == late) {
                layout->axis_order[index + LGF_AXES_MAX - grid->axes] = placed;
                spacing[placed] = grid->spacing[index];
                problem->axis[placed++] = axis;
            }
        }
    }
    for (int i = 0; i < grid->axes; i++) {
        problem->axis[i].coupling = pow(spacing[1] / spacing[i], 2);
    }
    layout->area = spacing[1] * spacing[1];
    layout->screening_squared = grid->screening * grid->screening + grid->screening_squared[0] +
                                grid->screening_squared[1] * I;
    problem->c_squared =
        pow(grid->screening * spacing[1], 2) +
        layout->area * (grid->screening_squared[0] + grid->screening_squared[1] * I);
    problem->c = sqrt(cabs(problem->c_squared));
}

lgf_status lgf_layout_read(lgf_layout *layout, const lgf_grid *grid, const lgf_options *options) {
    if (!grid) {
        return LGF_FAIL(LGF_INVALID, "the grid is NULL");
    }
    lgf_options own_options;
    lgf_grid own_grid = LGF_GRID_INIT;
    lgf_status status = lgf_read_options(options, &own_options);
    status = status == LGF_OK ? lgf_copy_fields(&grid_struct, grid, &own_grid) : status;
    status = status == LGF_OK ? check_choices(&own_grid) : status;
    status = status == LGF_OK ? check_spacing(&own_grid) : status;
    status = status == LGF_OK ? check_screening(&own_grid) : status;
    status = status == LGF_OK ? check_shape(&own_grid) : status;
    if (status != LGF_OK) {
        return status;
    }
    describe(layout, &own_grid, &own_options);
    return lgf_admit(&layout->problem, SOLVER_MEETS, "the solver");
}
