/* SIMD vectors of CVEC_ENTRIES complex numbers from a line, for the *_simd.c files. */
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

/* Loads from[0], from[-1], and so on downwards. */
static inline vec cvec_load_down(const lgf_complex *from) {
    return vec_reverse_complex(cvec_load(from - (CVEC_ENTRIES - 1)));
}

static inline void cvec_store_down(lgf_complex *to, vec z) {
    cvec_store(to - (CVEC_ENTRIES - 1), vec_reverse_complex(z));
}

/* Whether the vectors that run up from entry k and down from entry n - k do not overlap. */
static inline bool cvec_fits(int64_t k, int64_t n) {
    return 2 * (k + CVEC_ENTRIES - 1) < n;
}

#endif
