/* The exponential of a vector, to within an ulp. */
#ifndef LGF_VECTOR_EXP_H
#define LGF_VECTOR_EXP_H

#include "lib/base/vector/vector.h"

/* ln 2 in two parts. The first has 32 bits, so its multiples by small integers are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

enum { MANTISSA_BITS = 52 };

/* For x < 709. Below -708, where the result would be subnormal, it is 0. */
static inline vec vec_exp(vec x) {
    /* x = k ln 2 + r. Adding `rounder` leaves k in the low bits. */
    const double rounder = 0x1.8p52;
    const vec_mask normal = x > -708.0;
    x = (vec)((vec_mask)x & normal);
    const vec shifted = x * M_LOG2E + rounder;
    const vec k = shifted - rounder;
    const vec r = (x - k * LN2_HIGH) - k * LN2_LOW;

    /* Taylor's series to r^13 is off by 4e-18 at |r| = ln(2)/2. Pairing the terms shortens the
     * chain of dependent operations. */
    const vec r2 = r * r;
    const vec r4 = r2 * r2;
    const vec from2 = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const vec from6 = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const vec from10 =
        (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
    const vec exp_r = 1 + (r + r2 * (from2 + r4 * (from6 + r4 * from10)));
    return (vec)(((vec_bits)exp_r + ((vec_bits)shifted << MANTISSA_BITS)) & (vec_bits)normal);
}

#endif
