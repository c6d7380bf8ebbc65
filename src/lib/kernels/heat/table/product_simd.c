/* A table is written in bands of rows, each band in tiles, and each tile in patches that fit the
 * registers. A tile sums only the nodes that matter to it. Where all nodes matter a band is one
 * tile, so a strip of patches is written from end to end, which is the order that memory likes.
 *
 * A BLAS was measured and rejected (`lgf-bench tile`). With so few nodes dgemm is slower on the
 * same product, as it clears the output and then adds to it, and it would be one more dependency.
 * Streaming stores need an aligned output, and with six rows at once they take twice as long. */
#include "lib/kernels/heat/table/product.h"

#include "lib/base/vector/vector.h"
#include "lib/kernels/heat/rules/gauss.h"

#include <float.h>

enum {
    STRIP = HEAT_STRIP_ROWS,
    PANEL = 2 * LANES,
    TILE_COLUMNS = HEAT_TILE_COLUMNS,
    /* How far ahead the output is prefetched, on into the next strip. It gains a tenth on short
     * rows. */
    PATCHES_AHEAD = 8,
};

typedef double pair __attribute__((vector_size(2 * sizeof(double))));

/* The nodes of the quadrature rule that a tile sums: its terms at all others are negligible. Spans
 * and columns count doubles, so a complex number counts twice. */
typedef struct node_span {
    int first;
    int end;
} node_span;

typedef struct tile {
    int first_column;
    int end_column;
    node_span span;
} tile;

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* The envelope of some lines: for each node, the largest absolute value in any of them. */
static void find_envelope(const double *lines, int count, ptrdiff_t length, double *envelope) {
    for (ptrdiff_t q = 0; q < length; q += LANES) {
        vec largest = {0};
        for (int i = 0; i < count; i++) {
            largest = vec_max(largest, vec_abs(vec_load(lines + i * length + q)));
        }
        vec_store(envelope + q, largest);
    }
}

/* Panel p holds, for each node in turn, the factors of the real columns p * PANEL and up. A complex
 * factor a + ib is the square {{a, b}, {-b, a}}. */
static void pack(const heat_product *product) {
    const ptrdiff_t length = heat_product_length(product);
    const int parts = product->parts;
    for (int first = 0; first < product->columns * parts; first += PANEL) {
        const double *line[PANEL];
        for (int j = 0; j < PANEL; j++) {
            line[j] =
                product->column_lines + smaller((first + j) / parts, product->columns - 1) * length;
        }
        double *restrict panel = product->panels + first * length;
        /* In squares of two by two, which every instruction set transposes well. */
        for (ptrdiff_t q = 0; q < (ptrdiff_t)product->node_count * parts; q += 2) {
            for (int j = 0; j < PANEL; j += 2) {
                pair upper;
                pair lower;
                memcpy(&upper, line[j] + q, sizeof upper);
                memcpy(&lower, line[j + 1] + q, sizeof lower);
                const pair first_node = parts == 1 ? (pair){upper[0], lower[0]} : upper;
                const pair second_node =
                    parts == 1 ? (pair){upper[1], lower[1]} : (pair){-upper[1], upper[0]};
                memcpy(panel + q * PANEL + j, &first_node, sizeof(pair));
                memcpy(panel + (q + 1) * PANEL + j, &second_node, sizeof(pair));
            }
        }
    }
    const int width = TILE_COLUMNS / parts;
    for (int first = 0; product->negligible > 0 && first < product->columns; first += width) {
        find_envelope(product->column_lines + first * length,
                      smaller(width, product->columns - first), length,
                      product->envelopes + (1 + first / width) * length);
    }
}

static bool may_matter(const heat_product *product, const double *row, const double *column,
                       int q) {
    const int last = q + product->parts - 1;
    return (row[q] > row[last] ? row[q] : row[last]) *
               (column[q] > column[last] ? column[q] : column[last]) >
           product->negligible;
}

/* The span of a tile whose terms may have either sign. The product of the envelopes of its rows and
 * its columns bounds each term. product->envelopes holds the band's, and then one for each tile. */
static node_span signed_span(const heat_product *product, int tile) {
    const double *row = product->envelopes;
    const double *column = row + (1 + tile) * heat_product_length(product);
    node_span span = {0, product->node_count * product->parts};
    while (span.first < span.end && !may_matter(product, row, column, span.first)) {
        span.first += product->parts;
    }
    while (span.first < span.end && !may_matter(product, row, column, span.end - product->parts)) {
        span.end -= product->parts;
    }
    return span;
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

/* The span of a tile whose terms are all positive. Its entry nearest to the origin needs the
 * earliest node, and its farthest entry the latest. If the farthest entry underflows, the span ends
 * where the terms of the nearest one do, for those are the largest. */
static node_span tile_span(const heat_product *product, int rows, int first_column,
                           int end_column) {
    const ptrdiff_t length = heat_product_length(product);
    const double *row = product->band;
    const double *column = product->column_lines + first_column * length;
    node_span span = {0, product->node_count};
    const double largest = largest_term(row, column, length);
    if (largest < HEAT_UNDERFLOW) {
        return (node_span){0, 0};
    }
    while (row[span.first] * column[span.first] < HEAT_NEGLIGIBLE * largest) {
        span.first++;
    }
    const double *far_row = row + (rows - 1) * length;
    const double *far_column = product->column_lines + (end_column - 1) * length;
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

/* Computes `count` patches side by side. `panel` and `out` are those of the first. */
static void multiply_patches(const heat_product *product, const double *strip, node_span span,
                             const double *panel, int count, double *out, ptrdiff_t stride) {
    const ptrdiff_t length = heat_product_length(product);
    vec offset = vec_all(creal(product->offset));
    for (int lane = 1; product->parts == 2 && lane < LANES; lane += 2) {
        offset[lane] = cimag(product->offset);
    }
    for (int j = 0; j < count; j++, panel += length * PANEL, out += PANEL) {
        vec sum[STRIP][2];
        /* The address to prefetch is an integer, because it may lie outside the output. */
        const uintptr_t ahead =
            (uintptr_t)out +
            sizeof *out *
                (size_t)(j + PATCHES_AHEAD < count
                             ? (ptrdiff_t)PATCHES_AHEAD * PANEL
                             : STRIP * stride + (ptrdiff_t)(PATCHES_AHEAD - count) * PANEL);
#pragma GCC unroll 8
        for (int i = 0; i < STRIP; i++) {
            sum[i][0] = sum[i][1] = (vec){0};
            /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
            __builtin_prefetch((void *)(ahead + sizeof *out * (size_t)(i * stride)), 1);
        }
        for (ptrdiff_t q = span.first; q < span.end; q++) {
            const vec left = vec_load(panel + q * PANEL);
            const vec right = vec_load(panel + q * PANEL + LANES);
#pragma GCC unroll 8
            for (int i = 0; i < STRIP; i++) {
                sum[i][0] += strip[i * length + q] * left;
                sum[i][1] += strip[i * length + q] * right;
            }
        }
#pragma GCC unroll 8
        for (int i = 0; i < STRIP; i++) {
            vec_store(out + i * stride, sum[i][0] + offset);
            vec_store(out + i * stride + LANES, sum[i][1] + offset);
        }
    }
}

/* Copies the part of a patch that lies within the table from a buffer to the output. */
static void place_patch(const heat_product *product, const double *patch, int rows, int columns,
                        double *out) {
    const ptrdiff_t parts = product->parts;
    const ptrdiff_t step = product->column_stride;
    for (int i = 0; i < rows; i++, patch += PANEL, out += product->row_stride) {
        if (columns == PANEL && step == parts) {
            memcpy(out, patch, sizeof *patch * PANEL);
        } else if (columns == PANEL && parts == 1) {
#pragma GCC unroll 16
            for (ptrdiff_t j = 0; j < PANEL; j++) {
                out[j * step] = patch[j];
            }
        } else {
            for (ptrdiff_t j = 0; j < columns; j++) {
                out[(parts == 1 ? j : j / 2) * step + (j & (parts - 1))] = patch[j];
            }
        }
    }
}

/* One strip of one tile. Patches that do not fit the output go through a buffer. */
static void multiply_strip(const heat_product *product, const double *strip, int rows,
                           const tile *tile, double *out) {
    const ptrdiff_t length = heat_product_length(product);
    const ptrdiff_t stride = product->row_stride;
    int first = tile->first_column;
    if (rows == STRIP && product->column_stride == product->parts) {
        const int count = (tile->end_column - first) / PANEL;
        multiply_patches(product, strip, tile->span, product->panels + first * length, count,
                         out + first, stride);
        first += count * PANEL;
    }
    for (; first < tile->end_column; first += PANEL) {
        double patch[STRIP * PANEL];
        multiply_patches(product, strip, tile->span, product->panels + first * length, 1, patch,
                         PANEL);
        place_patch(product, patch, rows, smaller(PANEL, tile->end_column - first),
                    out + first / product->parts * product->column_stride);
    }
}

/* Multiplies the row lines of a band by the weights. The last line repeats to fill a strip. */
static void weigh_band(const heat_product *product, int first_row, int rows) {
    const ptrdiff_t length = heat_product_length(product);
    for (int i = 0; i < rows || i % STRIP != 0; i++) {
        const double *line = product->row_lines + (first_row + smaller(i, rows - 1)) * length;
        heat_multiply_lines(product, product->weight, line, product->band + i * length);
    }
}

/* Cuts a band into tiles, each with its span of nodes, and returns how many there are. */
static int cut_tiles(const heat_product *product, int rows, tile *tiles) {
    const bool is_signed = product->negligible > 0;
    const int columns = product->columns * product->parts;
    if (is_signed) {
        find_envelope(product->band, rows, heat_product_length(product), product->envelopes);
    } else if (product->node_count <= GAUSS_NODES_MAX) {
        /* So few nodes are a Gauss rule (rules/compress_simd.c), and every entry needs them all. */
        tiles[0] = (tile){0, product->columns, {0, product->node_count}};
        return 1;
    }
    int count = 0;
    for (int first = 0; first < columns; first += TILE_COLUMNS, count++) {
        const int end = smaller(first + TILE_COLUMNS, columns);
        tiles[count] =
            (tile){first, end,
                   is_signed ? signed_span(product, count) : tile_span(product, rows, first, end)};
    }
    return count;
}

static void multiply(const heat_product *product) {
    const ptrdiff_t length = heat_product_length(product);
    tile tiles[HEAT_COLUMNS_MAX / TILE_COLUMNS];
    for (int first_row = 0; first_row < product->rows; first_row += HEAT_BAND_ROWS) {
        const int rows = smaller(HEAT_BAND_ROWS, product->rows - first_row);
        weigh_band(product, first_row, rows);
        const int count = cut_tiles(product, rows, tiles);
        for (int j = 0; j < count; j++) {
            for (int i = 0; i < rows; i += STRIP) {
                multiply_strip(product, product->band + i * length, smaller(STRIP, rows - i),
                               &tiles[j], product->out + (first_row + i) * product->row_stride);
            }
        }
    }
}

const heat_product_functions LGF_SIMD(lgf_heat_product) = {pack, multiply};
