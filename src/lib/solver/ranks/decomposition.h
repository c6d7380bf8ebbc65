/* The domain decomposition: which rank does what. A serial solver is the case of one rank.
 *
 * The caller gives each rank a block of the grid. For the first stage each rank has a pencil: a box
 * that is whole along that stage's axis. In 3D the planes of modes are then dealt out to groups of
 * ranks, a batch for each group in each round. The members of a group split the rows of each plane,
 * and then its lines. In 2D there is one group.
 */
#ifndef LGF_SOLVER_DECOMPOSITION_H
#define LGF_SOLVER_DECOMPOSITION_H

#include "lib/solver/ranks/network.h"
#include "lib/solver/setup/layout.h"

typedef struct lgf_decomposition {
    const lgf_layout *layout;
    lgf_network *network; /* NULL if there is one rank */
    int rank;
    int ranks;
    lgf_box *blocks;   /* the caller's block of every rank */
    bool keeps_blocks; /* the blocks serve as the pencils, so f need not move */
    int groups;
    int64_t batch; /* the planes that a group takes in one round */
    int64_t rounds;
    int in_flight; /* how many rounds may be under way at once */
} lgf_decomposition;

/* A rank's position in the process grid. */
typedef struct lgf_position {
    int group;
    int member;
    int members;
} lgf_position;

/* Sets keeps_blocks, groups, batch, rounds and in_flight from the rest. */
void lgf_ranks_arrange(lgf_decomposition *decomposition);

lgf_position lgf_rank_position(const lgf_decomposition *decomposition, int rank);

/* Below, `of_result` chooses between the nodes at which f is read and those at which u is written.
 */

lgf_box lgf_rank_block(const lgf_decomposition *decomposition, int rank, bool of_result);
lgf_box lgf_rank_pencil(const lgf_decomposition *decomposition, int rank, bool of_result);

/* lgf_rank_block for f and for u, in the form that lgf_distributed takes. */
static inline lgf_box lgf_source_block(const void *decomposition, int rank) {
    return lgf_rank_block(decomposition, rank, false);
}

static inline lgf_box lgf_result_block(const void *decomposition, int rank) {
    return lgf_rank_block(decomposition, rank, true);
}

/* The nodes of a plane that a rank transforms along axis 1. They are whole along that axis. */
lgf_box lgf_rank_rows(const lgf_decomposition *decomposition, int rank, bool of_result);

/* Of the lines that the stage of axis 1 makes, those that a rank convolves along axis 0. */
lgf_range lgf_rank_lines(const lgf_decomposition *decomposition, int rank, const lgf_stage *stage);

/* The planes of a rank's group in a round. */
lgf_range lgf_rank_planes(const lgf_decomposition *decomposition, int rank, int64_t round);

/* All planes that a rank handles. Valid only when the planes are slices of one 3D kernel. */
lgf_range lgf_rank_all_planes(const lgf_decomposition *decomposition, int rank);

/* ---- Agreement (agree.c) ---- */

/* Combines the numbers of the ranks in a scope. */
void lgf_ranks_reduce(const lgf_decomposition *decomposition, lgf_scope scope, lgf_reduction kind,
                      double *numbers, int count);

/* Returns the worst status in a scope, and sets the message of the first rank that has it. */
lgf_status lgf_ranks_agree(const lgf_decomposition *decomposition, lgf_scope scope,
                           lgf_status status);

/* Whether every rank has the same numbers. */
enum { LGF_COMPARED_MAX = 40 };
bool lgf_ranks_have_same(const lgf_decomposition *decomposition, const double *numbers, int count);

/* Takes this rank's block, in the caller's order of axes, and learns those of the others. The ranks
 * must describe the same grid, and cover each node once. NULL for both arrays is the whole grid.
 */
lgf_status lgf_ranks_read_blocks(lgf_decomposition *decomposition, const int64_t *first,
                                 const int64_t *shape);

#endif
