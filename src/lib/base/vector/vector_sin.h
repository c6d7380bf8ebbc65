/* The sine of a vector, to within two ulps. */
#ifndef LGF_VECTOR_SIN_H
#define LGF_VECTOR_SIN_H

#include "lib/base/vector/vector.h"

/* sin(pi x) for |x| <= 1/2. Taylor's series to the power 21 is off by 2e-18 at the ends. */
static inline vec vec_sin_pi_near(vec x) {
    const vec angle = M_PI * x;
    const vec square = angle * angle;
    vec sum = {0};
    double term = 1 / 51090942171709440000.0; /* 1 / 21! */
#pragma GCC unroll 16
    for (int power = 21; power >= 3; power -= 2) {
        sum = (sum + term) * square;
        term *= -power * (power - 1);
    }
    return angle + angle * sum;
}

/* sin(pi x) for |x| < 2^51. */
static inline vec vec_sin_pi(vec x) {
    /* Adding `rounder` leaves the nearest integer in the low bits. The lowest decides the sign. */
    const double rounder = 0x1.8p52;
    const vec shifted = x + rounder;
    return (vec)((vec_bits)vec_sin_pi_near(x - (shifted - rounder)) ^ ((vec_bits)shifted << 63));
}

#endif
