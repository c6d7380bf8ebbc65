#include "split.h"

#include <sched.h>
#include <time.h>

/* MPI calls this while a rank waits. On a busy machine the real one either spins or gives away a
 * whole time slice. */
int sched_yield(void) {
    enum { NAP_NANOSECONDS = 20000 };
    return nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
}

int split_rank(MPI_Comm communicator) {
    int rank = 0;
    MPI_Comm_rank(communicator, &rank);
    return rank;
}

int split_size(MPI_Comm communicator) {
    int size = 0;
    MPI_Comm_size(communicator, &size);
    return size;
}

/* Each rank in turn takes one side of a cut through the block of an earlier one. */
split_block split_at_random(const grid_problem *problem, MPI_Comm communicator,
                            random_state *random) {
    enum { RANKS_MAX = 8 };
    split_block blocks[RANKS_MAX] = {
        {.shape = {problem->shape[0], problem->shape[1], problem->shape[2]}}};
    const int64_t axes = random_integer(random, 1, grid_axes(problem));
    for (int rank = 1; rank < split_size(communicator); rank++) {
        split_block *giver = &blocks[random_integer(random, 0, rank - 1)];
        const int64_t axis = random_integer(random, 0, axes - 1);
        const int64_t kept = random_integer(random, 0, giver->shape[axis]);
        blocks[rank] = *giver;
        blocks[rank].first[axis] += kept;
        blocks[rank].shape[axis] -= kept;
        giver->shape[axis] = kept;
    }
    return blocks[split_rank(communicator)];
}

split_block split_evenly(const grid_problem *problem, MPI_Comm communicator, int across) {
    const int parts[] = {across, split_size(communicator) / across, 1};
    const int index[] = {split_rank(communicator) % across, split_rank(communicator) / across, 0};
    split_block block;
    for (int axis = 0; axis < 3; axis++) {
        block.first[axis] = problem->shape[axis] * index[axis] / parts[axis];
        block.shape[axis] =
            problem->shape[axis] * (index[axis] + 1) / parts[axis] - block.first[axis];
    }
    return block;
}

lgf_status split_create(lgf_solver **solver, MPI_Comm communicator, const grid_problem *problem,
                        const split_block *block, int32_t threads) {
    const lgf_grid grid = grid_describe(problem);
    const lgf_options options = grid_options(problem, threads);
    return lgf_mpi_solver_create(solver, communicator, &grid, block->first, block->shape, &options);
}
