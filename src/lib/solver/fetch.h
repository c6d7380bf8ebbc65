/* Telling the processor what will be read next. */
#ifndef LGF_SOLVER_FETCH_H
#define LGF_SOLVER_FETCH_H

#include <stdint.h>

/* Empirical: the most that is worth fetching before a transform. */
enum { LGF_CACHE_LINE_DOUBLES = 8, LGF_DOUBLES_AHEAD = 384 };

/* For a function that only fetches. GCC drops a call of it as having no effect. */
#define LGF_FETCHING static inline __attribute__((always_inline))

LGF_FETCHING void lgf_fetch(const void *start, int64_t doubles) {
    for (int64_t i = 0; i < doubles; i += LGF_CACHE_LINE_DOUBLES) {
        __builtin_prefetch((const double *)start + i);
    }
}

#endif
