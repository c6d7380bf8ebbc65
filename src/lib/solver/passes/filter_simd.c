/* A symmetric filter in SIMD vectors. Each sum runs from the smallest weights to the largest, and
 * is the same wherever its entry lies in a vector. */
#include "lib/base/vector/vector.h"
#include "lib/solver/passes/axis_pass.h"

/* Enough independent sums to hide the latency of a multiply-add. */
enum { SUMS = 4 };

static inline void sum_vectors(const double *weights, int radius, const double *in, ptrdiff_t step,
                               int count, vec *sums) {
    for (int i = 0; i < count; i++) {
        sums[i] = vec_all(0);
    }
    for (int d = radius; d > 0; d--) {
        for (ptrdiff_t i = 0; i < count; i++) {
            sums[i] += weights[d] *
                       (vec_load(in + i * LANES - d * step) + vec_load(in + i * LANES + d * step));
        }
    }
    for (ptrdiff_t i = 0; i < count; i++) {
        sums[i] += weights[0] * vec_load(in + i * LANES);
    }
}

void LGF_SIMD(lgf_filter)(const double *weights, int radius, const double *in, ptrdiff_t step,
                          int64_t count, double *out) {
    const int64_t block = (int64_t)SUMS * LANES;
    int64_t j = 0;
    for (; j + block <= count; j += block) {
        vec sums[SUMS];
        sum_vectors(weights, radius, in + j, step, SUMS, sums);
        for (ptrdiff_t i = 0; i < SUMS; i++) {
            vec_store(out + j + i * LANES, sums[i]);
        }
    }
    for (; j < count; j += LANES) {
        vec sum;
        sum_vectors(weights, radius, in + j, step, 1, &sum);
        if (j + LANES <= count) {
            vec_store(out + j, sum);
        } else {
            memcpy(out + j, &sum, (size_t)(count - j) * sizeof *out);
        }
    }
}
