#include "lib/kernels/continuum/continuum.h"

#include "lib/base/vector_exp.h"

/* It stands in for 0, and is under r^2 at any other entry. */
#define R2_MIN (0.1 / LGF_ALPHA_MAX)

/* Past this z^2/4, K_0(z) underflows. */
#define U_MAX (708.0 * 708.0 / 4)

/* By Horner's rule on the even and the odd powers, which halves the chain of operations. */
static inline vec polynomial(const double *coefficients, int terms, vec x) {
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
static inline vec logarithm(vec x) {
    static const double series[] = {2,        2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9, 2.0 / 11,
                                    2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
    enum { BIAS = 1023 };
    const vec_bits one = (vec_bits)vec_all(1);
    const vec_bits biased = ((vec_bits)x + (one - (vec_bits)vec_all(M_SQRT1_2))) >> MANTISSA_BITS;
    const vec f = (vec)((vec_bits)x + one - (biased << MANTISSA_BITS));
    const vec e = (vec)(biased | (vec_bits)vec_all(0x1p52)) - (0x1p52 + BIAS);
    const vec s = (f - 1) / (f + 1);
    return e * M_LN2 + s * polynomial(series, sizeof series / sizeof *series, s * s);
}

/* Of u = z^2/4, which ascends from lane to lane. */
static inline vec bessel_k0(vec u) {
    vec near = {0};
    vec far = {0};
    if (u[0] <= 1) {
        const vec small = vec_min(u, vec_all(1));
        near = polynomial(k0_regular, K0_NEAR_TERMS, small) -
               0.5 * logarithm(small) * polynomial(k0_logarithmic, K0_NEAR_TERMS, small);
    }
    if (u[LANES - 1] > 1 && u[0] < U_MAX) {
        const vec z = 2 * vec_sqrt(vec_max(u, vec_all(1)));
        const vec inverse = 1 / z;
        far = polynomial(k0_far, K0_FAR_TERMS, 4 * inverse - 1) * vec_sqrt(inverse) * vec_exp(-z);
    }
    return vec_select(u <= 1, near, far);
}

static inline vec far_field_of(const continuum_form *form, vec r2, vec x2_minus_y2) {
    const vec inverse = 1 / r2;
    const vec cosine = x2_minus_y2 * inverse;
    vec sum = {0};
#pragma GCC unroll 4
    for (int j = CORRECTIONS - 1; j >= 0; j--) {
        sum = (sum + polynomial(form->correction[j], 2 * j + 3, cosine)) * inverse;
        sum = (vec)((vec_mask)sum & (r2 >= form->from[j]));
    }
    return sum - 0.5 * logarithm(r2);
}

void LGF_SIMD(lgf_continuum_line)(const continuum_form *form, const int64_t *index, int axis,
                                  int64_t count, double *values, ptrdiff_t stride) {
    const double across = form->weight[!axis] * (double)index[!axis] * (double)index[!axis];
    const double sign = axis == 0 ? 1 : -1;
    const double quarter_c2 = form->c * form->c / 4;
    vec at = vec_lanes() + (double)index[axis];
    for (int64_t done = 0; done < count; done += LANES, at += LANES) {
        const vec along = form->weight[axis] * at * at;
        const vec r2 = vec_max(along + across, vec_all(R2_MIN));
        const vec f = form->c > 0 ? bessel_k0(quarter_c2 * r2)
                                  : far_field_of(form, r2, sign * (along - across));
        const vec value = form->scale * f + form->offset;
        if (stride == 1 && done + LANES <= count) {
            vec_store(values + done, value);
        } else {
            for (int lane = 0; lane < LANES && done + lane < count; lane++) {
                values[(done + lane) * stride] = value[lane];
            }
        }
    }
}
