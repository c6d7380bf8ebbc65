#include "lib/solver/ranks/decomposition.h"

#include "lib/solver/solver_costs.h"

#include <math.h>

/* Small planes are sent in batches of up to BATCH_ENTRIES, in at least ROUNDS_MIN rounds so that
 * the load is even. Large planes go alone: a message is then often contiguous, which MPI moves up
 * to three times as fast. At most one round in ROUNDS_MIN is in flight, which bounds their memory.
 */
enum { BATCH_ENTRIES = 1 << 14, ROUNDS_MIN = 8 };

/* The caller's blocks serve as pencils if none is more than this many times as large as an even cut
 * would make it.
 */
#define PENCIL_EXCESS_MAX 1.25

lgf_position lgf_rank_position(const lgf_decomposition *decomposition, int rank) {
    const int64_t group = (((int64_t)rank + 1) * decomposition->groups - 1) / decomposition->ranks;
    const lgf_range ranks =
        lgf_range_part((lgf_range){0, decomposition->ranks - 1}, group, decomposition->groups);
    return (lgf_position){(int)group, rank - (int)ranks.first, (int)lgf_length(ranks)};
}

static lgf_box restrict_to(const lgf_decomposition *decomposition, lgf_box box, bool of_result) {
    const lgf_box whole = lgf_layout_box(decomposition->layout, of_result);
    return lgf_box_overlap(&box, &whole);
}

lgf_box lgf_rank_block(const lgf_decomposition *decomposition, int rank, bool of_result) {
    lgf_box box = decomposition->blocks[rank];
    const int ghosts = of_result && lgf_box_entries(&box) > 0 ? decomposition->layout->ghosts : 0;
    for (int axis = 0; axis < decomposition->layout->problem.axes; axis++) {
        box.range[axis].first -= ghosts;
        box.range[axis].last += ghosts;
    }
    return restrict_to(decomposition, box, of_result);
}

/* A rank's part of an even cut: of axis 0 among the members of a group, and if `cuts_both` of axis
 * 1 among the groups.
 */
static lgf_box cut(const lgf_decomposition *decomposition, int rank, bool cuts_both,
                   bool of_result) {
    const lgf_position position = lgf_rank_position(decomposition, rank);
    lgf_box box = lgf_layout_box(decomposition->layout, true);
    box.range[0] = lgf_range_part(box.range[0], position.member, position.members);
    if (cuts_both) {
        box.range[1] = lgf_range_part(box.range[1], position.group, decomposition->groups);
    }
    return restrict_to(decomposition, box, of_result);
}

lgf_box lgf_rank_pencil(const lgf_decomposition *decomposition, int rank, bool of_result) {
    if (!decomposition->keeps_blocks) {
        return cut(decomposition, rank, true, of_result);
    }
    const int last = decomposition->layout->problem.axes - 1;
    lgf_box box = lgf_rank_block(decomposition, rank, of_result);
    if (lgf_box_entries(&decomposition->blocks[rank]) == 0) {
        box.range[0] = (lgf_range){0, -1};
        box.range[last] = lgf_layout_box(decomposition->layout, of_result).range[last];
    }
    return box;
}

lgf_box lgf_rank_rows(const lgf_decomposition *decomposition, int rank, bool of_result) {
    lgf_box box = decomposition->layout->problem.axes == 2
                      ? lgf_rank_pencil(decomposition, rank, of_result)
                      : cut(decomposition, rank, false, of_result);
    box.range[2] = (lgf_range){0, 0};
    return box;
}

lgf_range lgf_rank_lines(const lgf_decomposition *decomposition, int rank, const lgf_stage *stage) {
    const lgf_position position = lgf_rank_position(decomposition, rank);
    return lgf_range_part((lgf_range){0, stage->lines - 1}, position.member, position.members);
}

lgf_range lgf_rank_all_planes(const lgf_decomposition *decomposition, int rank) {
    const lgf_range all = {0, lgf_layout_planes(decomposition->layout) - 1};
    return lgf_range_part(all, lgf_rank_position(decomposition, rank).group, decomposition->groups);
}

/* Planes that are 2D problems get cheaper as their c^2 grows, so they are dealt to the groups in
 * turn, which balances the load. Planes that are slices of one 3D kernel go to each group in one
 * run, so that it keeps only that piece of the kernel. */
lgf_range lgf_rank_planes(const lgf_decomposition *decomposition, int rank, int64_t round) {
    lgf_range limits = {0, lgf_layout_planes(decomposition->layout) - 1};
    int64_t batches = round * decomposition->groups + lgf_rank_position(decomposition, rank).group;
    if (!decomposition->layout->has_modes) {
        limits = lgf_rank_all_planes(decomposition, rank);
        batches = round;
    }
    const int64_t first = lgf_min(limits.first + batches * decomposition->batch, limits.last + 1);
    return (lgf_range){first, lgf_min(first + decomposition->batch - 1, limits.last)};
}

static bool blocks_are_pencils(const lgf_decomposition *decomposition) {
    const lgf_problem *problem = &decomposition->layout->problem;
    const int last = problem->axes - 1;
    int64_t largest = 0;
    int64_t due = 0;
    for (int rank = 0; rank < decomposition->ranks; rank++) {
        const lgf_box *block = &decomposition->blocks[rank];
        if (lgf_box_entries(block) > 0 &&
            lgf_length(block->range[last]) < problem->axis[last].length) {
            return false;
        }
        const lgf_box pencil = cut(decomposition, rank, true, true);
        largest = lgf_max(largest, lgf_box_entries(block));
        due = lgf_max(due, lgf_box_entries(&pencil));
    }
    return (double)largest <= PENCIL_EXCESS_MAX * (double)due;
}

/* The time that the busiest rank spends on its planes, and on the messages that bring them. */
static double plane_seconds(const lgf_decomposition *decomposition, int groups) {
    const lgf_axis *axis = decomposition->layout->problem.axis;
    const int members = decomposition->ranks / groups;
    const double nodes = (double)lgf_ceil_div(axis[0].length, members) * (double)axis[1].length;
    const double each =
        nodes * (groups < decomposition->ranks ? SPLIT_NODE_SECONDS : PLANE_NODE_SECONDS) +
        (double)(groups + lgf_ceil_div(decomposition->ranks, groups)) * MESSAGE_SECONDS +
        decomposition->ranks * PEER_SECONDS;
    return (double)lgf_ceil_div(lgf_layout_planes(decomposition->layout), groups) * each;
}

void lgf_ranks_arrange(lgf_decomposition *decomposition) {
    const int64_t planes = lgf_layout_planes(decomposition->layout);
    decomposition->groups = 1;
    for (int groups = 2; groups <= lgf_min(decomposition->ranks, planes); groups++) {
        if (plane_seconds(decomposition, groups) <=
            plane_seconds(decomposition, decomposition->groups)) {
            decomposition->groups = groups;
        }
    }
    const lgf_axis *axis = decomposition->layout->problem.axis;
    const int64_t each = lgf_ceil_div(planes, decomposition->groups);
    const int64_t fitting = BATCH_ENTRIES / (axis[0].length * axis[1].length);
    decomposition->batch =
        decomposition->ranks == 1 ? planes : lgf_max(lgf_min(fitting, each / ROUNDS_MIN), 1);
    decomposition->rounds = lgf_ceil_div(each, decomposition->batch);
    decomposition->in_flight =
        (int)lgf_min(lgf_max(decomposition->rounds / ROUNDS_MIN, 1), LGF_TICKETS);
    decomposition->keeps_blocks = blocks_are_pencils(decomposition);
}
