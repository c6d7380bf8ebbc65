/* Each tile of the table sums only the nodes that matter to it, some 25 to 40. A strip of rows is
 * written from end to end, which is the order that memory likes.
 */
#include "lib/heat/product.h"

#include "lib/heat/gauss.h"
#include "lib/vector.h"

#include <float.h>

enum {
    STRIP = HEAT_STRIP_ROWS,
    PANEL = 2 * LANES,
    TILE_COLUMNS = 32,
};

typedef struct node_span {
    int first;
    int end;
} node_span;

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* Panel p holds, for each node in turn, the factors of columns p * PANEL and up. */
static void pack(const heat_product *product) {
    const ptrdiff_t length = heat_line_length(product->node_count);
    for (int first = 0; first < product->columns; first += PANEL) {
        const double *line[PANEL];
        for (int j = 0; j < PANEL; j++) {
            line[j] = product->column_lines + smaller(first + j, product->columns - 1) * length;
        }
        double *restrict panel = product->panels + first * length;
        for (ptrdiff_t q = 0; q < product->node_count; q++) {
            for (int j = 0; j < PANEL; j++) {
                panel[q * PANEL + j] = line[j][q];
            }
        }
    }
}

static double largest_term(const double *row, const double *column, ptrdiff_t length) {
    vec largest = {0};
    for (ptrdiff_t q = 0; q < length; q += LANES) {
        largest = vec_max(largest, vec_load(row + q) * vec_load(column + q));
    }
    double result = 0;
    for (int lane = 0; lane < LANES; lane++) {
        result = largest[lane] > result ? largest[lane] : result;
    }
    return result;
}

/* The near corner of a tile decides its lowest node, and the far corner its highest. If the far
 * corner underflows, the near one, whose terms are the largest, says where all of them do. */
static node_span tile_span(const heat_product *product, int rows, int first_column) {
    const ptrdiff_t length = heat_line_length(product->node_count);
    const double *row = product->band;
    const double *column = product->column_lines + first_column * length;
    node_span span = {0, product->node_count};
    if (span.end <= GAUSS_NODES_MAX) {
        return span; /* a compressed rule has none to spare */
    }
    const double largest = largest_term(row, column, length);
    if (largest < HEAT_UNDERFLOW) {
        return (node_span){0, 0};
    }
    while (row[span.first] * column[span.first] < HEAT_NEGLIGIBLE * largest) {
        span.first++;
    }
    const double *far_row = row + (rows - 1) * length;
    const double *far_column =
        column + (smaller(TILE_COLUMNS, product->columns - first_column) - 1) * length;
    double negligible = HEAT_NEGLIGIBLE * largest_term(far_row, far_column, length);
    if (negligible > DBL_MIN) {
        row = far_row;
        column = far_column;
    } else {
        negligible = DBL_MIN;
    }
    while (row[span.end - 1] * column[span.end - 1] < negligible) {
        span.end--;
    }
    return span;
}

static inline void multiply_patch(const double *strip, ptrdiff_t length, const double *panel,
                                  node_span span, double offset, double *out, ptrdiff_t stride) {
    vec sum[STRIP][2] = {{{0}}};
    for (ptrdiff_t q = span.first; q < span.end; q++) {
        const vec left = vec_load(panel + q * PANEL);
        const vec right = vec_load(panel + q * PANEL + LANES);
#pragma GCC unroll 8
        for (int i = 0; i < STRIP; i++) {
            const double factor = strip[i * length + q];
            sum[i][0] += factor * left;
            sum[i][1] += factor * right;
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < STRIP; i++) {
        vec_store(out + i * stride, sum[i][0] + offset);
        vec_store(out + i * stride + LANES, sum[i][1] + offset);
    }
}

static void multiply_strip(const heat_product *product, const double *strip, int rows,
                           const node_span *spans, double *out) {
    const ptrdiff_t length = heat_line_length(product->node_count);
    const ptrdiff_t stride = product->row_stride;
    for (int first = 0; first < product->columns; first += PANEL) {
        const int columns = smaller(PANEL, product->columns - first);
        const bool direct = rows == STRIP && columns == PANEL && product->column_stride == 1;
        double patch[STRIP * PANEL];
        multiply_patch(strip, length, product->panels + first * length, spans[first / TILE_COLUMNS],
                       product->offset, direct ? out + first : patch, direct ? stride : PANEL);
        for (int i = 0; !direct && i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                out[i * stride + (first + j) * product->column_stride] = patch[i * PANEL + j];
            }
        }
    }
}

/* The weighted lines of a band. The last one repeats to fill a strip. */
static void weigh_band(const heat_product *product, int first_row, int rows) {
    const ptrdiff_t length = heat_line_length(product->node_count);
    const double *weight = product->weight;
    for (int i = 0; i < rows || i % STRIP != 0; i++) {
        const double *line = product->row_lines + (first_row + smaller(i, rows - 1)) * length;
        double *weighted = product->band + i * length;
        for (ptrdiff_t q = 0; q < length; q += LANES) {
            vec_store(weighted + q, vec_load(weight + q) * vec_load(line + q));
        }
    }
}

static double multiply(const heat_product *product) {
    const ptrdiff_t length = heat_line_length(product->node_count);
    node_span spans[HEAT_COLUMNS_MAX / TILE_COLUMNS];
    double work = 0;
    for (int first_row = 0; first_row < product->rows; first_row += HEAT_BAND_ROWS) {
        const int rows = smaller(HEAT_BAND_ROWS, product->rows - first_row);
        weigh_band(product, first_row, rows);
        for (int first = 0; first < product->columns; first += TILE_COLUMNS) {
            const node_span span = tile_span(product, rows, first);
            spans[first / TILE_COLUMNS] = span;
            work +=
                rows * smaller(TILE_COLUMNS, product->columns - first) * (span.end - span.first);
        }
        for (int i = 0; i < rows; i += STRIP) {
            multiply_strip(product, product->band + i * length, smaller(STRIP, rows - i), spans,
                           product->out + (first_row + i) * product->row_stride);
        }
    }
    return work;
}

const heat_product_functions LGF_SIMD(lgf_heat_product) = {pack, multiply};
