#include "lib/kernels/heat/block.h"

#include "lib/kernels/heat/heat.h"

/* Two empirical sizes. Compressing a rule pays from COMPRESS_ENTRIES on. From SPLIT_ENTRIES on, a
 * block whose rule does not compress is cheaper in halves, whose rules may. */
enum { COMPRESS_ENTRIES = 12000, SPLIT_ENTRIES = 40000 };

/* A block can be halved at most 5 + 10 + 10 times. */
enum { PENDING_MAX = 32 };

static int64_t at_most(int64_t value, int64_t limit) {
    return value < limit ? value : limit;
}

size_t lgf_heat_block_space(int64_t longest) {
    const int64_t lines = at_most(longest, HEAT_LAYERS_MAX) + at_most(longest, HEAT_ROWS_MAX) +
                          2 * at_most(longest, HEAT_COLUMNS_MAX) + HEAT_PANEL_MAX + HEAT_BAND_ROWS +
                          HEAT_SPARE_LINES;
    return (size_t)lines * HEAT_NODES_MAX;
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
                            values + start, errors + start);
        }
    }
}

static void fill_sums(const lgf_problem *problem, const heat_block *block, const heat_nodes *nodes,
                      double *space, double *values) {
    const ptrdiff_t length = heat_line_length(nodes->count);
    double *lines[LGF_AXES_MAX] = {NULL};
    for (int role = LGF_AXES_MAX - problem->axes; role <= COLUMN; role++) {
        lines[role] = space;
        LGF_SIMD_SELECT(lgf_heat_factors, problem->options.isa)
        (nodes, problem->axis[block->axis[role]].coupling, block->range[role], lines[role]);
        space += lgf_length(block->range[role]) * length;
    }
    heat_product product = {.node_count = nodes->count,
                            .rows = (int)lgf_length(block->range[ROW]),
                            .columns = (int)lgf_length(block->range[COLUMN]),
                            .offset = nodes->offset,
                            .weight = nodes->weight,
                            .row_lines = lines[ROW],
                            .column_lines = lines[COLUMN],
                            .band = space,
                            .panels = space + HEAT_BAND_ROWS * length,
                            .row_stride = block->stride[ROW],
                            .column_stride = block->stride[COLUMN]};
    const heat_product_functions *functions =
        LGF_SIMD_SELECT(lgf_heat_product, problem->options.isa);
    functions->pack(&product);
    for (int64_t layer = 0; layer < lgf_length(block->range[LAYER]); layer++) {
        if (lines[LAYER]) {
            double *weight = lines[LAYER] + layer * length;
            for (ptrdiff_t q = 0; q < length; q++) {
                weight[q] *= nodes->weight[q];
            }
            product.weight = weight;
        }
        product.out = values + row_offset(block, layer, 0);
        functions->multiply(&product);
    }
}

/* False, with nothing written, if the block should be split. */
static bool fill_whole(const lgf_problem *problem, const heat_block *block, double *space,
                       double *values) {
    heat_box box;
    int64_t entries = 1;
    for (int role = LAYER; role <= COLUMN; role++) {
        box.near[block->axis[role]] = (double)block->range[role].first;
        box.far[block->axis[role]] = (double)block->range[role].last;
        entries *= lgf_length(block->range[role]);
    }
    if (entries == 1) {
        values[block->offset] =
            LGF_SIMD_SELECT(lgf_heat_point, problem->options.isa)(problem, box.near);
        return true;
    }
    heat_nodes nodes;
    const int limit = entries >= SPLIT_ENTRIES ? HEAT_COMPRESSIBLE_MAX : HEAT_NODES_MAX;
    if (!LGF_SIMD_SELECT(lgf_heat_nodes, problem->options.isa)(problem, &box, limit, &nodes)) {
        return false;
    }
    if (nodes.count > 0 && entries >= COMPRESS_ENTRIES &&
        !LGF_SIMD_SELECT(lgf_heat_compress, problem->options.isa)(problem, &box, &nodes) &&
        entries >= SPLIT_ENTRIES) {
        return false;
    }
    fill_sums(problem, block, &nodes, space, values);
    return true;
}

/* The longest axis, with columns counting less because long rows are quicker to write. */
static int role_to_split(const heat_block *block) {
    const int64_t layers = lgf_length(block->range[LAYER]);
    const int64_t rows = lgf_length(block->range[ROW]);
    if (lgf_length(block->range[COLUMN]) >= 3 * (layers > rows ? layers : rows) / 2 + 1) {
        return COLUMN;
    }
    return layers >= rows ? LAYER : ROW;
}

/* The first index of the second half. The first half is whole patches, if it has room for one. */
static int64_t middle_index(const heat_block *block, int role) {
    static const int64_t grain[LGF_AXES_MAX] = {1, HEAT_STRIP_ROWS, HEAT_PANEL_MAX};
    const int64_t half = lgf_length(block->range[role]) / 2;
    const int64_t whole_patches = (half + grain[role] / 2) / grain[role] * grain[role];
    return block->range[role].first + (half >= grain[role] ? whole_patches : half);
}

void lgf_heat_block(const lgf_problem *problem, const heat_block *block, double *space,
                    double *values, double *errors) {
    heat_block pending[PENDING_MAX];
    pending[0] = *block;
    for (int count = 1; count > 0;) {
        const heat_block part = pending[--count];
        if (!fill_whole(problem, &part, space, values)) {
            const int role = role_to_split(&part);
            const lgf_range range = part.range[role];
            const int64_t middle = middle_index(&part, role);
            pending[count++] = heat_block_part(part, role, (lgf_range){middle, range.last});
            pending[count++] = heat_block_part(part, role, (lgf_range){range.first, middle - 1});
        }
    }
    if (errors) {
        fill_errors(problem, block, values, errors);
    }
}
