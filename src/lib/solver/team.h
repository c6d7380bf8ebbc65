/* The solver's threads, each with its own work space. */
#ifndef LGF_SOLVER_TEAM_H
#define LGF_SOLVER_TEAM_H

#include "lib/base/status.h"
#include "lib/base/threads.h"
#include "lib/solver/transform/stage.h"

#include <omp.h>

/* The worst status that a worker has met in a solve. */
typedef struct lgf_outcome {
    lgf_status status;
    int64_t field; /* the one in the stack that caused it */
    char message[LGF_MESSAGE_SIZE];
} lgf_outcome;

/* One thread's arrays. Threads that work together on a field all use the `work`, `faces` and
 * `lines` of the first among them, and each its own `scratch`. */
typedef struct lgf_worker {
    _Alignas(64) lgf_complex *scratch; /* buffers for the lines that it is transforming */
    lgf_complex *lines;                /* one plane, after the pass along its rows */
    lgf_complex *work;                 /* one field, after the first pass */
    double *faces;                     /* of that field, in James's method */
    double magnitudes;                 /* the sum of |f| over the rows that it has read */
    lgf_outcome outcome;
} lgf_worker;

typedef struct lgf_team {
    int size;
    lgf_worker *workers;
} lgf_team;

/* One of the independent parts of a job. Its result must not depend on which worker runs it. */
typedef void lgf_task(const void *job, int64_t index, lgf_worker *worker);

/* Runs the tasks 0 to count - 1. A team of one stays out of OpenMP, which allocates for every
 * parallel region of one thread.
 */
static inline void lgf_team_run(lgf_team team, lgf_task *task, const void *job, int64_t count) {
    const int threads = count > 1 ? lgf_team_size(team.size) : 1;
    if (threads == 1) {
        for (int64_t index = 0; index < count; index++) {
            task(job, index, team.workers);
        }
        return;
    }
#pragma omp parallel for num_threads(threads) schedule(dynamic, count / 32 / threads + 1)
    for (int64_t index = 0; index < count; index++) {
        task(job, index, &team.workers[omp_get_thread_num()]);
    }
}

/* A line buffer in a worker's scratch. There is a margin for ghosts before buffer 0. */
static inline lgf_complex *lgf_worker_buffer(const lgf_worker *worker, const lgf_stage *stage,
                                             int index) {
    return worker->scratch + LGF_GHOSTS_MAX + index * stage->buffer_length;
}

#endif
