/* Estimates of time and memory, which refuse hopeless work and decide how many threads to start. */
#ifndef LGF_COST_H
#define LGF_COST_H

#include "lib/base/tuning.h"

#include <lgf.h>

/* What a piece of work needs on one thread, roughly. The output is not among the bytes. */
typedef struct lgf_cost {
    double seconds;
    double bytes;
} lgf_cost;

/* Refuses work of more than an hour or more than lgf_memory_limit. The message reads
 * "`who` would need ...; `advice`". */
lgf_status lgf_check_cost(lgf_cost cost, const char *who, const char *advice);

/* How many of `threads` to start for work that comes in `pieces`, and would repay `worth` threads
 * beyond the first. */
static inline int lgf_useful_threads(int threads, double pieces, double worth) {
    const double useful = pieces < 1 + worth ? pieces : 1 + worth;
    return useful < 1 ? 1 : useful < threads ? (int)useful : threads;
}

#endif
