/* How the ranks come to agree on the problem, the blocks and the status. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/solver/ranks/decomposition.h"

#include <inttypes.h>
#include <stdio.h>

void lgf_ranks_reduce(const lgf_decomposition *decomposition, lgf_scope scope, lgf_reduction kind,
                      double *numbers, int count) {
    if (decomposition->network) {
        decomposition->network->reduce(decomposition->network, scope, kind, numbers, count);
    }
}

lgf_status lgf_ranks_agree(const lgf_decomposition *decomposition, lgf_scope scope,
                           lgf_status status) {
    if (!decomposition->network) {
        return status;
    }
    /* The higher status wins, and then the lower rank. */
    double key =
        (double)status * decomposition->ranks + (decomposition->ranks - 1 - decomposition->rank);
    lgf_ranks_reduce(decomposition, scope, LGF_REDUCE_MAX, &key, 1);
    const lgf_status worst = (lgf_status)((int64_t)key / decomposition->ranks);
    if (worst != LGF_OK) {
        char message[LGF_MESSAGE_SIZE] = "";
        snprintf(message, sizeof message, "%s", lgf_last_error());
        const int rank = decomposition->ranks - 1 - (int)((int64_t)key % decomposition->ranks);
        decomposition->network->broadcast(decomposition->network, scope, rank, message,
                                          sizeof message);
        lgf_set_error("%s", message);
    }
    return worst;
}

/* The maximum of -x is minus the minimum of x, so one reduction gives both extremes. */
bool lgf_ranks_have_same(const lgf_decomposition *decomposition, const double *numbers, int count) {
    double extremes[2 * LGF_COMPARED_MAX];
    for (int i = 0; i < count; i++) {
        extremes[i] = numbers[i];
        extremes[count + i] = -numbers[i];
    }
    lgf_ranks_reduce(decomposition, LGF_SCOPE_ALL, LGF_REDUCE_MAX, extremes, 2 * count);
    bool is_common = true;
    for (int i = 0; i < count; i++) {
        is_common &= extremes[i] == -extremes[count + i];
    }
    return is_common;
}

/* Whether all ranks describe the same problem. The numbers of the whole grid fill the list from its
 * front, and those of the axes from its end. */
static bool has_common_problem(const lgf_decomposition *decomposition) {
    const lgf_layout *layout = decomposition->layout;
    const lgf_problem *problem = &layout->problem;
    double numbers[LGF_COMPARED_MAX] = {problem->axes,
                                        problem->is_complex,
                                        layout->ghosts,
                                        layout->removes_mean,
                                        layout->area,
                                        creal(problem->c_squared),
                                        cimag(problem->c_squared),
                                        problem->axis[0].on_nodes,
                                        layout->uses_james};
    int count = LGF_COMPARED_MAX;
    for (int i = 0; i < LGF_AXES_MAX; i++) {
        const lgf_axis *axis = &problem->axis[i];
        const double own[] = {layout->axis_order[i], axis->coupling,       axis->stencil.kind,
                              axis->stencil.order,   (double)axis->length, axis->periodic,
                              axis->wall[0],         axis->wall[1]};
        for (size_t j = 0; j < sizeof own / sizeof *own; j++) {
            numbers[--count] = own[j];
        }
    }
    return lgf_ranks_have_same(decomposition, numbers, LGF_COMPARED_MAX);
}

/* Checks this rank's block, and turns it from the caller's order of axes into the solver's. */
static lgf_status read_block(const lgf_decomposition *decomposition, const int64_t *first,
                             const int64_t *shape, lgf_box *block) {
    const lgf_problem *problem = &decomposition->layout->problem;
    bool is_empty = false;
    for (int callers = 0; shape && callers < problem->axes; callers++) {
        is_empty |= shape[callers] == 0;
    }
    for (int callers = 0; callers < problem->axes; callers++) {
        const int axis = lgf_layout_axis(decomposition->layout, callers);
        const int64_t length = problem->axis[axis].length;
        const int64_t from = first ? first[callers] : 0;
        const int64_t count = shape ? shape[callers] : length;
        if (count < 0 || (!is_empty && (from < 0 || count > length - from))) {
            return LGF_FAIL(LGF_INVALID,
                            "the block of rank %d has %" PRId64 " nodes from %" PRId64
                            " on along axis %d, where the grid has %" PRId64,
                            decomposition->rank, count, from, callers, length);
        }
        block->range[axis] = is_empty ? (lgf_range){0, -1} : (lgf_range){from, from + count - 1};
    }
    return LGF_OK;
}

static lgf_status check_overlaps(const lgf_decomposition *decomposition) {
    for (int rank = decomposition->rank + 1; rank < decomposition->ranks; rank++) {
        const lgf_box both = lgf_box_overlap(&decomposition->blocks[decomposition->rank],
                                             &decomposition->blocks[rank]);
        if (lgf_box_entries(&both) > 0) {
            return LGF_FAIL(LGF_INVALID, "the blocks of ranks %d and %d overlap",
                            decomposition->rank, rank);
        }
    }
    return LGF_OK;
}

/* Whether the blocks cover the grid. Once they do not overlap, counting their nodes is enough. */
static lgf_status check_gaps(const lgf_decomposition *decomposition) {
    const lgf_axis *axis = decomposition->layout->problem.axis;
    int64_t missing = axis[0].length * axis[1].length * axis[2].length;
    for (int rank = 0; rank < decomposition->ranks; rank++) {
        missing -= lgf_box_entries(&decomposition->blocks[rank]);
    }
    if (missing > 0) {
        return LGF_FAIL(LGF_INVALID, "the blocks leave a gap of %" PRId64 " nodes", missing);
    }
    return LGF_OK;
}

lgf_status lgf_ranks_read_blocks(lgf_decomposition *decomposition, const int64_t *first,
                                 const int64_t *shape) {
    if (!has_common_problem(decomposition)) {
        return LGF_FAIL(LGF_INVALID, "the grid or the options differ between the ranks");
    }
    lgf_box own = {0};
    decomposition->blocks =
        lgf_allocate((size_t)decomposition->ranks, sizeof *decomposition->blocks);
    lgf_status status =
        decomposition->blocks ? read_block(decomposition, first, shape, &own) : LGF_NO_MEMORY;
    status = lgf_ranks_agree(decomposition, LGF_SCOPE_ALL, status);
    if (status != LGF_OK || !decomposition->blocks) {
        return status;
    }
    decomposition->blocks[decomposition->rank] = own;
    if (decomposition->network) {
        decomposition->network->gather(decomposition->network, &own, decomposition->blocks);
    }
    status = lgf_ranks_agree(decomposition, LGF_SCOPE_ALL, check_overlaps(decomposition));
    return status == LGF_OK ? check_gaps(decomposition) : status;
}
