#include "lib/solver/passes/row_copy.h"

#include "lib/solver/passes/prefetch.h"
#include "lib/solver/sizes.h"

#include <string.h>

/* Across rows, the entries of each that are moved together, and how far on the next are fetched. */
enum { CHUNK = 4, ENTRIES_AHEAD = 8 };

/* The processor cannot foresee the entries across rows, and is told. */
LGF_FETCHING void fetch_ahead(const lgf_lane_rows *rows, int64_t j) {
    const int64_t slots = rows->slots;
    const int64_t end = lgf_least(j + ENTRIES_AHEAD + CHUNK, rows->length);
    for (j += ENTRIES_AHEAD; j < end; j++) {
        for (int64_t i = 0; i < slots; i += LGF_CACHE_LINE_DOUBLES / 2) {
            __builtin_prefetch(rows->start[i][0] + j * rows->step);
        }
        __builtin_prefetch(rows->start[slots - 1][1] + j * rows->step);
    }
}

void lgf_lanes_fetch(const lgf_lane_rows *rows, int64_t slot) {
    for (int lane = 0; lane < (rows->are_real ? 2 : 1); lane++) {
        lgf_fetch_run(rows->start[slot][lane], rows->length * rows->step);
    }
}

static inline void load(double *const *lanes, ptrdiff_t step, int64_t first, int64_t end,
                        lgf_complex *values) {
    const double *a = lanes[0];
    const double *b = lanes[1];
    double *pairs = (double *)values;
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        pairs[2 * j] = a[j * step];
        pairs[2 * j + 1] = b[j * step];
    }
}

void lgf_lanes_load(const lgf_lane_rows *rows, int64_t slot, lgf_complex *values) {
    double *const *lanes = rows->start[slot];
    const ptrdiff_t step = rows->step;
    if (step == 1) {
        load(lanes, 1, 0, rows->length, values);
    } else if (step == 2 && !rows->are_real) {
        memcpy(values, lanes[0], (size_t)rows->length * sizeof *values);
    } else {
        load(lanes, step, 0, rows->length, values);
    }
}

void lgf_lanes_load_across(const lgf_lane_rows *rows, lgf_complex *values, ptrdiff_t pitch) {
    const int64_t slots = rows->slots;
    const int64_t whole = rows->length / CHUNK * CHUNK;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        fetch_ahead(rows, j);
        for (int64_t i = 0; i < slots; i++) {
            load(rows->start[i], rows->step, j, j + CHUNK, values + i * pitch);
        }
    }
    for (int64_t i = 0; i < slots; i++) {
        load(rows->start[i], rows->step, whole, rows->length, values + i * pitch);
    }
}

static inline void store(const lgf_lane_targets *to, int64_t slot, ptrdiff_t step,
                         ptrdiff_t addend_step, int64_t first, int64_t end,
                         const lgf_complex *values) {
    double *a = to->rows->start[slot][0];
    double *b = to->rows->start[slot][1];
    const double *pairs = (const double *)values;
    const double gain = to->gain;
    const double share = to->share;
    if (share == 0) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            a[j * step] = gain * pairs[2 * j];
            b[j * step] = gain * pairs[2 * j + 1];
        }
        return;
    }
    double *const *addends = to->addends->start[slot];
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        const double second = gain * pairs[2 * j + 1] + share * addends[1][j * addend_step];
        a[j * step] = gain * pairs[2 * j] + share * addends[0][j * addend_step];
        b[j * step] = second;
    }
}

void lgf_lanes_store(const lgf_lane_targets *to, int64_t slot, const lgf_complex *values) {
    const lgf_lane_rows *rows = to->rows;
    if (rows->step == 1 && to->addends->step == 1) {
        store(to, slot, 1, 1, 0, rows->length, values);
    } else if (rows->step == 2 && !rows->are_real && to->gain == 1 && to->share == 0) {
        memcpy(to->rows->start[slot][0], values, (size_t)rows->length * sizeof *values);
    } else {
        store(to, slot, rows->step, to->addends->step, 0, rows->length, values);
    }
}

void lgf_lanes_store_across(const lgf_lane_targets *to, const lgf_complex *values,
                            ptrdiff_t pitch) {
    const lgf_lane_rows *rows = to->rows;
    const int64_t slots = rows->slots;
    const int64_t whole = rows->length / CHUNK * CHUNK;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        fetch_ahead(rows, j);
        for (int64_t i = 0; i < slots; i++) {
            store(to, i, rows->step, to->addends->step, j, j + CHUNK, values + i * pitch);
        }
    }
    for (int64_t i = 0; i < slots; i++) {
        store(to, i, rows->step, to->addends->step, whole, rows->length, values + i * pitch);
    }
}
