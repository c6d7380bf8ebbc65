/* How the ranks come to agree on the problem, the blocks and the status. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/solver/ranks/decomposition.h"

#include <inttypes.h>
#include <stdio.h>

void lgf_share_reduce(const lgf_share *share, lgf_scope scope, lgf_reduction kind, double *numbers,
                      int count) {
    if (share->network) {
        share->network->reduce(share->network, scope, kind, numbers, count);
    }
}

lgf_status lgf_share_agree(const lgf_share *share, lgf_scope scope, lgf_status status) {
    if (!share->network) {
        return status;
    }
    /* The higher status wins, and then the lower rank. */
    double key = (double)status * share->ranks + (share->ranks - 1 - share->rank);
    lgf_share_reduce(share, scope, LGF_REDUCE_MAX, &key, 1);
    const lgf_status worst = (lgf_status)((int64_t)key / share->ranks);
    if (worst != LGF_OK) {
        char message[LGF_MESSAGE_SIZE] = "";
        snprintf(message, sizeof message, "%s", lgf_last_error());
        const int rank = share->ranks - 1 - (int)((int64_t)key % share->ranks);
        share->network->broadcast(share->network, scope, rank, message, sizeof message);
        lgf_set_error("%s", message);
    }
    return worst;
}

bool lgf_share_is_common(const lgf_share *share, const double *numbers, int count) {
    double extremes[2 * LGF_COMPARED_MAX];
    for (int i = 0; i < count; i++) {
        extremes[i] = numbers[i];
        extremes[count + i] = -numbers[i];
    }
    lgf_share_reduce(share, LGF_SCOPE_ALL, LGF_REDUCE_MAX, extremes, 2 * count);
    bool is_common = true;
    for (int i = 0; i < count; i++) {
        is_common &= extremes[i] == -extremes[count + i];
    }
    return is_common;
}

static bool has_common_problem(const lgf_share *share) {
    const lgf_layout *layout = share->layout;
    const lgf_problem *problem = &layout->problem;
    double numbers[LGF_COMPARED_MAX] = {problem->axes,
                                        problem->is_complex,
                                        layout->ghosts,
                                        layout->area,
                                        creal(problem->c_squared),
                                        cimag(problem->c_squared),
                                        problem->axis[0].on_nodes};
    int count = LGF_COMPARED_MAX;
    for (int i = 0; i < LGF_AXES_MAX; i++) {
        const lgf_axis *axis = &problem->axis[i];
        const double own[] = {layout->nest[i],      axis->coupling, axis->stencil.order,
                              (double)axis->length, axis->periodic, axis->wall[0],
                              axis->wall[1]};
        for (size_t j = 0; j < sizeof own / sizeof *own; j++) {
            numbers[--count] = own[j];
        }
    }
    return lgf_share_is_common(share, numbers, LGF_COMPARED_MAX);
}

static lgf_status read_block(const lgf_share *share, const int64_t *first, const int64_t *shape,
                             lgf_box *block) {
    const lgf_problem *problem = &share->layout->problem;
    bool is_empty = false;
    for (int callers = 0; shape && callers < problem->axes; callers++) {
        is_empty |= shape[callers] == 0;
    }
    for (int callers = 0; callers < problem->axes; callers++) {
        const int axis = lgf_layout_axis(share->layout, callers);
        const int64_t length = problem->axis[axis].length;
        const int64_t from = first ? first[callers] : 0;
        const int64_t count = shape ? shape[callers] : length;
        if (count < 0 || (!is_empty && (from < 0 || count > length - from))) {
            return LGF_FAIL(LGF_INVALID,
                            "the block of rank %d has %" PRId64 " nodes from %" PRId64
                            " on along axis %d, where the grid has %" PRId64,
                            share->rank, count, from, callers, length);
        }
        block->range[axis] = is_empty ? (lgf_range){0, -1} : (lgf_range){from, from + count - 1};
    }
    return LGF_OK;
}

static lgf_status check_overlaps(const lgf_share *share) {
    for (int rank = share->rank + 1; rank < share->ranks; rank++) {
        const lgf_box both = lgf_box_overlap(&share->blocks[share->rank], &share->blocks[rank]);
        if (lgf_box_entries(&both) > 0) {
            return LGF_FAIL(LGF_INVALID, "the blocks of ranks %d and %d overlap", share->rank,
                            rank);
        }
    }
    return LGF_OK;
}

/* For blocks that do not overlap. */
static lgf_status check_gaps(const lgf_share *share) {
    const lgf_axis *axis = share->layout->problem.axis;
    int64_t missing = axis[0].length * axis[1].length * axis[2].length;
    for (int rank = 0; rank < share->ranks; rank++) {
        missing -= lgf_box_entries(&share->blocks[rank]);
    }
    if (missing > 0) {
        return LGF_FAIL(LGF_INVALID, "the blocks leave a gap of %" PRId64 " nodes", missing);
    }
    return LGF_OK;
}

lgf_status lgf_share_read_blocks(lgf_share *share, const int64_t *first, const int64_t *shape) {
    if (!has_common_problem(share)) {
        return LGF_FAIL(LGF_INVALID, "the grid or the options differ between the ranks");
    }
    lgf_box own = {0};
    share->blocks = lgf_allocate((size_t)share->ranks, sizeof *share->blocks);
    lgf_status status = share->blocks ? read_block(share, first, shape, &own) : LGF_NO_MEMORY;
    status = lgf_share_agree(share, LGF_SCOPE_ALL, status);
    if (status != LGF_OK || !share->blocks) {
        return status;
    }
    share->blocks[share->rank] = own;
    if (share->network) {
        share->network->gather(share->network, &own, share->blocks);
    }
    status = lgf_share_agree(share, LGF_SCOPE_ALL, check_overlaps(share));
    return status == LGF_OK ? check_gaps(share) : status;
}
