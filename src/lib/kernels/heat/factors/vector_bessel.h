/* P_n(x) = sqrt(2 pi x) exp(-x) I_n(x), for one order and a vector of ascending arguments.
 *
 * P lies in [0, 1.18] and tends to 1 as x grows. So a product of such factors underflows only if
 * its value does. Valid for 0 <= n <= 1e9 and 1e-100 <= x <= 1e100. The relative error is a few
 * roundings of max(8, |ln P|).
 */
#ifndef LGF_HEAT_BESSEL_H
#define LGF_HEAT_BESSEL_H

#include "lib/base/vector/vector_exp.h"
#include "lib/kernels/heat/generated/debye_table.h"

/* Debye's expansion serves where sqrt(n^2 + x^2) is at least this, and the power series below. */
enum { DEBYE_FROM = 32 };

static inline int debye_order(double radius) {
    int order = 1;
    while (order < DEBYE_ORDER && radius < debye_radius[order]) {
        order++;
    }
    return order;
}

/* The sum U or W of debye_table.h, by its table of coefficients. Unrolled, the polynomials u_k run
 * side by side. */
static inline vec debye_sum(const double *table, int order, vec p2, vec inverse_radius) {
    vec sum = {0};
#pragma GCC unroll 16
    for (int k = DEBYE_ORDER; k >= 0; k--) {
        if (k <= order) {
            const double *coefficient = table + k * (k + 1) / 2;
            vec u = vec_all(coefficient[k]);
#pragma GCC unroll 16
            for (int j = k - 1; j >= 0; j--) {
                u = u * p2 + coefficient[j];
            }
            sum = sum * inverse_radius + u;
        }
    }
    return sum;
}

/* 2 atanh(s) - 2 s for |s| <= 1/3, where the terms beyond s^33 add less than 1e-18. */
static inline vec atanh_remainder(vec s) {
    const vec s2 = s * s;
    const vec s4 = s2 * s2;
    vec sum = {0};
#pragma GCC unroll 8
    for (int power = 31; power >= 3; power -= 4) {
        sum = sum * s4 + (2.0 / power + s2 * (2.0 / (power + 2)));
    }
    return s * s2 * sum;
}

/* The exponent R - x - n asinh(n/x) of Debye's expansion (DLMF 10.41), where R = sqrt(n^2 + x^2) is
 * the radius. It cancels as written. With w = n / (R + x) it is -n (ln q - w), where q = (n + R) /
 * x. For the k with 2^k <= q < 2^(k+1),
 *
 *   ln q = k ln 2 + 2 atanh(s),   s = (q - 2^k) / (q + 2^k).
 *
 * For k = 0, s is w itself, and nothing is left to cancel. */
static inline vec debye_exponent(double n, vec x, vec radius) {
    const vec w = n / (radius + x);
    const vec excess = n + n * w; /* n + R - x */
    const vec_bits octaves = ((vec_bits)(excess + x) - (vec_bits)x) >> MANTISSA_BITS;
    const vec k = (vec)(octaves | (vec_bits)vec_all(0x1p52)) - 0x1p52;
    vec s = w;
    if (octaves[0] != 0) {
        const vec lifted = (vec)((vec_bits)x + (octaves << MANTISSA_BITS));
        s = vec_select(k == 0, w, ((excess - lifted) + x) / ((excess + lifted) + x));
    }
    return -n * ((k * LN2_HIGH + (2 * s - w)) + (k * LN2_LOW + atanh_remainder(s)));
}

/* P = factor * exp(exponent). A product of several P then needs only one exponential. */
typedef struct bessel_parts {
    vec factor;
    vec exponent;
} bessel_parts;

static inline bessel_parts bessel_by_debye(double n, vec x) {
    const vec radius = vec_sqrt(n * n + x * x);
    const vec inverse = 1 / radius;
    const vec p = n * inverse;
    const vec u = debye_sum(debye_u, debye_order(radius[0]), p * p, inverse);
    if (n == 0) {
        return (bessel_parts){.factor = u};
    }
    return (bessel_parts){vec_sqrt(x * inverse) * u, debye_exponent(n, x, radius)};
}

/* I_n(x) = (x/2)^n / n! times the sum of (x^2/4)^k / (k! (n+1)_k), for n, x <= DEBYE_FROM. */
static inline vec bessel_by_series(double n, vec x) {
    const double largest = x[LANES - 1];
    const int terms = (int)(8 + 0.55 * largest + 3.7 * sqrt(largest)); /* fitted, for 1e-17 */
    const vec half = x / 2;
    const vec y = half * half;
    vec sum = vec_all(1);
    for (int k = terms; k >= 1; k--) {
        sum = 1 + sum * (y * (1 / (k * (n + k))));
    }
    vec power = vec_sqrt(2 * M_PI * x) * vec_exp(-x);
    for (int k = 1; k <= (int)n; k++) {
        power *= half * (1.0 / k);
    }
    return sum * power;
}

static inline bessel_parts bessel_in_parts(double n, vec x) {
    const double border = n < DEBYE_FROM ? sqrt(DEBYE_FROM * DEBYE_FROM - n * n) : 0;
    if (x[0] >= border) {
        return bessel_by_debye(n, x);
    }
    const vec below = bessel_by_series(n, vec_min(x, vec_all(border)));
    if (x[LANES - 1] < border) {
        return (bessel_parts){.factor = below};
    }
    const bessel_parts above = bessel_by_debye(n, vec_max(x, vec_all(border)));
    return (bessel_parts){vec_select(x < border, below, above.factor),
                          vec_select(x < border, (vec){0}, above.exponent)};
}

static inline vec bessel(double n, vec x) {
    const bessel_parts parts = bessel_in_parts(n, x);
    return parts.factor * vec_exp(parts.exponent);
}

/* I_(n+1)(x) / I_n(x) for n >= DEBYE_FROM. */
static inline vec bessel_ratio(double n, vec x) {
    const vec radius = vec_sqrt(n * n + x * x);
    const vec inverse = 1 / radius;
    const vec p = n * inverse;
    /* The correction is 1/R of the ratio, and so needs one order less. */
    const int order = debye_order(radius[0]) - 1;
    const vec correction =
        debye_sum(debye_w, order, p * p, inverse) / debye_sum(debye_u, order, p * p, inverse);
    return x / (radius + n) - x * inverse * inverse * correction;
}

#endif
