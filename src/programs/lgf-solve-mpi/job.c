#include "programs/lgf-solve-mpi/job.h"

#include "lib/base/threads.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int job_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int job_ranks(void) {
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks;
}

exit_status job_agree(exit_status status) {
    int worst[2] = {(int)status, job_rank()};
    MPI_Allreduce(MPI_IN_PLACE, worst, 1, MPI_2INT, MPI_MAXLOC, MPI_COMM_WORLD);
    if (worst[0] == STATUS_DONE) {
        return STATUS_DONE;
    }
    char message[LGF_MESSAGE_SIZE] = "";
    snprintf(message, sizeof message, "%s", lgf_last_error());
    MPI_Bcast(message, sizeof message, MPI_CHAR, worst[1], MPI_COMM_WORLD);
    return LGF_FAIL((exit_status)worst[0], "%s", message);
}

/* The threads that a rank can have without taking the cores of its neighbours. */
static int fair_threads(void) {
    MPI_Comm machine = MPI_COMM_NULL;
    int neighbours = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    const int usable = lgf_default_threads();
    const long each = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    return getenv("OMP_NUM_THREADS") || usable <= each ? usable : each > 1 ? (int)each : 1;
}

exit_status job_choose_threads(int thread_level, int32_t *threads) {
    const int fair = fair_threads();
    const bool may_have_threads = thread_level >= MPI_THREAD_FUNNELED;
    *threads = *threads > 0 ? *threads : may_have_threads ? fair : 1;
    return job_agree(may_have_threads || *threads == 1
                         ? STATUS_DONE
                         : LGF_FAIL(STATUS_BAD_INPUT,
                                    "this MPI does not provide "
                                    "MPI_THREAD_FUNNELED, so --threads must be 1"));
}
