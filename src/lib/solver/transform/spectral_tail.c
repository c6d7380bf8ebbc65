/* Let H be half the period, and phi = pi - theta = pi p / H. The power (2k - 1)! / n^2k is the
 * integral over s > 0 of s^(2k - 1) e^(-n s). Under that integral, the transform of the part beyond
 * H is a geometric series, in which the entries at H and -H count half. So row k of the table is
 *
 *   (-1)^(k - 1 + p) / pi * the integral of s^(2k - 1) e^(-H s) sinh s / (cosh s - cos phi),
 *
 * and its factor is the Taylor coefficient of the power 2k - 1.
 */
#include "lib/solver/transform/spectral_tail.h"

/* The trapezoid rule in t, where H s = exp(t - e^-t) (Takahasi and Mori, Publ. RIMS 9, 1974). Its
 * nodes cover H s from 1e-19 to 60. */
enum { NODES = 56 };
#define FIRST_NODE (-3.7)
#define STEP (1.0 / 7)

void lgf_tail_tabulate(lgf_stage *stage) {
    const int64_t half = stage->period / 2;
    double widths[NODES]; /* 2 cosh s - 2 */
    double weights[NODES][LGF_TAIL_TERMS];
    for (int j = 0; j < NODES; j++) {
        const double t = FIRST_NODE + j * STEP;
        const double x = exp(t - exp(-t));
        const double s = x / (double)half;
        widths[j] = 4 * sinh(s / 2) * sinh(s / 2);
        weights[j][0] = STEP * (1 + exp(-t)) * s * s * exp(-x) * 2 * sinh(s) / M_PI;
        for (int k = 1; k < LGF_TAIL_TERMS; k++) {
            weights[j][k] = -s * s * weights[j][k - 1];
        }
    }
    for (int64_t wavenumber = 0; wavenumber < stage->wavenumbers; wavenumber++) {
        const int64_t p = half - lgf_stage_frequency(stage, wavenumber);
        const double chord = lgf_symbol(lgf_centred(2), p, stage->period); /* 2 - 2 cos phi */
        double sums[LGF_TAIL_TERMS] = {0};
        for (int j = 0; j < NODES; j++) {
            const double scale = (p % 2 ? -1 : 1) / (widths[j] + chord);
            for (int k = 0; k < LGF_TAIL_TERMS; k++) {
                sums[k] += scale * weights[j][k];
            }
        }
        for (int k = 0; k < LGF_TAIL_TERMS; k++) {
            stage->tails[k * stage->wavenumbers + wavenumber] = sums[k];
        }
    }
}

void lgf_tail_remove(const lgf_stage *stage, const double *taylor, double *multiplier) {
    const int64_t wavenumbers = stage->wavenumbers;
    const double *tails = stage->tails;
#pragma omp simd
    for (int64_t wavenumber = 0; wavenumber < wavenumbers; wavenumber++) {
        double tail = 0;
#pragma GCC unroll 8
        for (int k = LGF_TAIL_TERMS - 1; k >= 0; k--) {
            tail += taylor[2 * k + 1] * tails[k * wavenumbers + wavenumber];
        }
        multiplier[wavenumber] -= tail;
    }
}
