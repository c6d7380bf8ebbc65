#include "lib/solver/ranks/decomposition.h"

#include "lib/base/tuning.h"

#include <math.h>

/* Small planes travel in batches, of which a group has enough to even out its load. Large ones go
 * alone: a message is then often contiguous, which MPI moves up to three times as fast. */
enum { BATCH_ENTRIES = 1 << 14, ROUNDS_MIN = 8 };

/* The caller's blocks serve as pencils if none has more than this many times its due. */
#define PENCIL_EXCESS_MAX 1.25

lgf_seat lgf_share_seat(const lgf_share *share, int rank) {
    const int64_t group = (((int64_t)rank + 1) * share->groups - 1) / share->ranks;
    const lgf_range ranks = lgf_range_part((lgf_range){0, share->ranks - 1}, group, share->groups);
    return (lgf_seat){(int)group, rank - (int)ranks.first, (int)lgf_length(ranks)};
}

static lgf_box restrict_to(const lgf_share *share, lgf_box box, bool of_result) {
    const lgf_box whole = lgf_layout_box(share->layout, of_result);
    return lgf_box_overlap(&box, &whole);
}

lgf_box lgf_share_block(const lgf_share *share, int rank, bool of_result) {
    lgf_box box = share->blocks[rank];
    const int ghosts = of_result && lgf_box_entries(&box) > 0 ? share->layout->ghosts : 0;
    for (int axis = 0; axis < share->layout->problem.axes; axis++) {
        box.range[axis].first -= ghosts;
        box.range[axis].last += ghosts;
    }
    return restrict_to(share, box, of_result);
}

/* Axis 0 is cut among the members of a group, and axis 1 among the groups if `cuts_both`. */
static lgf_box cut(const lgf_share *share, int rank, bool cuts_both, bool of_result) {
    const lgf_seat seat = lgf_share_seat(share, rank);
    lgf_box box = lgf_layout_box(share->layout, true);
    box.range[0] = lgf_range_part(box.range[0], seat.member, seat.members);
    if (cuts_both) {
        box.range[1] = lgf_range_part(box.range[1], seat.group, share->groups);
    }
    return restrict_to(share, box, of_result);
}

lgf_box lgf_share_pencil(const lgf_share *share, int rank, bool of_result) {
    if (!share->keeps_blocks) {
        return cut(share, rank, true, of_result);
    }
    const int last = share->layout->problem.axes - 1;
    lgf_box box = lgf_share_block(share, rank, of_result);
    if (lgf_box_entries(&share->blocks[rank]) == 0) {
        box.range[0] = (lgf_range){0, -1};
        box.range[last] = lgf_layout_box(share->layout, of_result).range[last];
    }
    return box;
}

lgf_box lgf_share_rows(const lgf_share *share, int rank, bool of_result) {
    lgf_box box = share->layout->problem.axes == 2 ? lgf_share_pencil(share, rank, of_result)
                                                   : cut(share, rank, false, of_result);
    box.range[2] = (lgf_range){0, 0};
    return box;
}

lgf_range lgf_share_lines(const lgf_share *share, int rank, const lgf_stage *stage) {
    const lgf_seat seat = lgf_share_seat(share, rank);
    return lgf_range_part((lgf_range){0, stage->lines - 1}, seat.member, seat.members);
}

lgf_range lgf_share_all_planes(const lgf_share *share, int rank) {
    const lgf_range all = {0, lgf_layout_planes(share->layout) - 1};
    return lgf_range_part(all, lgf_share_seat(share, rank).group, share->groups);
}

/* Planes with modes cost less and less, and are dealt out in turn. The others share one kernel, of
 * which a group keeps one piece. */
lgf_range lgf_share_planes(const lgf_share *share, int rank, int64_t round) {
    lgf_range limits = {0, lgf_layout_planes(share->layout) - 1};
    int64_t batches = round * share->groups + lgf_share_seat(share, rank).group;
    if (!share->layout->has_modes) {
        limits = lgf_share_all_planes(share, rank);
        batches = round;
    }
    const int64_t first = lgf_least(limits.first + batches * share->batch, limits.last + 1);
    return (lgf_range){first, lgf_least(first + share->batch - 1, limits.last)};
}

static bool blocks_are_pencils(const lgf_share *share) {
    const lgf_problem *problem = &share->layout->problem;
    const int last = problem->axes - 1;
    int64_t largest = 0;
    int64_t due = 0;
    for (int rank = 0; rank < share->ranks; rank++) {
        const lgf_box *block = &share->blocks[rank];
        if (lgf_box_entries(block) > 0 &&
            lgf_length(block->range[last]) < problem->axis[last].length) {
            return false;
        }
        const lgf_box pencil = cut(share, rank, true, true);
        largest = lgf_greatest(largest, lgf_box_entries(block));
        due = lgf_greatest(due, lgf_box_entries(&pencil));
    }
    return (double)largest <= PENCIL_EXCESS_MAX * (double)due;
}

/* The time that the busiest rank spends on its planes, and on the messages that bring them. */
static double plane_seconds(const lgf_share *share, int groups) {
    const lgf_axis *axis = share->layout->problem.axis;
    const int members = share->ranks / groups;
    const double nodes = (double)lgf_parts(axis[0].length, members) * (double)axis[1].length;
    const double each = nodes * (groups < share->ranks ? SHARED_NODE_SECONDS : PLANE_NODE_SECONDS) +
                        (double)(groups + lgf_parts(share->ranks, groups)) * MESSAGE_SECONDS +
                        share->ranks * PEER_SECONDS;
    return (double)lgf_parts(lgf_layout_planes(share->layout), groups) * each;
}

void lgf_share_arrange(lgf_share *share) {
    const int64_t planes = lgf_layout_planes(share->layout);
    share->groups = 1;
    for (int groups = 2; groups <= lgf_least(share->ranks, planes); groups++) {
        if (plane_seconds(share, groups) <= plane_seconds(share, share->groups)) {
            share->groups = groups;
        }
    }
    const lgf_axis *axis = share->layout->problem.axis;
    const int64_t each = lgf_parts(planes, share->groups);
    const int64_t fitting = BATCH_ENTRIES / (axis[0].length * axis[1].length);
    share->batch =
        share->ranks == 1 ? planes : lgf_greatest(lgf_least(fitting, each / ROUNDS_MIN), 1);
    share->rounds = lgf_parts(each, share->batch);
    share->keeps_blocks = blocks_are_pencils(share);
}
