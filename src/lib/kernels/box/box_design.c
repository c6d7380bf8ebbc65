/* The bound on the aliases, which maintainers/box-and-continuum.md proves, and the size of the
 * box that follows. */
#include "lib/kernels/box/box.h"

#include "lib/kernels/paper/bounds.h"

#include <float.h>

/* Any values of these give a bound. They are chosen to make it small. */
#define GAP_FRACTION (1.0 / 32)  /* of |c^2|, which the shift of the contour leaves */
#define KEPT_FRACTION (1.0 / 16) /* of the symbol, which a complex c^2 leaves */
#define CURVATURE_MIN 0.25       /* of the symbol, which the negative weights leave */
#define HIGH_ORDER_RATE_MAX 1.0  /* the first rate to try, above order 2 */
#define RATE_STEP 0.97
#define MEANS_RATIO 1.1

/* Past this a size is not rounded to one that FFTW likes. The work is refused long before. */
#define SMOOTH_SIZE_MAX 1e9

/* The rounding error in units of the mean of |1/symbol|, and what it gains for each doubling of the
 * box's points. */
#define ROUNDING (3 * DBL_EPSILON)
#define ROUNDING_PER_DOUBLING (DBL_EPSILON / 4)

/* With the contour of one axis shifted by i rate, and with phi = arg(c^2) / 2,
 *
 *   |symbol| >= cos(phi) (gap + the sum over the axes of coupling * 4 sin^2(theta / 2)). */
typedef struct box_contour {
    double rate;
    double gap;
    double coupling[2];
} box_contour;

static box_contour shifted(const lgf_problem *problem, int axis, double tangent, double rate) {
    const lgf_axis *along = &problem->axis[axis];
    const double *weights = lgf_stencil_weights[along->stencil.order / 2 - 1];
    const double first_sinh = sinh(rate);
    double drop = 0;
    double curvature = 1;
    double slope = first_sinh;
    for (int d = 1; d <= along->stencil.order / 2; d++) {
        const double half = sinh(d * rate / 2);
        const double rise = 2 * half * half; /* cosh(d rate) - 1 */
        drop += 2 * weights[d - 1] * rise;
        curvature += fmin(0, weights[d - 1]) * d * d * rise;
        slope += d == 1 ? 0 : fabs(weights[d - 1] * d * (sinh(d * rate) - d * first_sinh));
    }
    const double kept = tangent == 0 ? curvature : KEPT_FRACTION * curvature;
    box_contour contour = {rate,
                           .coupling = {problem->axis[0].coupling, problem->axis[1].coupling}};
    contour.coupling[axis] *= kept;
    if (curvature >= CURVATURE_MIN) {
        drop += tangent == 0 ? 0 : tangent * tangent * slope * slope / (curvature - kept);
        contour.gap = problem->c * problem->c - along->coupling * drop;
    }
    return contour;
}

static box_contour widest_contour(const lgf_problem *problem, int axis, double phi) {
    const lgf_axis *along = &problem->axis[axis];
    double rate =
        lgf_decay_rate(problem->c * cos(phi) * sqrt(1 - 2 * GAP_FRACTION), along->coupling);
    rate = lgf_is_wide(along->stencil) ? fmin(rate, HIGH_ORDER_RATE_MAX) : rate;
    box_contour contour = shifted(problem, axis, tan(phi), rate);
    while (!(contour.gap >= GAP_FRACTION * problem->c * problem->c)) {
        contour = shifted(problem, axis, tan(phi), RATE_STEP * contour.rate);
    }
    return contour;
}

/* A bound on the mean of 1 / (gap + ...) over a box of at least these sizes. The function falls
 * with each |theta|, so its mean over N points is at most its integral's, plus 1/N of its peak. */
static double mean_inverse(const box_contour *contour, const box_axis *axes) {
    const double gap = contour->gap;
    const double *coupling = contour->coupling;
    const lgf_means means =
        lgf_origin_means(sqrt(gap / coupling[1]), coupling[0] / coupling[1], MEANS_RATIO);
    double mean = 1 / (coupling[1] * means.geometric) + 1 / (gap * axes[0].size * axes[1].size);
    for (int axis = 0; axis < 2; axis++) {
        mean += 1 / (axes[!axis].size * sqrt(gap * (gap + 4 * coupling[axis])));
    }
    return mean;
}

double lgf_box_truncation(const box_axis *axis, int64_t index) {
    const double at = (double)index;
    if (index > axis->near.last) {
        return axis->amplitude * exp(-axis->rate * at);
    }
    const double size = axis->size;
    const double nearest =
        at < size ? exp(axis->rate * (at - size)) + exp(-axis->rate * (at + size)) : 2;
    return axis->amplitude * nearest / -expm1(-axis->rate * size);
}

/* Makes the truncation at most `allowed` at every index of the range. */
static void fit(box_axis *axis, lgf_range range, double allowed) {
    const double ratio = fmax(M_E, axis->amplitude / allowed);
    const double last = fmin((double)range.last, floor(log(ratio) / axis->rate));
    axis->near = (lgf_range){range.first, (int64_t)last};
    /* exp(rate size) - 1 = 2 ratio cosh(rate last) */
    const double rest = exp(-axis->rate * last);
    const double size = ceil(last + log(ratio * (1 + rest * rest) + rest) / axis->rate);
    axis->size = fmax(axis->size, size);
}

/* Sets the amplitudes and the rounding error, for the sizes that the design has. */
static void bound(box_design *design, const lgf_problem *problem, const box_contour *contours,
                  double phi) {
    const box_contour plain = {
        0, problem->c * problem->c, {problem->axis[0].coupling, problem->axis[1].coupling}};
    box_axis *axes = design->axis;
    const double points = fmin(axes[0].size * axes[1].size, SMOOTH_SIZE_MAX * SMOOTH_SIZE_MAX);
    design->rounding =
        (ROUNDING + ROUNDING_PER_DOUBLING * log2(points)) * mean_inverse(&plain, axes) / cos(phi);
    for (int axis = 0; axis < 2; axis++) {
        axes[axis].amplitude = mean_inverse(&contours[axis], axes) / cos(phi);
    }
}

box_design lgf_box_design(const lgf_problem *problem, const lgf_range *ranges) {
    const double forced = (double)problem->options.forced_size;
    const double phi = fabs(carg(problem->c_squared)) / 2;
    box_contour contours[2];
    box_design design;
    box_axis *axes = design.axis;
    for (int axis = 0; axis < 2; axis++) {
        contours[axis] = widest_contour(problem, axis, phi);
        axes[axis] =
            (box_axis){forced > 0 ? forced : INFINITY, contours[axis].rate, 0, ranges[axis]};
    }
    bound(&design, problem, contours, phi);
    /* The amplitudes depend on the sizes. Those of an infinite box give sizes that are too small,
     * and the amplitudes for these hold for every larger box. */
    for (int pass = 0; forced == 0 && pass < 2; pass++) {
        const double allowed =
            fmax(problem->options.tolerance - 2 * design.rounding, design.rounding / 8) / 2;
        for (int axis = 0; axis < 2; axis++) {
            axes[axis].size = pass == 0 ? 1 : axes[axis].size;
            fit(&axes[axis], ranges[axis], allowed);
            if (pass == 1 && axes[axis].size < SMOOTH_SIZE_MAX) {
                axes[axis].size = (double)lgf_fftw_size((int64_t)axes[axis].size);
            }
        }
        bound(&design, problem, contours, phi);
    }
    return design;
}
