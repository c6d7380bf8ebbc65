/* The recurrence I_(n-1) = I_(n+1) + (2n/x) I_n adds positive numbers, and so is stable downwards.
 * It starts from the true ratio at the top of a segment, and is scaled to the true value at the
 * bottom, where P is largest and best known.
 *
 * One step can multiply by 1e60, so it runs on J_n = I_n / s^n, with s the power of two that brings
 * the growth at the top into [1, 2). Over a segment, J then stays within a factor of 1e56.
 */
#include "lib/heat/factors.h"

#include "lib/heat/bessel.h"

/* Indices for each start. Rounding adds about 1e-15 over this many steps. */
enum { SEGMENT = 128 };

/* J at the top: small enough that J < 1 throughout, so that the scale never underflows before P. */
#define TOP_VALUE 0x1p-140

static void fill_segment(const heat_nodes *nodes, double alpha, int64_t first, int count,
                         double *lines) {
    const ptrdiff_t length = heat_line_length(nodes->count);
    const int top = first + count > DEBYE_FROM ? count - 1 : DEBYE_FROM - (int)first;
    const vec_bits exponent_bits = (vec_bits)vec_all(INFINITY);
    double s[HEAT_NODES_MAX];
    double slope[HEAT_NODES_MAX];
    double scale[HEAT_NODES_MAX];

    for (ptrdiff_t q = 0; q < length; q += LANES) {
        const vec x = 2 * alpha * vec_load(nodes->t + q);
        const vec ratio = bessel_ratio((double)(first + top), x);
        const vec power = vec_min(2 * (vec)((vec_bits)ratio & exponent_bits), vec_all(1));
        vec_store(s + q, power);
        vec_store(slope + q, 2 * power / x);
        vec_store(lines + top * length + q, vec_all(TOP_VALUE));
        vec_store(lines + (top + 1) * length + q, TOP_VALUE * ratio / power);
    }
    for (int i = top; i > 0; i--) {
        const double n = (double)(first + i);
        double *line = lines + i * length;
        for (ptrdiff_t q = 0; q < length; q += LANES) {
            const vec power = vec_load(s + q);
            vec_store(line - length + q, power * power * vec_load(line + length + q) +
                                             n * vec_load(slope + q) * vec_load(line + q));
        }
    }
    for (ptrdiff_t q = 0; q < length; q += LANES) {
        const vec x = 2 * alpha * vec_load(nodes->t + q);
        vec_store(scale + q, bessel((double)first, x) / vec_load(lines + q));
    }
    for (int i = 0; i < count; i++) {
        double *line = lines + i * length;
        for (ptrdiff_t q = 0; q < length; q += LANES) {
            const vec factor = vec_load(scale + q);
            vec_store(line + q, factor * vec_load(line + q));
            vec_store(scale + q, factor * vec_load(s + q));
        }
    }
}

void LGF_SIMD(lgf_heat_factors)(const heat_nodes *nodes, double alpha, lgf_range range,
                                double *lines) {
    for (int64_t first = range.first; first <= range.last; first += SEGMENT) {
        const int64_t left = range.last - first + 1;
        fill_segment(nodes, alpha, first, left < SEGMENT ? (int)left : SEGMENT,
                     lines + (first - range.first) * heat_line_length(nodes->count));
    }
}
