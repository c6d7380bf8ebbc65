#include "lib/solver/passes/row_copy.h"

#include "lib/solver/passes/prefetch.h"
#include "lib/solver/sizes.h"

#include <string.h>

/* In a copy across rows: how many entries of each row move together, and how far ahead to prefetch.
 */
enum { CHUNK = 4, ENTRIES_AHEAD = 8 };

/* Prefetches the entries that come after entry j: their stride defeats the hardware prefetcher. */
LGF_PREFETCHING void prefetch_ahead(const lgf_row_set *rows, int64_t j) {
    const int64_t buffers = rows->buffers;
    const int64_t end = lgf_min(j + ENTRIES_AHEAD + CHUNK, rows->length);
    for (j += ENTRIES_AHEAD; j < end; j++) {
        for (int64_t i = 0; i < buffers; i += LGF_CACHE_LINE_DOUBLES / 2) {
            __builtin_prefetch(rows->start[i][0] + j * rows->step);
        }
        __builtin_prefetch(rows->start[buffers - 1][1] + j * rows->step);
    }
}

void lgf_row_prefetch(const lgf_row_set *rows, int64_t index) {
    for (int channel = 0; channel < (rows->are_real ? 2 : 1); channel++) {
        lgf_prefetch_run(rows->start[index][channel], rows->length * rows->step);
    }
}

static inline void load(double *const *channels, ptrdiff_t step, int64_t first, int64_t end,
                        lgf_complex *values) {
    const double *a = channels[0];
    const double *b = channels[1];
    double *pairs = (double *)values;
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        pairs[2 * j] = a[j * step];
        pairs[2 * j + 1] = b[j * step];
    }
}

void lgf_row_load(const lgf_row_set *rows, int64_t index, lgf_complex *values) {
    double *const *channels = rows->start[index];
    const ptrdiff_t step = rows->step;
    if (step == 1) {
        load(channels, 1, 0, rows->length, values);
    } else if (step == 2 && !rows->are_real) {
        memcpy(values, channels[0], (size_t)rows->length * sizeof *values);
    } else {
        load(channels, step, 0, rows->length, values);
    }
}

void lgf_row_load_across(const lgf_row_set *rows, lgf_complex *values, ptrdiff_t pitch) {
    const int64_t buffers = rows->buffers;
    const int64_t whole = rows->length / CHUNK * CHUNK;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        prefetch_ahead(rows, j);
        for (int64_t i = 0; i < buffers; i++) {
            load(rows->start[i], rows->step, j, j + CHUNK, values + i * pitch);
        }
    }
    for (int64_t i = 0; i < buffers; i++) {
        load(rows->start[i], rows->step, whole, rows->length, values + i * pitch);
    }
}

static inline void store(const lgf_row_targets *to, int64_t index, ptrdiff_t step,
                         ptrdiff_t addend_step, int64_t first, int64_t end,
                         const lgf_complex *values) {
    double *a = to->rows->start[index][0];
    double *b = to->rows->start[index][1];
    const double *pairs = (const double *)values;
    const double gain = to->gain;
    const double addend_gain = to->addend_gain;
    if (addend_gain == 0) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            a[j * step] = gain * pairs[2 * j];
            b[j * step] = gain * pairs[2 * j + 1];
        }
        return;
    }
    double *const *addends = to->addends->start[index];
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        const double second = gain * pairs[2 * j + 1] + addend_gain * addends[1][j * addend_step];
        a[j * step] = gain * pairs[2 * j] + addend_gain * addends[0][j * addend_step];
        b[j * step] = second;
    }
}

void lgf_row_store(const lgf_row_targets *to, int64_t index, const lgf_complex *values) {
    const lgf_row_set *rows = to->rows;
    if (rows->step == 1 && to->addends->step == 1) {
        store(to, index, 1, 1, 0, rows->length, values);
    } else if (rows->step == 2 && !rows->are_real && to->gain == 1 && to->addend_gain == 0) {
        memcpy(to->rows->start[index][0], values, (size_t)rows->length * sizeof *values);
    } else {
        store(to, index, rows->step, to->addends->step, 0, rows->length, values);
    }
}

void lgf_row_store_across(const lgf_row_targets *to, const lgf_complex *values, ptrdiff_t pitch) {
    const lgf_row_set *rows = to->rows;
    const int64_t buffers = rows->buffers;
    const int64_t whole = rows->length / CHUNK * CHUNK;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        prefetch_ahead(rows, j);
        for (int64_t i = 0; i < buffers; i++) {
            store(to, i, rows->step, to->addends->step, j, j + CHUNK, values + i * pitch);
        }
    }
    for (int64_t i = 0; i < buffers; i++) {
        store(to, i, rows->step, to->addends->step, whole, rows->length, values + i * pitch);
    }
}
