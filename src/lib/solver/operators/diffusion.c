/* Along an axis with the symbol sigma, and at the time tau in units of its squared spacing, the
 * multiplier is exp(-tau sigma(theta)), and the kernel is
 *
 *   h(n) = the mean over theta of cos(n theta) exp(-tau sigma(theta)).
 *
 * A rule with P equally spaced angles gives that mean with an error of about h(P - n).
 */
#include "lib/solver/operators/diffusion.h"

#include "lib/solver/transform/spectral_tail.h"

/* Past this time, closed axes have reached their steady state, and along an open one the kernel
 * only falls as a power of the time. */
#define TIME_MAX 1e120

/* A filter ends where its weights fall under this. They add up to 1. */
#define WEIGHT_MIN 1e-16

/* exp(-x) is a normal double up to here. */
#define DECAY_MAX 700.0

static double time_along(const lgf_operator *op, const lgf_axis *axis) {
    return ((const lgf_diffusion *)op)->time * axis->coupling;
}

/* The Gaussian exp(-n^2 / (4 tau)) falls by e^-39 in the first term. The second is empirical, and
 * covers the slower fall at short times: by at most 6, 8, 11 and 13 steps at the four orders. */
static double gaussian_reach(lgf_stencil stencil, double tau) {
    return ceil(2 * sqrt(LGF_REACH_EXPONENT * tau)) + 5 + stencil.order;
}

static double reach(const lgf_operator *op, const lgf_axis *axis, double complex c_squared) {
    (void)c_squared;
    const double tau = time_along(op, axis);
    if (tau == 0 || lgf_is_spectral(axis->stencil)) {
        return tau == 0 ? 0 : INFINITY;
    }
    return gaussian_reach(axis->stencil, tau);
}

/* ---- The filter, for short times ---- */

/* At order 2, h(n) = exp(-2 tau) I_n(2 tau). Miller's backward recurrence gives the ratios of those
 * Bessel functions, and so weights that are all positive. */
static void bessel_weights(double tau, int radius, double *weights) {
    double ratio = 0;
    double tail = 0; /* the sum of the weights past n, over weight n */
    for (int n = radius; n > 0; n--) {
        weights[n] = ratio = tau / (n + tau * ratio);
        tail = ratio * (1 + tail);
    }
    weights[0] = 1 / (1 + 2 * tail);
    for (int n = 1; n <= radius; n++) {
        weights[n] *= weights[n - 1];
    }
}

/* The trapezoid rule. At short times the integrand is near 1, and its rounding would drown the far
 * weights. So that constant, which adds only to weight 0, is then left out. */
static void trapezoid_weights(lgf_stencil stencil, double tau, int radius, double *weights) {
    const bool is_short = tau < 1;
    const int angles = 2 * radius + 1;
    double cosines[2 * LGF_FILTER_RADIUS_MAX + 1] = {1};
    double values[LGF_FILTER_RADIUS_MAX + 1] = {!is_short};
    for (int k = 1; k <= radius; k++) {
        cosines[k] = cosines[angles - k] = lgf_root_of_unity(k, angles)[0];
        values[k] = (is_short ? expm1 : exp)(-tau * lgf_symbol(stencil, k, angles));
    }
    for (int n = 0; n <= radius; n++) {
        double sum = values[0] / 2;
        for (int k = 1, turn = n; k <= radius; k++, turn += turn + n < angles ? n : n - angles) {
            sum += values[k] * cosines[turn];
        }
        weights[n] = 2 * sum / angles + (is_short && n == 0);
    }
}

static int filter(const lgf_operator *op, const lgf_axis *axis, double *weights) {
    int radius = (int)reach(op, axis, 0);
    if (lgf_is_wide(axis->stencil)) {
        trapezoid_weights(axis->stencil, time_along(op, axis), radius, weights);
    } else {
        bessel_weights(time_along(op, axis), radius, weights);
    }
    while (radius > 0 && fabs(weights[radius]) < WEIGHT_MIN) {
        radius--;
    }
    /* The weights that are left must add up to 1, so that many steps keep the sum of f. */
    double sum = 0;
    for (int n = radius; n > 0; n--) {
        sum += weights[n];
    }
    sum = weights[0] + 2 * sum;
    for (int n = 0; n <= radius; n++) {
        weights[n] /= sum;
    }
    return radius;
}

/* ---- The multiplier, for long times ---- */

/* The transform of a kernel that has not died out at half the period, H, where it is cut off. The
 * midpoint rule with P angles phi makes h a sum of cosines, of which only some 50 count, however
 * long the time. With s = 4 sin^2(angle / 2), such a cosine has at theta = pi q / H the transform
 *
 *   2 (-1)^q sin(H phi) sin(phi) / (s(phi) - s(theta)).
 *
 * P is a multiple of 2 H, so that each phi stays half a step away from every theta. Nothing cancels
 * at long times, not even where an odd wall leaves only the slope of h. */
static void cut_off(const lgf_operator *op, const lgf_stage *stage, double *real) {
    const double margin = 1.125; /* that slope needs a few more digits than the reach gives */
    const double tau = time_along(op, &stage->axis);
    const double half = (double)stage->period / 2;
    const lgf_stencil stencil = stage->axis.stencil;
    const double multiple = ceil((half + margin * gaussian_reach(stencil, tau)) / (2 * half));
    const double angles = 2 * half * multiple;
    for (int64_t q = 0; q < stage->wavenumbers; q++) {
        real[q] = 0;
    }
    /* The symbol is at least s, so the terms past this angle are negligible. */
    const double widest = 2 * asin(fmin(margin * sqrt(LGF_REACH_EXPONENT / tau) / 2, 1));
    for (int64_t k = (int64_t)(widest * angles / (2 * M_PI) - 0.5); k >= 0; k--) {
        const double phi = M_PI * (double)(2 * k + 1) / angles;
        const double s = 4 * sin(phi / 2) * sin(phi / 2);
        double symbol = lgf_is_spectral(stencil) ? phi * phi : 0;
        for (int power = stencil.order / 2; power >= 1; power--) {
            symbol = (symbol + lgf_symbol_series[power - 1]) * s;
        }
        const double term = 4 / angles * exp(-tau * symbol) * sin(half * phi) * sin(phi);
        for (int64_t q = 0; q < stage->wavenumbers; q++) {
            real[q] += term / (s - stage->three_point[q]);
        }
    }
    for (int64_t q = 0; q < stage->wavenumbers; q++) {
        real[q] *= lgf_stage_frequency(stage, q) % 2 ? -1 : 1;
    }
}

/* The spectral stencil's kernel has an algebraic tail until exp(-tau pi^2) has died out. Its
 * Gaussian lies within the least period for that long. At theta = pi + x the multiplier has the
 * derivative -2 tau (pi + x) times itself, which gives its Taylor coefficients. */
static void remove_tail(const lgf_stage *stage, double tau, double *real) {
    double taylor[LGF_TAIL_COEFFICIENTS] = {exp(-tau * M_PI * M_PI)};
    for (int power = 1; power < LGF_TAIL_COEFFICIENTS; power++) {
        const double before = power > 1 ? taylor[power - 2] : 0;
        taylor[power] = -2 * tau * (M_PI * taylor[power - 1] + before) / power;
    }
    lgf_tail_remove(stage, taylor, real);
}

/* For a real c^2, which is 0 on an open axis: the screening is in the common factor. */
static void multiplier(const lgf_operator *op, const lgf_stage *stage, double complex c_squared,
                       double *real, double *imaginary) {
    (void)imaginary;
    const lgf_axis *axis = &stage->axis;
    const double tau = time_along(op, axis);
    const bool has_tail = lgf_axis_has_tail(axis) && tau * M_PI * M_PI < LGF_REACH_EXPONENT;
    if (lgf_axis_is_open(axis) && !has_tail &&
        gaussian_reach(axis->stencil, tau) >
            (double)(stage->period - lgf_axis_farthest(axis, lgf_stage_ghosts(stage)))) {
        cut_off(op, stage, real);
        return;
    }
    const double time = ((const lgf_diffusion *)op)->time;
    for (int64_t k = 0; k < stage->wavenumbers; k++) {
        real[k] = exp(-time * (creal(c_squared) + stage->symbols[k]));
    }
    if (has_tail) {
        remove_tail(stage, tau, real);
    }
}

static lgf_scale common_factor(const lgf_operator *op, const lgf_problem *problem,
                               double eigenvalues) {
    const lgf_diffusion *diffusion = (const lgf_diffusion *)op;
    const double decay = creal(diffusion->decay) + diffusion->time * eigenvalues;
    /* A fourth root reaches below the quotient of any two doubles. */
    const int root = decay < DECAY_MAX ? 1 : 4;
    int exponent = 0;
    double size = pow(frexp(exp(-decay / root), &exponent), root);
    exponent *= root;
    int excess_exponent = 0;
    const double excess = frexp(diffusion->root_excess, &excess_exponent);
    for (int i = 0; i < problem->axes; i++) {
        /* h falls as tau^(-1/2), and with an odd mirror source as tau^(-3/2). */
        const lgf_axis *axis = &problem->axis[i];
        const int power = !lgf_axis_is_open(axis) ? 0 : axis->wall[0] + axis->wall[1] < 0 ? 3 : 1;
        size /= pow(excess, power);
        exponent -= power * excess_exponent;
    }
    const double phase = size > 0 ? cimag(diffusion->decay) : 0;
    return (lgf_scale){size * cos(phase) - size * sin(phase) * I, exponent};
}

lgf_status lgf_diffusion_read(lgf_diffusion *diffusion, const lgf_layout *layout, double t) {
    if (!(t >= 0) || isinf(t)) {
        return LGF_FAIL(LGF_INVALID,
                        "the time of diffusion is %g; it must be finite, and 0 or more", t);
    }
    if (isinf(t * cimag(layout->screening_squared))) {
        return LGF_FAIL(LGF_INVALID,
                        "the time of diffusion, %g, times the imaginary part of the squared "
                        "screening overflows",
                        t);
    }
    *diffusion =
        (lgf_diffusion){.op = {.multiplier = multiplier,
                               .reach = reach,
                               .common_factor = common_factor,
                               .filter = filter},
                        .time = fmin(t / layout->area, TIME_MAX),
                        .root_excess = fmax(sqrt(t) / layout->spacing[1] / sqrt(TIME_MAX), 1),
                        .decay = t * layout->screening_squared};
    return LGF_OK;
}
