/* Whole vectors of a line's entries, for the *_simd.c files. */
#ifndef LGF_SOLVER_COMPLEX_VECTOR_H
#define LGF_SOLVER_COMPLEX_VECTOR_H

#include "lib/base/vector/vector.h"
#include "lib/solver/transform/dft.h"

enum { CVEC_ENTRIES = LANES / 2 };

static inline vec cvec_load(const lgf_complex *from) {
    return vec_load((const double *)from);
}

static inline void cvec_store(lgf_complex *to, vec z) {
    vec_store((double *)to, z);
}

/* The entry at a place, and then those below it. */
static inline vec cvec_load_down(const lgf_complex *from) {
    return vec_reverse_complex(cvec_load(from - (CVEC_ENTRIES - 1)));
}

static inline void cvec_store_down(lgf_complex *to, vec z) {
    cvec_store(to - (CVEC_ENTRIES - 1), vec_reverse_complex(z));
}

/* Whether whole vectors up from k and down from n - k stay apart. */
static inline bool cvec_fits(int64_t k, int64_t n) {
    return 2 * (k + CVEC_ENTRIES - 1) < n;
}

#endif
