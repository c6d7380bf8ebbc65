/* The Bessel function K_0 of a vector, and z K_1 = -z K_0' from the same polynomials. */
#ifndef LGF_VECTOR_K0_H
#define LGF_VECTOR_K0_H

#include "lib/base/vector/vector_log.h"
#include "lib/kernels/continuum/continuum_table.h"

typedef struct k0_pair {
    vec k0;
    vec z_k1;
} k0_pair;

static inline vec polynomial_slope(const double *coefficients, int terms, vec x) {
    double slopes[K0_FAR_TERMS];
#pragma GCC unroll 32
    for (int k = 1; k < terms; k++) {
        slopes[k - 1] = k * coefficients[k];
    }
    return vec_polynomial(slopes, terms - 1, x);
}

/* K_0(z) and z K_1(z), from u = z^2/4 > 0. The flags say whether any lane that matters has u <= 1,
 * and u > 1. */
static inline __attribute__((always_inline)) k0_pair vec_k0(vec u, bool any_near, bool any_far) {
    k0_pair near = {{0}, {0}};
    k0_pair far = near;
    if (any_near) {
        const vec small = vec_min(u, vec_all(1));
        const vec logarithm = vec_log(small);
        const vec factor = vec_polynomial(k0_logarithmic, K0_NEAR_TERMS, small);
        near.k0 = vec_polynomial(k0_regular, K0_NEAR_TERMS, small) - 0.5 * logarithm * factor;
        near.z_k1 =
            factor + small * (polynomial_slope(k0_logarithmic, K0_NEAR_TERMS, small) * logarithm -
                              2 * polynomial_slope(k0_regular, K0_NEAR_TERMS, small));
    }
    if (any_far) {
        const vec z = 2 * vec_sqrt(vec_max(u, vec_all(1)));
        const vec inverse = 1 / z;
        const vec scale = vec_sqrt(inverse) * vec_exp(-z);
        far.k0 = vec_polynomial(k0_far, K0_FAR_TERMS, 4 * inverse - 1) * scale;
        far.z_k1 = (z + 0.5) * far.k0 +
                   4 * inverse * scale * polynomial_slope(k0_far, K0_FAR_TERMS, 4 * inverse - 1);
    }
    return (k0_pair){vec_select(u <= 1, near.k0, far.k0), vec_select(u <= 1, near.z_k1, far.z_k1)};
}

#endif
