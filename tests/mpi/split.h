/* A grid that is split into blocks, one for each rank. Every rank draws the same split. */
#ifndef TESTS_MPI_SPLIT_H
#define TESTS_MPI_SPLIT_H

#include "support/grid.h"

#include <lgf_mpi.h>

typedef struct split_block {
    int64_t first[3];
    int64_t shape[3];
} split_block;

int split_rank(MPI_Comm communicator);
int split_size(MPI_Comm communicator);

/* This rank's block after cuts at random places, of which some leave a rank nothing. */
split_block split_at_random(const grid_problem *problem, MPI_Comm communicator,
                            random_state *random);

/* Even cuts into `across` parts along axis 0, and the rest of the ranks along axis 1. */
split_block split_evenly(const grid_problem *problem, MPI_Comm communicator, int across);

/* The status of lgf_mpi_solver_create. */
lgf_status split_create(lgf_solver **solver, MPI_Comm communicator, const grid_problem *problem,
                        const split_block *block, int32_t threads);

/* The tests of test_ranks_failures.c. */
void bad_blocks_are_refused_everywhere(void **state);
void a_bad_argument_on_one_rank_stops_all(void **state);
void ranks_compare_every_field_of_the_problem(void **state);
void a_bad_value_on_one_rank_stops_all(void **state);
void a_failed_allocation_on_one_rank_stops_all(void **state);

#endif
