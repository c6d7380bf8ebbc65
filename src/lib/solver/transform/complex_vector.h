/* SIMD vectors of CVEC_ENTRIES complex numbers from a line, for the *_simd.c files. */
#ifndef LGF_SOLVER_COMPLEX_VECTOR_H
#define LGF_SOLVER_COMPLEX_VECTOR_H

#include "lib/base/vector/vector.h"
#include "lib/solver/transform/dft.h"

enum { CVEC_ENTRIES = LANES / 2 };

static inline vec cvec_load(const lgf_complex *from) {
    return vec_load((const double *)from);
}

/* The same entry in every place. */
static inline vec cvec_all(lgf_complex z) {
    double lanes[LANES];
    for (int i = 0; i < LANES; i++) {
        lanes[i] = z[i % 2];
    }
    return vec_load(lanes);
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

static inline vec cvec_product(vec a, vec b) {
    return a * vec_spread_part(b, 0) + vec_times_i(a) * vec_spread_part(b, 1);
}

/* Loads from[0], from[step], and so on. */
static inline vec cvec_gather(const lgf_complex *from, ptrdiff_t step) {
    double lanes[LANES];
    for (int i = 0; i < LANES; i++) {
        lanes[i] = from[i / 2 * step][i % 2];
    }
    return vec_load(lanes);
}

/* The first (0) or the second (1) vector of the entries of two vectors, taken in turn. */
static inline vec cvec_in_turn(vec even, vec odd, int half) {
    double lanes[LANES];
    for (int i = 0; i < LANES; i++) {
        const int entry = half * CVEC_ENTRIES + i / 2;
        const int from = entry - entry % 2 + i % 2;
        lanes[i] = entry % 2 ? odd[from] : even[from];
    }
    return vec_load(lanes);
}

/* Whether the vectors that run up from entry k and down from entry n - k do not overlap. */
static inline bool cvec_fits(int64_t k, int64_t n) {
    return 2 * (k + CVEC_ENTRIES - 1) < n;
}

#endif
