/* Arithmetic on the sizes of the solver's arrays. A pitch is the distance from the start of one
 * line to that of the next. */
#ifndef LGF_SOLVER_SIZES_H
#define LGF_SOLVER_SIZES_H

#include <stddef.h>
#include <stdint.h>

/* count / size, rounded up. */
static inline int64_t lgf_ceil_div(int64_t count, int64_t size) {
    return (count + size - 1) / size;
}

static inline int64_t lgf_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t lgf_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* Room for `count` complex numbers in an odd number of cache lines, so that the same entry of
 * successive arrays falls in different sets of the cache. */
static inline ptrdiff_t lgf_pitch(int64_t count) {
    return 4 * (lgf_ceil_div(count, 4) | 1);
}

/* The distance from one line of `count` entries to the next. It is even, because real rows are
 * handled in pairs. Short lines get no more padding than that.
 */
static inline ptrdiff_t lgf_line_pitch(int64_t count) {
    return count < 64 ? count + count % 2 : lgf_pitch(count);
}

#endif
