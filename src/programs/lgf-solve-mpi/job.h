/* The ranks of the program, as one. */
#ifndef SOLVE_MPI_JOB_H
#define SOLVE_MPI_JOB_H

#include "io/exit_status.h"

int job_rank(void);
int job_ranks(void);

/* Collective. Gives every rank the worst status, and the message of the first rank that has it. */
exit_status job_agree(exit_status status);

/* Collective. The threads that a rank can have without taking the cores of its neighbours. */
int job_threads(void);

#endif
