/* Software prefetching, for passes whose strides defeat the hardware prefetcher. */
#ifndef LGF_SOLVER_PREFETCH_H
#define LGF_SOLVER_PREFETCH_H

#include <stdint.h>

enum { LGF_CACHE_LINE_DOUBLES = 8 };

/* A function that only prefetches must be inlined: GCC drops a call of it as having no effect. */
#define LGF_PREFETCHING static inline __attribute__((always_inline))

LGF_PREFETCHING void lgf_prefetch(const void *start, int64_t doubles) {
    for (int64_t i = 0; i < doubles; i += LGF_CACHE_LINE_DOUBLES) {
        __builtin_prefetch((const double *)start + i);
    }
}

/* Prefetches a contiguous run that will be read after the next transform. Empirical: a long run
 * needs only its start, after which the hardware follows it.
 */
LGF_PREFETCHING void lgf_prefetch_run(const void *start, int64_t doubles) {
    enum { SHORT_MAX = 384, HEAD = 128 };
    lgf_prefetch(start, doubles <= SHORT_MAX ? doubles : HEAD);
}

#endif
