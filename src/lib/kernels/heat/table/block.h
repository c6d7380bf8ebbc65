/* One block of a table: a window small enough for its factors to stay in the cache. */
#ifndef LGF_HEAT_BLOCK_H
#define LGF_HEAT_BLOCK_H

#include "lib/kernels/heat/table/product.h"

/* Each layer of a block is one matrix product, with rows and columns. Any axis of the kernel may
 * lie along any of these three dimensions. A kernel in the plane has one layer. */
enum { LAYER, ROW, COLUMN };

enum { HEAT_LAYERS_MAX = 32, HEAT_ROWS_MAX = 264 };

typedef struct heat_block {
    int axis[LGF_AXES_MAX]; /* the kernel's axis along each dimension */
    lgf_range range[LGF_AXES_MAX];
    ptrdiff_t stride[LGF_AXES_MAX];
    ptrdiff_t offset; /* of its first entry in the table */
} heat_block;

/* The part of a block between two indices of one dimension. */
static inline heat_block heat_block_part(heat_block block, int dim, lgf_range range) {
    block.offset += (range.first - block.range[dim].first) * block.stride[dim];
    block.range[dim] = range;
    return block;
}

/* The doubles of work space for blocks that are at most `longest` indices along every axis. */
size_t lgf_heat_block_space(const lgf_problem *problem, int64_t longest);

/* Fills the block's entries of `values`, and of `errors` unless that is NULL. */
void lgf_heat_block(const lgf_problem *problem, const heat_block *block, double *space,
                    double *values, double *errors);

#endif
