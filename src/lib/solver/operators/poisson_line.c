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
 */
#include "lib/solver/operators/poisson_line.h"

#include <float.h>
#include <math.h>

/* Above order 2, every root has Re gamma > DECAY_FRACTION * min(Re sqrt(w), DECAY_ROOT_MAX). */
#define DECAY_FRACTION 0.8
#define DECAY_ROOT_MAX 1.6

/* A kernel that reaches past this gap has Re sqrt(w) < 1.22, where z is far from the other roots.
 */
enum { HIGH_ORDER_GAP = 40, NEWTON_STEPS_MAX = 20 };

/* A lower bound on Re gamma: the rate at which the kernel falls with each step. */
static double decay(const lgf_axis *axis, double complex c_squared) {
    const double complex w = c_squared / axis->coupling;
    if (lgf_is_wide(axis->stencil)) {
        return DECAY_FRACTION * fmin(sqrt((cabs(w) + creal(w)) / 2), DECAY_ROOT_MAX);
    }
    return 2 * (cimag(w) == 0 ? asinh(sqrt(creal(w)) / 2) : creal(casinh(csqrt(w) / 2)));
}

double lgf_poisson_reach(const lgf_axis *axis, double complex c_squared) {
    return c_squared != 0 ? ceil(LGF_REACH_EXPONENT / decay(axis, c_squared)) : INFINITY;
}

int64_t lgf_poisson_least_gap(const lgf_axis *axis) {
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

static double complex nearest_root(int order, double complex w) {
    double complex z = -w;
    for (int step = 0; step < NEWTON_STEPS_MAX && order > 2; step++) {
        const symbol_factor p = factor_at(order, z);
        const double complex change = (w + z * p.value) / (p.value + z * p.slope);
        z -= change;
        if (cabs(change) <= sqrt(DBL_EPSILON) / 16 * cabs(z)) {
            break;
        }
    }
    return z;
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
    const double complex z = nearest_root(stage->axis.stencil.order, w);
    const symbol_factor p = factor_at(stage->axis.stencil.order, z);
    const double complex slope = p.value + z * p.slope;
    const double complex exponent = 2 * half * casinh(csqrt(-z) / 2);
    const double complex seam = cexp(-exponent) / (slope * coupling);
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
        const double complex mean = (sum * p.value - p.slope / p.value) / (slope * coupling);
        real[0] = creal(mean);
        if (imaginary) {
            imaginary[0] = cimag(mean);
        }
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
    if (lgf_axis_is_open(&stage->axis) &&
        lgf_poisson_reach(&stage->axis, c_squared) >
            (double)(stage->period - lgf_axis_farthest(&stage->axis, lgf_stage_ghosts(stage)))) {
        cut_off(stage, c_squared, real, imaginary);
    }
}
