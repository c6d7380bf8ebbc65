/* The factor of one axis in the heat-kernel sum, for any stencil, a complex time or a period:
 *
 *   h_n(t) = the mean over the angles theta of cos(n theta) exp(-alpha t symbol(theta)).
 *
 * The angles of a periodic axis are the multiples of 2 pi / period. The factor of an open axis is
 * stored times sqrt(4 pi alpha |t|), so that it tends to a constant as t grows. */
#ifndef LGF_HEAT_FOURIER_FACTORS_H
#define LGF_HEAT_FOURIER_FACTORS_H

#include "lib/kernels/heat/factors/factors.h"

/* exp(-x) is negligible from this x on. */
#define SIGNED_DEAD_DECAY 40.0

/* h_n(t) is negligible beyond its reach, n = GAUSSIAN_REACH sqrt(alpha t) + reach_margin. The
 * spectral stencil has a reach only once exp(-pi^2 alpha t) is negligible. */
#define GAUSSIAN_REACH 12.2

/* Fitted to the bound |h_n| <= exp(-n y) max |exp(-t symbol(theta + i y))| at the best y, which
 * then stays under 1e-16 for every direction of t. */
static inline double reach_margin(lgf_stencil stencil) {
    if (lgf_is_mehrstellen(stencil)) {
        return 24;
    }
    return 4.5 + 1.25 * (lgf_is_spectral(stencil) ? LGF_ORDER_MAX : stencil.order);
}

/* lgf_spectral_factors gives h_n for an open axis with the spectral stencil, and
 * lgf_fourier_factors for any other axis. */
LGF_SIMD_DECLARE(heat_factors_function, lgf_fourier_factors);
LGF_SIMD_DECLARE(heat_factors_function, lgf_spectral_factors);

/* The same for any axis of a Mehrstellen stencil. With b = 1 - s/12 and p = s/b, entry q of a line
 * has (t p)^power[q] exp(-t p) / b in place of the exponential. */
typedef void mehrstellen_factors_function(const lgf_problem *problem, const double *t,
                                          const double *power, int count, lgf_range range,
                                          double *lines);
LGF_SIMD_DECLARE(mehrstellen_factors_function, lgf_mehrstellen_factors);

#endif
