/* The product of two small real matrices, for the *_simd.c files. Its sums stay in registers. */
#ifndef LGF_SOLVER_MATRIX_PRODUCT_H
#define LGF_SOLVER_MATRIX_PRODUCT_H

#include "lib/base/vector/vector.h"

#include <stddef.h>

/* c(i, j) = the sum over k of a(i, k) b(k, j). The rows of b and c are contiguous, and are read and
 * written in whole vectors. */
typedef struct matrix_product {
    int64_t rows;
    int64_t terms;
    int64_t columns;
    const double *a;
    ptrdiff_t a_row;  /* from a(i, k) to a(i + 1, k) */
    ptrdiff_t a_term; /* from a(i, k) to a(i, k + 1) */
    const double *b;
    double *c;
    ptrdiff_t pitch; /* of the rows of both b and c */
    bool adds;       /* to what c holds */
} matrix_product;

enum { PATCH_ROWS = 6, PATCH_VECTORS = 2 };

/* Past the last row, a patch repeats that row. */
static inline __attribute__((always_inline)) void
multiply_patch(const matrix_product *product, int64_t row, int64_t column, int vectors) {
    const double *a[PATCH_ROWS];
    vec sums[PATCH_ROWS][PATCH_VECTORS];
    const int64_t rows = product->rows - row < PATCH_ROWS ? product->rows - row : PATCH_ROWS;
    for (int i = 0; i < PATCH_ROWS; i++) {
        a[i] = product->a + (row + (i < rows ? i : rows - 1)) * product->a_row;
        sums[i][0] = sums[i][1] = (vec){0};
    }
    const ptrdiff_t pitch = product->pitch;
    const ptrdiff_t a_term = product->a_term;
    const double *b = product->b + column;
    for (int64_t k = 0, left = product->terms; left > 0; left--, k += a_term, b += pitch) {
#pragma GCC unroll 6
        for (int i = 0; i < PATCH_ROWS; i++) {
            for (ptrdiff_t j = 0; j < vectors; j++) {
                sums[i][j] += a[i][k] * vec_load(b + j * LANES);
            }
        }
    }
    double *c = product->c + row * pitch + column;
    const bool adds = product->adds;
#pragma GCC unroll 6
    for (int i = 0; i < PATCH_ROWS; i++) {
        for (ptrdiff_t j = 0; j < vectors && i < rows; j++) {
            double *at = c + i * pitch + j * LANES;
            vec_store(at, adds ? vec_load(at) + sums[i][j] : sums[i][j]);
        }
    }
}

static inline void multiply_matrices(const matrix_product *product) {
    int64_t column = 0;
    for (; column + LANES < product->columns; column += (int64_t)PATCH_VECTORS * LANES) {
        for (int64_t row = 0; row < product->rows; row += PATCH_ROWS) {
            multiply_patch(product, row, column, PATCH_VECTORS);
        }
    }
    for (int64_t row = 0; column < product->columns && row < product->rows; row += PATCH_ROWS) {
        multiply_patch(product, row, column, 1);
    }
}

#endif
