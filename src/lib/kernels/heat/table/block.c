/* A block gets one quadrature rule, the factors of each axis at its nodes, and their product. If no
 * good rule covers the block, it is halved until one does. */
#include "lib/kernels/heat/table/block.h"

#include "lib/kernels/heat/allowance.h"
#include "lib/kernels/heat/error_bounds.h"
#include "lib/kernels/heat/mehrstellen/right_side.h"
#include "lib/kernels/heat/point.h"
#include "lib/kernels/heat/rules/signed.h"

#include <float.h>
#include <string.h>

/* Two empirical sizes. Compressing a rule pays from COMPRESS_ENTRIES on. From SPLIT_ENTRIES on, a
 * block whose rule does not compress is cheaper in halves, whose rules may. */
enum { COMPRESS_ENTRIES = 12000, SPLIT_ENTRIES = 40000 };

/* The halves that wait their turn. A block can be halved at most 5 + 10 + 10 times. */
enum { PENDING_MAX = 32 };

/* The most entries of the left kernel that a block of a full Mehrstellen kernel may need: 1 MiB. */
enum { LEFT_ENTRIES_MAX = 1 << 17 };

static int64_t at_most(int64_t value, int64_t limit) {
    return value < limit ? value : limit;
}

static int most_nodes(const lgf_problem *problem) {
    return heat_has_bessel_factors(problem) ? HEAT_NODES_MAX : HEAT_SIGNED_NODES_MAX;
}

/* The work space for the left kernel of a full Mehrstellen block, in whole lines of the cache. */
static size_t left_space(const lgf_problem *problem, int64_t longest) {
    const int64_t radius = heat_right_side_radius(problem);
    const int64_t side = at_most(longest, HEAT_COLUMNS_MAX) + 2 * radius;
    const int64_t entries = side * side * (problem->axes == 3 ? side : 1);
    return radius > 0 ? (size_t)heat_line_length((int)at_most(entries, LEFT_ENTRIES_MAX)) : 0;
}

size_t lgf_heat_block_space(const lgf_problem *problem, int64_t longest) {
    const int parts = lgf_value_parts(problem);
    const int64_t lines = at_most(longest, HEAT_LAYERS_MAX) + at_most(longest, HEAT_ROWS_MAX) +
                          (1 + parts) * at_most(longest, HEAT_COLUMNS_MAX / parts) +
                          HEAT_PANEL_MAX + HEAT_BAND_ROWS + HEAT_ENVELOPE_LINES + HEAT_SPARE_LINES;
    const int halo_lines = 2 * heat_right_side_radius(problem) * (LGF_AXES_MAX + 1);
    return (size_t)(lines + halo_lines) * most_nodes(problem) * parts +
           left_space(problem, longest);
}

static ptrdiff_t row_offset(const heat_block *block, int64_t layer, int64_t row) {
    return block->offset + layer * block->stride[LAYER] + row * block->stride[ROW];
}

static void fill_errors(const lgf_problem *problem, const heat_block *block, const double *values,
                        double *errors) {
    for (int64_t layer = 0; layer < lgf_length(block->range[LAYER]); layer++) {
        for (int64_t row = 0; row < lgf_length(block->range[ROW]); row++) {
            const ptrdiff_t start = row_offset(block, layer, row);
            lgf_heat_errors(problem, lgf_length(block->range[COLUMN]), block->stride[COLUMN],
                            values + start * lgf_value_parts(problem), errors + start);
        }
    }
}

/* Writes the lines of each dimension's factors into `space`, and returns the end of them. In the
 * tail of a signed rule, a periodic axis has no factors apart from the weights. Its lines there get
 * the weights for each l, and the rule's own weights become 1. */
static double *fill_lines(const lgf_problem *problem, const heat_block *block, heat_nodes *nodes,
                          double *space, double **lines) {
    const int32_t isa = problem->options.isa;
    const ptrdiff_t parts = lgf_value_parts(problem);
    const ptrdiff_t length = heat_line_length(nodes->count) * parts;
    const bool has_signed_tail = !heat_is_positive(problem) && nodes->rule.has_tail;
    const int tail = nodes->count - SIGNED_TAIL_NODES;
    for (int dim = LGF_AXES_MAX - problem->axes; dim <= COLUMN; dim++) {
        const int axis = block->axis[dim];
        lines[dim] = space;
        space += lgf_length(block->range[dim]) * length;
        if (heat_is_mehrstellen(problem) && dim > LGF_AXES_MAX - problem->axes &&
            lgf_same_range(block->range[dim], block->range[dim - 1])) {
            /* All axes of a Mehrstellen stencil have the same factors. */
            memcpy(lines[dim], lines[dim - 1], (size_t)(space - lines[dim]) * sizeof *space);
            continue;
        }
        if (heat_is_mehrstellen(problem)) {
            LGF_SIMD_SELECT(lgf_mehrstellen_factors, isa)
            (problem, nodes->t, nodes->power, nodes->count, block->range[dim], lines[dim]);
            continue;
        }
        LGF_SIMD_SELECT(lgf_heat_factors, isa)
        (problem, axis, nodes->rule.ray, nodes->t, nodes->count, block->range[dim], lines[dim]);
        if (has_signed_tail && problem->axis[axis].periodic) {
            LGF_SIMD_SELECT(lgf_signed_tail, isa)
            (problem, &nodes->rule, block->range[dim], nodes->t + tail, lines[dim] + tail * parts,
             length, space);
            for (ptrdiff_t i = 0; i < SIGNED_TAIL_NODES * parts; i++) {
                nodes->weight[tail * parts + i] = i % parts == 0;
            }
        }
    }
    return space;
}

/* The size under which a signed sum may drop a term: a fraction of what its error is relative to.
 * Far out in 3D the weights are small, and then so is the error. */
static double negligible_term(const lgf_problem *problem, const heat_box *box,
                              const heat_nodes *nodes) {
    if (heat_is_positive(problem)) {
        return 0;
    }
    double scale = 0;
    if (heat_has_relative_errors(problem)) {
        scale = creal(lgf_heat_sum(problem, (double[LGF_AXES_MAX]){box->far[0], box->far[1]}));
    } else {
        for (int i = 0; i < nodes->count * lgf_value_parts(problem); i++) {
            scale += fabs(nodes->weight[i]);
        }
        scale = fmin(scale, lgf_heat_error_scale(problem));
    }
    return fmax(heat_negligible(box) / 4 * scale, DBL_MIN);
}

static void fill_sums(const lgf_problem *problem, const heat_block *block, const heat_box *box,
                      heat_nodes *nodes, double *space, double *values) {
    const int parts = lgf_value_parts(problem);
    const ptrdiff_t length = heat_line_length(nodes->count) * parts;
    double *lines[LGF_AXES_MAX] = {NULL};
    space = fill_lines(problem, block, nodes, space, lines);
    heat_product product = {.parts = parts,
                            .node_count = nodes->count,
                            .rows = (int)lgf_length(block->range[ROW]),
                            .columns = (int)lgf_length(block->range[COLUMN]),
                            .offset = nodes->offset,
                            .negligible = negligible_term(problem, box, nodes),
                            .weight = nodes->weight,
                            .row_lines = lines[ROW],
                            .column_lines = lines[COLUMN],
                            .band = space,
                            .envelopes = space + HEAT_BAND_ROWS * length,
                            .panels = space + (HEAT_BAND_ROWS + HEAT_ENVELOPE_LINES) * length,
                            .row_stride = block->stride[ROW] * parts,
                            .column_stride = block->stride[COLUMN] * parts};
    const heat_product_functions *functions =
        LGF_SIMD_SELECT(lgf_heat_product, problem->options.isa);
    functions->pack(&product);
    for (int64_t layer = 0; layer < lgf_length(block->range[LAYER]); layer++) {
        if (lines[LAYER]) {
            double *weight = lines[LAYER] + layer * length;
            heat_multiply_lines(&product, weight, nodes->weight, weight);
            product.weight = weight;
        }
        product.out = values + row_offset(block, layer, 0) * parts;
        functions->multiply(&product);
    }
}

/* Chooses the rule of a box. False if it would need too many nodes, or if halves would be cheaper.
 */
static bool choose_nodes(const lgf_problem *problem, const heat_box *box, int64_t entries,
                         heat_nodes *nodes) {
    const int32_t isa = problem->options.isa;
    if (!heat_is_positive(problem)) {
        return LGF_SIMD_SELECT(lgf_signed_nodes, isa)(problem, box, most_nodes(problem), nodes);
    }
    const int limit = entries >= SPLIT_ENTRIES ? HEAT_COMPRESSIBLE_MAX : HEAT_NODES_MAX;
    if (!LGF_SIMD_SELECT(lgf_heat_nodes, isa)(problem, box, limit, nodes)) {
        return false;
    }
    return nodes->count == 0 || entries < COMPRESS_ENTRIES ||
           LGF_SIMD_SELECT(lgf_heat_compress, isa)(problem, box, nodes) || entries < SPLIT_ENTRIES;
}

static heat_box box_of(const heat_block *block) {
    heat_box box = {.allowance = 0};
    for (int dim = LAYER; dim <= COLUMN; dim++) {
        box.near[block->axis[dim]] = (double)block->range[dim].first;
        box.far[block->axis[dim]] = (double)block->range[dim].last;
    }
    return box;
}

/* Fills a block with the sums of one rule. False, with nothing written, if it should be split. */
static bool fill_by_rule(const lgf_problem *problem, const heat_block *block, double *space,
                         double *values) {
    heat_box box = box_of(block);
    box.allowance = lgf_heat_allowance(problem, box.near);
    heat_nodes nodes;
    if (!choose_nodes(problem, &box, (int64_t)lgf_entries(LGF_AXES_MAX, block->range), &nodes)) {
        return false;
    }
    fill_sums(problem, block, &box, &nodes, space, values);
    return true;
}

/* The same for a full Mehrstellen kernel. For the scheme L u = R f, the sums give the kernel of L,
 * in a wider window at the start of `space`. The stencil R is applied from there. */
static bool fill_by_right_side(const lgf_problem *problem, const heat_block *block, double *space,
                               double *values) {
    const int radius = heat_right_side_radius(problem);
    const int first_dim = LGF_AXES_MAX - problem->axes;
    lgf_window result = {.axes = problem->axes, .parts = 1};
    result.values = values + block->offset;
    lgf_window left = {.axes = problem->axes, .parts = 1, .values = space};
    int entries = 1;
    for (int i = problem->axes - 1; i >= 0; i--) {
        result.range[i] = block->range[first_dim + i];
        result.stride[i] = block->stride[first_dim + i];
        left.range[i] = (lgf_range){result.range[i].first - radius, result.range[i].last + radius};
        left.stride[i] = entries;
        entries *= (int)lgf_length(left.range[i]);
    }
    if (entries > LEFT_ENTRIES_MAX ||
        lgf_length(left.range[problem->axes - 1]) > HEAT_COLUMNS_MAX) {
        return false;
    }
    const lgf_window folded = lgf_window_fold(&left);
    heat_block wider = *block;
    wider.offset = 0;
    for (int i = 0; i < problem->axes; i++) {
        wider.range[first_dim + i] = folded.range[i];
        wider.stride[first_dim + i] = folded.stride[i];
    }
    if (!fill_by_rule(problem, &wider, space + heat_line_length(entries), folded.values)) {
        return false;
    }
    lgf_window_mirror(&left);
    LGF_SIMD_SELECT(lgf_apply_right_side, problem->options.isa)(problem, &left, &result);
    return true;
}

/* False, with nothing written, if the block should be split. */
static bool fill_whole(const lgf_problem *problem, const heat_block *block, double *space,
                       double *values) {
    if (lgf_entries(LGF_AXES_MAX, block->range) == 1) {
        const heat_box box = box_of(block);
        const double complex sum = lgf_heat_sum(problem, box.near);
        const int parts = lgf_value_parts(problem);
        memcpy(values + block->offset * parts, &sum, sizeof *values * parts);
        return true;
    }
    return heat_right_side_radius(problem) > 0 ? fill_by_right_side(problem, block, space, values)
                                               : fill_by_rule(problem, block, space, values);
}

/* The longest dimension, with columns counting less because long rows are quicker to write. */
static int dim_to_split(const heat_block *block) {
    const int64_t layers = lgf_length(block->range[LAYER]);
    const int64_t rows = lgf_length(block->range[ROW]);
    if (lgf_length(block->range[COLUMN]) >= 3 * (layers > rows ? layers : rows) / 2 + 1) {
        return COLUMN;
    }
    return layers >= rows ? LAYER : ROW;
}

/* The first index of the second half. The first half is a multiple of the product's register patch,
 * if it has room for one. */
static int64_t middle_index(const heat_block *block, int dim) {
    static const int64_t grain[LGF_AXES_MAX] = {1, HEAT_STRIP_ROWS, HEAT_PANEL_MAX};
    const int64_t half = lgf_length(block->range[dim]) / 2;
    const int64_t whole_patches = (half + grain[dim] / 2) / grain[dim] * grain[dim];
    return block->range[dim].first + (half >= grain[dim] ? whole_patches : half);
}

void lgf_heat_block(const lgf_problem *problem, const heat_block *block, double *space,
                    double *values, double *errors) {
    heat_block pending[PENDING_MAX];
    pending[0] = *block;
    for (int count = 1; count > 0;) {
        const heat_block part = pending[--count];
        if (!fill_whole(problem, &part, space, values)) {
            const int dim = dim_to_split(&part);
            const lgf_range range = part.range[dim];
            const int64_t middle = middle_index(&part, dim);
            pending[count++] = heat_block_part(part, dim, (lgf_range){middle, range.last});
            pending[count++] = heat_block_part(part, dim, (lgf_range){range.first, middle - 1});
        }
    }
    if (errors) {
        fill_errors(problem, block, values, errors);
    }
}
