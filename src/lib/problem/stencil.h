/* The stencils that stand for minus the second derivative along an axis.
 *
 * A stencil multiplies the wave exp(i n theta) by a number, its symbol. Below, s is the symbol of
 * the three-point stencil, 4 sin^2(theta / 2). */
#ifndef LGF_STENCIL_H
#define LGF_STENCIL_H

#include <lgf.h>
#include <math.h>
#include <stdbool.h>

typedef struct lgf_stencil {
    lgf_stencil_kind kind;
    int order; /* of accuracy. The spectral stencil has none, and holds 0 */
} lgf_stencil;

enum { LGF_ORDER_MAX = 8 };

static inline lgf_stencil lgf_centred(int order) {
    return (lgf_stencil){LGF_STENCIL_CENTRED, order};
}

static inline lgf_stencil lgf_spectral(void) {
    return (lgf_stencil){LGF_STENCIL_SPECTRAL, 0};
}

/* The stencil that the options give to an axis. */
static inline lgf_stencil lgf_axis_stencil(const lgf_options *options, bool periodic) {
    const lgf_stencil_kind kind = (lgf_stencil_kind)options->stencil;
    if (kind == LGF_STENCIL_SPECTRAL || (periodic && options->spectral)) {
        return lgf_spectral();
    }
    const int lowest_order = kind == LGF_STENCIL_CENTRED ? 2 : 4;
    return (lgf_stencil){kind, options->order ? options->order : lowest_order};
}

/* The word for a kind in flags and files, such as "mehrstellen-left". The list ends with NULL. */
extern const char *const lgf_stencil_names[];

/* Refuses options whose stencil and order are unknown, or do not go together. */
lgf_status lgf_check_stencil(const lgf_options *options);

/* Centred, of order 2. Only this stencil has factors that are positive everywhere. */
static inline bool lgf_is_three_point(lgf_stencil stencil) {
    return stencil.kind == LGF_STENCIL_CENTRED && stencil.order == 2;
}

/* Centred, of order 4 or more. */
static inline bool lgf_is_wide(lgf_stencil stencil) {
    return stencil.kind == LGF_STENCIL_CENTRED && stencil.order > 2;
}

static inline bool lgf_is_spectral(lgf_stencil stencil) {
    return stencil.kind == LGF_STENCIL_SPECTRAL;
}

/* A Mehrstellen stencil couples the axes, so all axes of a problem have it or none has. */
static inline bool lgf_is_mehrstellen(lgf_stencil stencil) {
    return stencil.kind == LGF_STENCIL_MEHRSTELLEN || stencil.kind == LGF_STENCIL_MEHRSTELLEN_LEFT;
}

static inline bool lgf_same_stencil(lgf_stencil a, lgf_stencil b) {
    return a.kind == b.kind && a.order == b.order;
}

/* theta^2 = s + s^2/12 + s^3/90 + s^4/560 + ... The symbol of the centred stencil of order 2p is
 * the first p terms. */
static const double lgf_symbol_series[LGF_ORDER_MAX / 2] = {1, 1.0 / 12, 1.0 / 90, 1.0 / 560};

/* Row p - 1 has the weights w_d of the centred stencil of order 2p, for the distances d = 1 to p.
 * The stencil takes the sum of w_d (2 u(n) - u(n + d) - u(n - d)). */
static const double lgf_stencil_weights[LGF_ORDER_MAX / 2][LGF_ORDER_MAX / 2] = {
    {1},
    {4.0 / 3, -1.0 / 12},
    {3.0 / 2, -3.0 / 20, 1.0 / 90},
    {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560}};

/* The symbol at theta = 2 pi k / period, for 0 <= k <= period / 2. A Mehrstellen stencil has none
 * along one axis, and gets that of the compact scheme of order 4 on a line: s / (1 - s/12). */
static inline double lgf_symbol(lgf_stencil stencil, int64_t k, int64_t period) {
    const double half_angle = M_PI * (double)k / (double)period;
    if (lgf_is_spectral(stencil)) {
        return 4 * half_angle * half_angle;
    }
    const double s = 4 * sin(half_angle) * sin(half_angle);
    if (lgf_is_mehrstellen(stencil)) {
        return s / (1 - s / 12);
    }
    double symbol = 0;
    for (int power = stencil.order / 2; power >= 1; power--) {
        symbol = (symbol + lgf_symbol_series[power - 1]) * s;
    }
    return symbol;
}

#endif
