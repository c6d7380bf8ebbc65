/* The Bessel factors P_n(x) = sqrt(2 pi x) exp(-x) I_n(x) for a range of n, by backward recurrence.
 *
 * I_(n-1) = I_(n+1) + (2n/x) I_n (DLMF 10.29.1) adds positive numbers, and so is stable downwards.
 * It starts from the true ratio at the top of a segment, and is scaled to the true value at the
 * bottom, where P is largest and best known.
 *
 * One step can multiply by 1e60, so it runs on J_n = I_n / s^n, with s the power of two that brings
 * the growth at the top into [1, 2). Over a segment, J then stays within a factor of 1e56.
 *
 * Where x is huge, each step adds the same tiny amount, which would round the same way each time
 * and cost 7e-15. So where s = 1 the recurrence carries only what J has gained since the top.
 */
#include "lib/kernels/heat/factors/factors.h"

#include "lib/kernels/heat/factors/fourier_factors.h"
#include "lib/kernels/heat/factors/vector_bessel.h"

/* The indices of a segment, for which the recurrence starts afresh. Rounding adds about 1e-15 over
 * this many steps. */
enum { SEGMENT = 128 };

/* J at the top: small enough that J < 1 throughout, so that the scale never underflows before P. */
#define TOP_VALUE 0x1p-140

/* Vectors that run side by side, to hide the latency of the recurrence. */
enum { GROUP = HEAT_PADDING / LANES };

/* One segment, for the HEAT_PADDING nodes at `t`. */
static void fill_segment(const double *t, double alpha, int64_t first, int count, double *lines,
                         ptrdiff_t length) {
    const int top = first + count > DEBYE_FROM ? count - 1 : DEBYE_FROM - (int)first;
    const vec_bits exponent_bits = (vec_bits)vec_all(INFINITY);
    vec s[GROUP];
    vec slope[GROUP];
    vec base[GROUP]; /* J is base + here */
    vec above[GROUP];
    vec here[GROUP];
    vec scale[GROUP];
    for (ptrdiff_t g = 0; g < GROUP; g++) {
        const vec x = 2 * alpha * vec_load(t + g * LANES);
        const vec ratio = bessel_ratio((double)(first + top), x);
        s[g] = vec_min(2 * (vec)((vec_bits)ratio & exponent_bits), vec_all(1));
        slope[g] = 2 * s[g] / x;
        base[g] = vec_select(s[g] == 1, vec_all(TOP_VALUE), (vec){0});
        above[g] = TOP_VALUE * ratio / s[g] - base[g];
        scale[g] = bessel((double)first, x);
    }
    for (ptrdiff_t g = 0; g < GROUP; g++) {
        here[g] = TOP_VALUE - base[g];
        vec_store(lines + top * length + g * LANES, vec_all(TOP_VALUE));
    }
    vec n = vec_all((double)(first + top));
    for (int i = top - 1; i >= 0; i--) {
#pragma GCC unroll 4
        for (ptrdiff_t g = 0; g < GROUP; g++) {
            const vec step = n * slope[g];
            const vec below = step * here[g] + (s[g] * s[g] * above[g] + step * base[g]);
            vec_store(lines + i * length + g * LANES, base[g] + below);
            above[g] = here[g];
            here[g] = below;
        }
        n -= 1;
    }
    for (ptrdiff_t g = 0; g < GROUP; g++) {
        scale[g] /= base[g] + here[g];
    }
    for (int i = 0; i < count; i++) {
#pragma GCC unroll 4
        for (ptrdiff_t g = 0; g < GROUP; g++) {
            double *at = lines + i * length + g * LANES;
            vec_store(at, scale[g] * vec_load(at));
            scale[g] *= s[g];
        }
    }
}

void LGF_SIMD(lgf_heat_factors)(const lgf_problem *problem, int axis, double complex ray,
                                const double *t, int count, lgf_range range, double *lines) {
    if (lgf_is_spectral(problem->axis[axis].stencil) && !problem->axis[axis].periodic) {
        LGF_SIMD(lgf_spectral_factors)(problem, axis, ray, t, count, range, lines);
        return;
    }
    if (!heat_has_bessel_factors(problem) || problem->axis[axis].periodic) {
        LGF_SIMD(lgf_fourier_factors)(problem, axis, ray, t, count, range, lines);
        return;
    }
    const double alpha = problem->axis[axis].coupling;
    const ptrdiff_t length = heat_line_length(count);
    for (int64_t first = range.first; first <= range.last; first += SEGMENT) {
        const int64_t left = range.last - first + 1;
        for (ptrdiff_t q = 0; q < length; q += HEAT_PADDING) {
            fill_segment(t + q, alpha, first, left < SEGMENT ? (int)left : SEGMENT,
                         lines + (first - range.first) * length + q, length);
        }
    }
}
