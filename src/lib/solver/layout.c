#include "lib/solver/layout.h"

#include "lib/base/status.h"
#include "lib/problem/demands.h"
#include "lib/solver/dft.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* The padded kernel stays within the limit of an index. */
enum { SHAPE_MAX = LGF_INDEX_MAX / 2 };

#define SOLVER_MEETS (LGF_THIRD_AXIS | LGF_PERIOD | LGF_SPECTRAL_AXIS | LGF_ZERO_C | LGF_ANISOTROPY)

#define SPACING_MIN 1e-100
#define SPACING_MAX 1e100

/* The kernel has died out where it has fallen by e^-39 = 1e-17. */
#define REACH_EXPONENT 39.0

/* A sweep gathers the roundings of 1 / decay steps. */
#define SWEEP_DECAY_MIN (1.0 / 32)

/* Summed over the other axes, the kernel falls by exactly e^-decay at each step along this one. */
static double decay(const lgf_layout *layout, int axis, double c) {
    return 2 * asinh(c / (2 * sqrt(layout->problem.axis[axis].coupling)));
}

/* The steps after which the kernel has died out. */
static double reach(const lgf_layout *layout, int axis, double c) {
    return c > 0 ? ceil(REACH_EXPONENT / decay(layout, axis, c)) : INFINITY;
}

static bool dies_out(const lgf_layout *layout, int axis, double c) {
    return reach(layout, axis, c) < (double)layout->problem.axis[axis].length;
}

/* The kernel is even, so the distances n - 1 and -(n - 1) may share a place. */
static int64_t padded_length(const lgf_layout *layout, int axis, double c) {
    const int64_t last = layout->problem.axis[axis].length - 1;
    return lgf_dft_friendly(last + (int64_t)fmin(reach(layout, axis, c), (double)last));
}

lgf_problem lgf_layout_kernel(const lgf_layout *layout, int64_t plane) {
    lgf_problem kernel = layout->problem;
    if (layout->has_modes && kernel.axes == 3) {
        kernel = lgf_problem_mode(&kernel, lgf_symbol(kernel.axis[2].order, plane, layout->depth));
    }
    kernel.options.difference = kernel.axes == 2 && kernel.c == 0;
    return kernel;
}

lgf_padding lgf_layout_padding(const lgf_layout *layout, int64_t plane) {
    const double c = lgf_layout_kernel(layout, plane).c;
    const bool swept =
        layout->has_modes && dies_out(layout, 1, c) && decay(layout, 0, c) >= SWEEP_DECAY_MIN;
    return (lgf_padding){c, padded_length(layout, 1, c), swept ? 0 : padded_length(layout, 0, c)};
}

static lgf_status read_shape(lgf_layout *layout, const int64_t *shape) {
    double entries = 1;
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        if (shape[axis] < 1 || shape[axis] > SHAPE_MAX) {
            return LGF_FAIL(LGF_INVALID,
                            "axis %d of the grid has %" PRId64 " nodes; it must have from 1 to %d",
                            axis, shape[axis], SHAPE_MAX);
        }
        layout->problem.axis[axis].length = shape[axis];
        entries *= (double)shape[axis];
    }
    /* Padding and work space multiply the bytes by less than this. */
    const double growth = 1024;
    if (entries > (double)PTRDIFF_MAX / growth) {
        return LGF_FAIL(LGF_TOO_COSTLY,
                        "a grid of %.3g nodes is too large to address; use a smaller one", entries);
    }
    return LGF_OK;
}

/* Moves a number that only rounding has put past a limit back onto it. False if it is further. */
static bool bring_within(double *number, double low, double high) {
    const double slack = 1 + 4 * DBL_EPSILON;
    const bool is_near = *number * slack >= low && *number <= high * slack;
    *number = fmin(fmax(*number, low), high);
    return is_near;
}

static lgf_status read_spacing(lgf_layout *layout, const double *spacing) {
    static const char *const names[LGF_AXES_MAX] = {"dx", "dy", "dz"};
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        if (!(spacing[axis] >= SPACING_MIN && spacing[axis] <= SPACING_MAX)) {
            return LGF_FAIL(LGF_INVALID, "the spacing %s is %g; it must be within [%g, %g]",
                            names[axis], spacing[axis], SPACING_MIN, SPACING_MAX);
        }
    }
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        const double ratio = spacing[1] / spacing[axis];
        layout->problem.axis[axis].coupling = ratio * ratio;
        if (!bring_within(&layout->problem.axis[axis].coupling, LGF_ALPHA_MIN, LGF_ALPHA_MAX)) {
            return LGF_FAIL(LGF_INVALID,
                            "the ratio of spacings dy/%s is %g; it must be within [%g, %g]",
                            names[axis], ratio, sqrt(LGF_ALPHA_MIN), sqrt(LGF_ALPHA_MAX));
        }
    }
    layout->area = spacing[1] * spacing[1];
    return LGF_OK;
}

static lgf_status read_screening(lgf_layout *layout, double screening, double dy) {
    layout->problem.c = screening == 0 ? 0 : screening * dy;
    if (screening != 0 && !bring_within(&layout->problem.c, LGF_C_MIN, LGF_C_MAX)) {
        return LGF_FAIL(LGF_INVALID,
                        "the screening is %g; times dy = %g it must be 0 or within [%g, %g]",
                        screening, dy, LGF_C_MIN, LGF_C_MAX);
    }
    layout->problem.c_squared = layout->problem.c * layout->problem.c;
    return LGF_OK;
}

lgf_status lgf_layout_make(lgf_layout *layout, lgf_domain domain, const int64_t *shape,
                           const double *spacing, double screening, const lgf_options *options) {
    if (domain != LGF_DOMAIN_2D && domain != LGF_DOMAIN_3D && domain != LGF_DOMAIN_3D_PERIODIC) {
        return LGF_FAIL(LGF_INVALID, "domain is %d, which is no lgf_domain", (int)domain);
    }
    if (!shape || !spacing) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", shape ? "spacing" : "shape");
    }
    lgf_problem *problem = &layout->problem;
    const lgf_lattice lattice = domain == LGF_DOMAIN_2D
                                    ? lgf_lattice_2d(0, 1)
                                    : lgf_lattice_3d(0, 1, 1, domain == LGF_DOMAIN_3D_PERIODIC);
    lgf_status status = lgf_problem_read(problem, &lattice, options);
    status = status == LGF_OK ? lgf_admit(problem, SOLVER_MEETS, "the solver") : status;
    problem->axis[2].length = 1;
    status = status == LGF_OK ? read_spacing(layout, spacing) : status;
    status = status == LGF_OK ? read_screening(layout, screening, spacing[1]) : status;
    status = status == LGF_OK ? read_shape(layout, shape) : status;
    if (status == LGF_OK) {
        /* An unbounded axis along which the kernel dies out is as good as a periodic one. */
        const bool unbounded = domain == LGF_DOMAIN_3D;
        layout->depth = unbounded ? padded_length(layout, 2, layout->problem.c)
                                  : layout->problem.axis[2].length;
        layout->has_modes = !unbounded || dies_out(layout, 2, layout->problem.c);
    }
    return status;
}
