/* The matrix product that turns factors into table entries. It is blocked for the caches and the
 * registers as in Goto and van de Geijn (ACM TOMS 34, 2008). The rows are cut into bands, a band
 * into tiles, a tile into strips of rows, and a strip into patches. A panel holds the factors of
 * the columns of one patch, packed in the order in which they are read. */
#ifndef LGF_HEAT_PRODUCT_H
#define LGF_HEAT_PRODUCT_H

#include "lib/kernels/heat/rules/rule.h"

enum {
    HEAT_COLUMNS_MAX = 512,
    HEAT_STRIP_ROWS = 6,               /* of a patch, whose sums stay in 12 registers */
    HEAT_PANEL_MAX = 2 * HEAT_PADDING, /* the columns of the widest patch */
    HEAT_BAND_ROWS = 24,               /* of a tile */
    HEAT_TILE_COLUMNS = 32,
    HEAT_ENVELOPE_LINES = HEAT_COLUMNS_MAX / HEAT_TILE_COLUMNS + 1,
};

/* Entry (i,j) is offset + the sum over q of weight[q] * row_lines[i][q] * column_lines[j][q]. A
 * line has one entry for each node q of the quadrature rule. Complex numbers are two doubles each.
 * Their product is a real one with twice the nodes and twice the columns, of which there may then
 * be only half as many. */
typedef struct heat_product {
    int parts; /* the doubles in a number */
    int node_count;
    int rows;
    int columns;
    double complex offset;
    double
        /* Smaller terms may be dropped. It is 0 if all terms are positive and fall with i and j,
         * and the product then finds its own threshold. */
        negligible;
    const double *weight;
    const double *row_lines;
    const double *column_lines;
    double *panels;    /* work space: a line for each real column, rounded up to HEAT_PANEL_MAX */
    double *band;      /* work space: HEAT_BAND_ROWS lines */
    double *envelopes; /* work space: HEAT_ENVELOPE_LINES lines */
    double *out;
    ptrdiff_t row_stride; /* in doubles */
    ptrdiff_t column_stride;
} heat_product;

static inline ptrdiff_t heat_product_length(const heat_product *product) {
    return heat_line_length(product->node_count) * product->parts;
}

/* Multiplies two lines, node by node. */
static inline void heat_multiply_lines(const heat_product *product, const double *a,
                                       const double *b, double *result) {
    const ptrdiff_t length = heat_product_length(product);
    if (product->parts == 1) {
#pragma omp simd
        for (ptrdiff_t q = 0; q < length; q++) {
            result[q] = a[q] * b[q];
        }
        return;
    }
#pragma omp simd
    for (ptrdiff_t q = 0; q < length; q += 2) {
        const double real = a[q] * b[q] - a[q + 1] * b[q + 1];
        result[q + 1] = a[q] * b[q + 1] + a[q + 1] * b[q];
        result[q] = real;
    }
}

typedef struct heat_product_functions {
    /* Fills `panels` from the column lines, for any number of products with them. */
    void (*pack)(const heat_product *product);
    void (*multiply)(const heat_product *product);
} heat_product_functions;
LGF_SIMD_DECLARE(const heat_product_functions, lgf_heat_product);

#endif
