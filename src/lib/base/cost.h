/* What work costs, and what follows from that. */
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

/* How many of `threads` to start for work in `shares` pieces, which would repay `worth` more. */
static inline int lgf_useful_threads(int threads, double shares, double worth) {
    const double useful = shares < 1 + worth ? shares : 1 + worth;
    return useful < 1 ? 1 : useful < threads ? (int)useful : threads;
}

#endif
