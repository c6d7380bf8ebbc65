/* exp(-x) I_n(x) for one argument, at a cost that grows with neither x nor n. */
#ifndef HARNESS_BESSEL_SCALED_H
#define HARNESS_BESSEL_SCALED_H

#include <math.h>
#include <stdint.h>

/* factor exp(exponent), so that a product needs only one exponential. */
typedef struct bessel_scaled_split {
    double factor;
    double exponent;
} bessel_scaled_split;

/* For 0 <= n <= 1e9 and 0 <= x <= 1e150. The relative error of the value S is under
 * 1e-14 max(1, |ln S| / 10). */
bessel_scaled_split bessel_scaled_parts(int64_t n, double x);

static inline double bessel_scaled(int64_t n, double x) {
    const bessel_scaled_split parts = bessel_scaled_parts(n, x);
    return parts.factor * exp(parts.exponent);
}

#endif
