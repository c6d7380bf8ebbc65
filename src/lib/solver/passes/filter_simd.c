/* A symmetric filter down the columns of a tile, one SIMD vector wide. Each sum runs from the
 * smallest weights to the largest, and is the same wherever its entry lies. */
#include "lib/base/vector/vector.h"
#include "lib/solver/passes/axis_pass.h"

enum { ROWS = LGF_FILTER_ROWS };

/* Neighbouring rows use the same entries at neighbouring distances. So two windows slide inwards
 * through the registers, and a distance costs two loads for all ROWS sums. With two loads for each
 * sum the filter takes a third longer. */
static inline __attribute__((always_inline)) void filter_block(const double *weights, int radius,
                                                               double *first, ptrdiff_t pitch) {
    const double *centre = first + radius * pitch;
    vec sums[ROWS];
    vec low[ROWS];
    vec high[ROWS];
    for (int i = 0; i < ROWS; i++) {
        sums[i] = vec_all(0);
        low[i] = vec_load(first + (i > 0 ? i - 1 : 0) * pitch);
        high[i] = vec_load(centre + (radius + (i < ROWS - 1 ? i + 1 : 0)) * pitch);
    }
#pragma GCC unroll 5
    for (int d = radius; d > 0; d--) {
        for (int i = 0; i < ROWS - 1; i++) {
            low[i] = low[i + 1];
            high[ROWS - 1 - i] = high[ROWS - 2 - i];
        }
        low[ROWS - 1] = vec_load(centre + (ROWS - 1 - d) * pitch);
        high[0] = vec_load(centre + d * pitch);
        for (int i = 0; i < ROWS; i++) {
            sums[i] += weights[d] * (low[i] + high[i]);
        }
    }
    for (int i = 0; i < ROWS; i++) {
        sums[i] += weights[0] * vec_load(centre + i * pitch);
    }
    for (int i = 0; i < ROWS; i++) {
        vec_store(first + i * pitch, sums[i]);
    }
}

void LGF_SIMD(lgf_filter)(const double *weights, int radius, double *tile, ptrdiff_t pitch,
                          int64_t width, int64_t count) {
    for (int64_t column = 0; column < width; column += LANES) {
        for (int64_t row = 0; row < count; row += ROWS) {
            filter_block(weights, radius, tile + row * pitch + column, pitch);
        }
    }
}
