/* The ranks of the program, as one. */
#ifndef SOLVE_MPI_JOB_H
#define SOLVE_MPI_JOB_H

#include "io/exit_status.h"

#include <stdint.h>

int job_rank(void);
int job_ranks(void);

/* Collective. Gives every rank the worst status, and the message of the first rank that has it. */
exit_status job_agree(exit_status status);

/* Collective. Replaces 0 threads by this rank's part of the machine's cores, and refuses more than
 * the level that MPI_Init_thread provided allows. */
exit_status job_choose_threads(int thread_level, int32_t *threads);

#endif
