/* Polynomials and the logarithm of a vector. */
#ifndef LGF_VECTOR_LOG_H
#define LGF_VECTOR_LOG_H

#include "lib/base/vector/vector_exp.h"

/* A polynomial with ascending coefficients, by Horner's rule on the even and the odd powers, which
 * halves the chain of operations. */
static inline vec vec_polynomial(const double *coefficients, int terms, vec x) {
    const vec x2 = x * x;
    vec sums[2] = {{0}, {0}};
#pragma GCC unroll 32
    for (int k = terms - 1; k >= 0; k--) {
        sums[k % 2] = k + 2 < terms ? sums[k % 2] * x2 + coefficients[k] : vec_all(coefficients[k]);
    }
    return sums[0] + x * sums[1];
}

/* For a normal x > 0. With x = 2^e f and f within [sqrt(1/2), sqrt(2)), ln f = 2 atanh(s) for
 * s = (f - 1) / (f + 1), whose series to s^21 is off by 1e-18. */
static inline vec vec_log(vec x) {
    static const double series[] = {2,        2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9, 2.0 / 11,
                                    2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
    enum { BIAS = 1023 };
    const vec_bits one = (vec_bits)vec_all(1);
    const vec_bits biased = ((vec_bits)x + (one - (vec_bits)vec_all(M_SQRT1_2))) >> MANTISSA_BITS;
    const vec f = (vec)((vec_bits)x + one - (biased << MANTISSA_BITS));
    const vec e = (vec)(biased | (vec_bits)vec_all(0x1p52)) - (0x1p52 + BIAS);
    const vec s = (f - 1) / (f + 1);
    return e * M_LN2 + s * vec_polynomial(series, sizeof series / sizeof *series, s * s);
}

#endif
