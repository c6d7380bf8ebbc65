/* With w = c^2 / coupling and s = 4 sin^2(theta / 2), the transform is 1 / (w + sigma(s)), over the
 * coupling. On an open axis each root of that polynomial in s adds a power r^|m| to the kernel. All
 * but the root z nearest to 0 have |r| < 1/4, and die out within the least gap. For that one,
 *
 *   r = e^-gamma,   z = -4 sinh^2(gamma / 2).
 *
 * Cutting its term off at half the period, h, changes the transform at theta = pi q / h to
 *
 *   1 / (w + sigma(s)) - (-1)^q r^h / (sigma'(z) (s - z)).
 *
 * At c = 0 the constant is chosen so that the kernel tends to -|m| / 2, over the coupling.
 *
 * The spectral stencil has sigma = theta^2, and the one root gamma = sqrt(w). That gives the
 * continuum's kernel. What the other roots would add is an algebraic tail (spectral_tail.h).
 */
#include "lib/solver/operators/poisson_line.h"

#include "lib/solver/transform/spectral_tail.h"

#include <float.h>
#include <math.h>

/* Above order 2, every root has Re gamma > DECAY_FRACTION * min(Re sqrt(w), DECAY_ROOT_MAX). */
#define DECAY_FRACTION 0.8
#define DECAY_ROOT_MAX 1.6

/* A kernel that reaches past this gap has Re sqrt(w) < 1.22, where z is far from the other roots.
 */
enum { HIGH_ORDER_GAP = 40, NEWTON_STEPS_MAX = 20, FRACTION_LAST = 21 };

static double real_root(double complex w) {
    return sqrt(cimag(w) == 0 ? creal(w) : (cabs(w) + creal(w)) / 2);
}

/* A lower bound on Re gamma: the rate at which the kernel falls with each step. */
static double decay(const lgf_axis *axis, double complex c_squared) {
    const double complex w = c_squared / axis->coupling;
    if (lgf_is_wide(axis->stencil)) {
        return DECAY_FRACTION * fmin(real_root(w), DECAY_ROOT_MAX);
    }
    return 2 * (cimag(w) == 0 ? asinh(sqrt(creal(w)) / 2) : creal(casinh(csqrt(w) / 2)));
}

double lgf_poisson_reach(const lgf_axis *axis, double complex c_squared) {
    return c_squared == 0 || lgf_is_spectral(axis->stencil)
               ? INFINITY
               : ceil(LGF_REACH_EXPONENT / decay(axis, c_squared));
}

int64_t lgf_poisson_least_gap(const lgf_axis *axis) {
    if (lgf_axis_has_tail(axis)) {
        return lgf_max(LGF_TAIL_PERIOD_MIN - lgf_axis_farthest(axis, 0), 0);
    }
    return lgf_is_wide(axis->stencil) ? HIGH_ORDER_GAP : 0;
}

/* The stencil's symbol is sigma(s) = s P(s). */
typedef struct symbol_factor {
    double complex value; /* P */
    double complex slope; /* P' */
} symbol_factor;

static symbol_factor factor_at(int order, double complex s) {
    symbol_factor p = {0};
    for (int power = order / 2 - 1; power >= 0; power--) {
        p.slope = p.slope * s + p.value;
        p.value = p.value * s + lgf_symbol_series[power];
    }
    return p;
}

typedef struct symbol_root {
    double complex z;
    double complex gamma;
    double complex slope; /* sigma'(z) */
    symbol_factor p;
} symbol_root;

static symbol_root nearest_root(int order, double complex w) {
    double complex z = -w;
    for (int step = 0; step < NEWTON_STEPS_MAX && order > 2; step++) {
        const symbol_factor p = factor_at(order, z);
        const double complex change = (w + z * p.value) / (p.value + z * p.slope);
        z -= change;
        if (cabs(change) <= sqrt(DBL_EPSILON) / 16 * cabs(z)) {
            break;
        }
    }
    const symbol_factor p = factor_at(order, z);
    return (symbol_root){z, 2 * casinh(csqrt(-z) / 2), p.value + z * p.slope, p};
}

/* With x = gamma / 2, P = (x / sinh x)^2 and P / sigma' = x coth x. P' needs the excess of that
 * over 1, which Lambert's continued fraction gives without cancellation. It is exact to rounding
 * for |w| < 4, and a root further out has died out within the least period. */
static symbol_root spectral_root(double complex w) {
    const double complex x = csqrt(w) / 2;
    const double complex sine = csinh(x);
    const double complex p = w == 0 ? 1 : x * x / (sine * sine);
    double complex numerator = 0;
    double complex denominator = 1;
    for (int odd = FRACTION_LAST; odd >= 3; odd -= 2) {
        const double complex next = odd * denominator + w / 4 * numerator;
        numerator = denominator;
        denominator = next;
    }
    const double complex excess = numerator / (4 * denominator); /* (x coth x - 1) / w */
    const double complex slope = p / (1 + w * excess);
    return (symbol_root){-4 * sine * sine, 2 * x, slope, {p, p * slope * excess}};
}

/* 1 - e^-x, without cancellation. */
static double complex loss(double complex x) {
    const double half = sin(cimag(x) / 2);
    const double size = exp(-creal(x));
    return -expm1(-creal(x)) + size * (2 * half * half + sin(cimag(x)) * I);
}

/* Turns 1 / symbol into the transform of the kernel that is cut off at half the period. */
static void cut_off(const lgf_stage *stage, double complex c_squared, double *real,
                    double *imaginary) {
    const double coupling = stage->axis.coupling;
    const double half = (double)stage->period / 2;
    const double complex w = c_squared / coupling;
    const lgf_stencil stencil = stage->axis.stencil;
    const symbol_root root =
        lgf_is_spectral(stencil) ? spectral_root(w) : nearest_root(stencil.order, w);
    const double complex z = root.z;
    const symbol_factor p = root.p;
    const double complex exponent = half * root.gamma;
    const double complex seam = cexp(-exponent) / (root.slope * coupling);
    for (int64_t t = stage->odd_walls == 0; t < stage->wavenumbers; t++) {
        const double distance = stage->three_point[t] - creal(z);
        const double sign = lgf_stage_frequency(stage, t) % 2 ? -1 : 1;
        const double scale = sign / (distance * distance + cimag(z) * cimag(z));
        real[t] -= scale * (creal(seam) * distance - cimag(seam) * cimag(z));
        if (imaginary) {
            imaginary[t] -= scale * (cimag(seam) * distance + creal(seam) * cimag(z));
        }
    }
    if (stage->odd_walls == 0) {
        /* At q = 0 the two terms cancel if w is small. */
        const double complex sum = w == 0 ? -half * half / 2 : loss(exponent) / w;
        const double complex mean = (sum * p.value - p.slope / p.value) / (root.slope * coupling);
        real[0] = creal(mean);
        if (imaginary) {
            imaginary[0] = cimag(mean);
        }
    }
}

/* At theta = pi + x the multiplier is 1 / (w + pi^2 + 2 pi x + x^2), over the coupling. So its
 * Taylor coefficients obey a recurrence of three terms. */
static void remove_tail(const lgf_stage *stage, double complex w, double *real, double *imaginary) {
    const lgf_complex conjugate = {creal(w) + M_PI * M_PI, -cimag(w)};
    const lgf_complex ratio =
        conjugate / (conjugate[0] * conjugate[0] + conjugate[1] * conjugate[1]);
    double taylor[2][LGF_TAIL_COEFFICIENTS];
    lgf_complex before = {0};
    lgf_complex term = ratio / stage->axis.coupling;
    for (int power = 0; power < LGF_TAIL_COEFFICIENTS; power++) {
        const lgf_complex next = lgf_product(-ratio, 2 * M_PI * term + before);
        taylor[0][power] = term[0];
        taylor[1][power] = term[1];
        before = term;
        term = next;
    }
    lgf_tail_remove(stage, taylor[0], real);
    if (imaginary) {
        lgf_tail_remove(stage, taylor[1], imaginary);
    }
}

void lgf_poisson_multiplier(const lgf_stage *stage, double complex c_squared, double *real,
                            double *imaginary) {
    const double *symbols = stage->symbols;
    const double a = creal(c_squared);
    const double b = cimag(c_squared);
    const int64_t first = c_squared == 0 && stage->odd_walls == 0;
    const int64_t wavenumbers = stage->wavenumbers;
    real[0] = 0;
    if (imaginary) {
#pragma omp simd
        for (int64_t t = first; t < wavenumbers; t++) {
            const double scale = 1 / ((a + symbols[t]) * (a + symbols[t]) + b * b);
            real[t] = scale * (a + symbols[t]);
            imaginary[t] = -scale * b;
        }
    } else {
#pragma omp simd
        for (int64_t t = first; t < wavenumbers; t++) {
            real[t] = 1 / (a + symbols[t]);
        }
    }
    if (lgf_axis_has_tail(&stage->axis)) {
        const double complex w = c_squared / stage->axis.coupling;
        if (real_root(w) * (double)stage->period / 2 < LGF_REACH_EXPONENT) {
            cut_off(stage, c_squared, real, imaginary);
        }
        remove_tail(stage, w, real, imaginary);
    } else if (lgf_axis_is_open(&stage->axis) &&
               lgf_poisson_reach(&stage->axis, c_squared) >
                   (double)(stage->period -
                            lgf_axis_farthest(&stage->axis, lgf_stage_ghosts(stage)))) {
        cut_off(stage, c_squared, real, imaginary);
    }
}
