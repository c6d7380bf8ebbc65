/* A sheet is one layer of a face in James's method, or any other two-dimensional array of real or
 * complex entries. This has the copies between its rows and the two channels of a line. Real rows
 * go two to a line. */
#ifndef LGF_SOLVER_FACE_SHEET_H
#define LGF_SOLVER_FACE_SHEET_H

#include "lib/solver/transform/stage.h"

typedef struct lgf_sheet {
    double *start;
    int parts; /* the doubles of an entry, which lie together */
    int64_t rows;
    ptrdiff_t pitch; /* from row to row, in doubles */
    ptrdiff_t step;  /* along a row */
} lgf_sheet;

/* The lines that the rows make. */
static inline int64_t lgf_sheet_lines(const lgf_sheet *sheet) {
    return sheet->parts == 2 ? sheet->rows : lgf_ceil_div(sheet->rows, 2);
}

/* The row in a channel of a line. A real row without a partner is in both. */
static inline int64_t lgf_sheet_row(const lgf_sheet *sheet, int64_t line, int channel) {
    return sheet->parts == 2 ? line : lgf_min(2 * line + channel, sheet->rows - 1);
}

static inline double *lgf_sheet_channel(const lgf_sheet *sheet, int64_t line, int channel) {
    return sheet->start + lgf_sheet_row(sheet, line, channel) * sheet->pitch +
           (sheet->parts == 2 ? channel : 0);
}

static inline void lgf_sheet_load(const lgf_sheet *sheet, int64_t line, int64_t count,
                                  lgf_complex *values) {
    const double *restrict a = lgf_sheet_channel(sheet, line, 0);
    const double *restrict b = lgf_sheet_channel(sheet, line, 1);
    double *restrict pairs = (double *)values;
    const ptrdiff_t step = sheet->step;
    if (step == 1) {
        for (int64_t j = 0; j < count; j++) {
            pairs[2 * j] = a[j];
            pairs[2 * j + 1] = b[j];
        }
        return;
    }
    for (int64_t j = 0; j < count; j++) {
        values[j] = (lgf_complex){a[j * step], b[j * step]};
    }
}

static inline void lgf_sheet_store(const lgf_sheet *sheet, int64_t line, int64_t count,
                                   const lgf_complex *values) {
    double *a = lgf_sheet_channel(sheet, line, 0);
    double *b = lgf_sheet_channel(sheet, line, 1);
    const double *pairs = (const double *)values;
    const ptrdiff_t step = sheet->step;
    if (step == 1 && a != b) {
#pragma omp simd
        for (int64_t j = 0; j < count; j++) {
            a[j] = pairs[2 * j];
            b[j] = pairs[2 * j + 1];
        }
        return;
    }
    for (int64_t j = 0; j < count; j++) {
        const lgf_complex value = values[j];
        b[j * step] = value[1];
        a[j * step] = value[0];
    }
}

#endif
