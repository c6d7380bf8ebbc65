/* Whole vectors of a line's entries, for the *_simd.c files. */
#ifndef LGF_SOLVER_WIDE_H
#define LGF_SOLVER_WIDE_H

#include "lib/base/vector/vector.h"
#include "lib/solver/transform/dft.h"

enum { WIDE = LANES / 2 };

static inline vec wide_load(const lgf_complex *from) {
    return vec_load((const double *)from);
}

static inline void wide_store(lgf_complex *to, vec z) {
    vec_store((double *)to, z);
}

/* The entry at a place, and then those below it. */
static inline vec wide_load_down(const lgf_complex *from) {
    return vec_reverse_complex(wide_load(from - (WIDE - 1)));
}

static inline void wide_store_down(lgf_complex *to, vec z) {
    wide_store(to - (WIDE - 1), vec_reverse_complex(z));
}

/* Whether whole vectors up from k and down from n - k stay apart. */
static inline bool wide_fits(int64_t k, int64_t n) {
    return 2 * (k + WIDE - 1) < n;
}

#endif
