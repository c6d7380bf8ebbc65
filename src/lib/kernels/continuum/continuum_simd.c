#include "lib/kernels/continuum/continuum.h"

#include "lib/kernels/continuum/vector_k0.h"

/* Stands in for r^2 = 0 at the origin, and is under r^2 at any other entry. */
#define R2_MIN (0.1 / LGF_ALPHA_MAX)

/* Past this z^2/4, K_0(z) underflows. */
#define U_MAX (708.0 * 708.0 / 4)

/* K_0(z), for a u = z^2/4 that ascends from lane to lane. */
static inline vec bessel_k0(vec u) {
    return vec_k0(u, u[0] <= 1, u[LANES - 1] > 1 && u[0] < U_MAX).k0;
}

static inline vec far_field_of(const continuum_form *form, vec r2, vec x2_minus_y2) {
    const vec inverse = 1 / r2;
    const vec cosine = x2_minus_y2 * inverse;
    vec sum = {0};
#pragma GCC unroll 4
    for (int j = CORRECTIONS - 1; j >= 0; j--) {
        sum = (sum + vec_polynomial(form->correction[j], 2 * j + 3, cosine)) * inverse;
        sum = (vec)((vec_mask)sum & (r2 >= form->from[j]));
    }
    return sum - 0.5 * vec_log(r2);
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
