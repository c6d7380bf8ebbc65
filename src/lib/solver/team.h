/* The solver's threads, each with its own work space. */
#ifndef LGF_SOLVER_TEAM_H
#define LGF_SOLVER_TEAM_H

#include "lib/solver/dft.h"

#include <omp.h>

typedef struct lgf_worker {
    _Alignas(64) lgf_complex *buffer; /* room for the longest transform */
    lgf_complex *block;               /* lgf_block_room of the longest transform */
    lgf_complex *lines;               /* a plane's lines, where this worker may take a plane */
    double largest;                   /* see lgf_rows_forward_real */
} lgf_worker;

typedef struct lgf_team {
    int size;
    lgf_worker *workers;
} lgf_team;

/* One of the independent parts of a job. Its result does not depend on the worker. */
typedef void lgf_task(const void *job, int64_t index, lgf_worker *worker);

/* A team of one stays out of OpenMP, which allocates for every region of one thread. */
static inline void lgf_team_run(lgf_team team, lgf_task *task, const void *job, int64_t count) {
    if (team.size == 1 || count == 1) {
        for (int64_t index = 0; index < count; index++) {
            task(job, index, team.workers);
        }
        return;
    }
#pragma omp parallel for num_threads(team.size) schedule(dynamic, count / 16 / team.size + 1)
    for (int64_t index = 0; index < count; index++) {
        task(job, index, &team.workers[omp_get_thread_num()]);
    }
}

/* How many parts of a size make up `count`. */
static inline int64_t lgf_parts(int64_t count, int64_t size) {
    return (count + size - 1) / size;
}

/* Room for `count` complex numbers in an odd number of cache lines, so that the same entry of
 * successive arrays falls in different sets of the cache. */
static inline ptrdiff_t lgf_pitch(int64_t count) {
    return 4 * (lgf_parts(count, 4) | 1);
}

#endif
