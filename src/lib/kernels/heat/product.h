/* The matrix product that turns factors into table entries. */
#ifndef LGF_HEAT_PRODUCT_H
#define LGF_HEAT_PRODUCT_H

#include "lib/kernels/heat/factors.h"

enum {
    HEAT_COLUMNS_MAX = 512,
    HEAT_STRIP_ROWS = 6,               /* of a patch, whose sums stay in 12 registers */
    HEAT_PANEL_MAX = 2 * HEAT_PADDING, /* the columns of the widest patch */
    HEAT_BAND_ROWS = 24,               /* of a tile */
};

/* Entry (i,j) is offset + the sum over q of weight[q] * row_lines[i][q] * column_lines[j][q]. */
typedef struct heat_product {
    int node_count;
    int rows;
    int columns;
    double offset;
    const double *weight;
    const double *row_lines;
    const double *column_lines;
    double *panels; /* work space: as many lines as columns, rounded up to HEAT_PANEL_MAX */
    double *band;   /* work space: HEAT_BAND_ROWS lines */
    double *out;
    ptrdiff_t row_stride;
    ptrdiff_t column_stride;
} heat_product;

typedef struct heat_product_functions {
    /* Fills `panels` from the column lines, for any number of products with them. */
    void (*pack)(const heat_product *product);
    void (*multiply)(const heat_product *product);
} heat_product_functions;
LGF_SIMD_DECLARE(const heat_product_functions, lgf_heat_product);

#endif
