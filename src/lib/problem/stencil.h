/* The centred stencils of minus the second derivative, by their symbols. */
#ifndef LGF_STENCIL_H
#define LGF_STENCIL_H

#include <math.h>
#include <stdint.h>

/* LGF_SPECTRAL stands for an order, and has the symbol theta^2. */
enum { LGF_SPECTRAL = -1, LGF_ORDER_MAX = 8 };

/* With s = 4 sin^2(theta / 2), theta^2 = s + s^2/12 + s^3/90 + s^4/560 + ... The symbol of the
 * stencil of order 2p is the first p terms. */
static const double lgf_symbol_series[LGF_ORDER_MAX / 2] = {1, 1.0 / 12, 1.0 / 90, 1.0 / 560};

/* For each order, the weights of the stencil at the distances 1, 2, ... */
static const double lgf_stencil_weights[LGF_ORDER_MAX / 2][LGF_ORDER_MAX / 2] = {
    {1},
    {4.0 / 3, -1.0 / 12},
    {3.0 / 2, -3.0 / 20, 1.0 / 90},
    {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560}};

/* At theta = 2 pi k / period, for 0 <= k <= period / 2. */
static inline double lgf_symbol(int order, int64_t k, int64_t period) {
    const double half_angle = M_PI * (double)k / (double)period;
    if (order == LGF_SPECTRAL) {
        return 4 * half_angle * half_angle;
    }
    const double s = 4 * sin(half_angle) * sin(half_angle);
    double symbol = 0;
    for (int power = order / 2; power >= 1; power--) {
        symbol = (symbol + lgf_symbol_series[power - 1]) * s;
    }
    return symbol;
}

#endif
