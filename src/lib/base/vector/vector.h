/* Vectors of doubles as wide as the instruction set, for the *_simd.c files. The compiler's vector
 * extension supplies the arithmetic operators and comparisons. */
#ifndef LGF_VECTOR_H
#define LGF_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif
#endif

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));

/* What a comparison gives: all ones in the lanes where it holds. Also the bits of a vec. */
typedef int64_t vec_mask __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(LANES * sizeof(double))));

static inline vec vec_all(double x) {
    return x - (vec){0};
}

/* 0, 1, 2, ... */
static inline vec vec_lanes(void) {
    vec v;
    for (int i = 0; i < LANES; i++) {
        v[i] = i;
    }
    return v;
}

/* Neither loads nor stores need alignment. */
static inline vec vec_load(const double *from) {
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

static inline void vec_store(double *to, vec v) {
    memcpy(to, &v, sizeof v);
}

/* Lane i of the result is lane (i & keep) ^ flip of v. Filling a vec in place of the array would
 * draw false warnings from GCC 14 and 15. */
static inline vec vec_shuffle(vec v, int keep, int flip) {
    double lanes[LANES];
    for (int i = 0; i < LANES; i++) {
        lanes[i] = v[(i & keep) ^ flip];
    }
    return vec_load(lanes);
}

static inline vec vec_select(vec_mask mask, vec if_set, vec if_clear) {
    return (vec)((mask & (vec_mask)if_set) | (~mask & (vec_mask)if_clear));
}

static inline vec vec_max(vec a, vec b) {
    return vec_select(a > b, a, b);
}

static inline vec vec_min(vec a, vec b) {
    return vec_select(a < b, a, b);
}

static inline vec vec_abs(vec v) {
    return (vec)((vec_mask)v & INT64_MAX);
}

/* One instruction, given -fno-math-errno. */
static inline vec vec_sqrt(vec v) {
    for (int i = 0; i < LANES; i++) {
        v[i] = sqrt(v[i]);
    }
    return v;
}

static inline double vec_sum(vec v) {
    double sum = v[0];
    for (int i = 1; i < LANES; i++) {
        sum += v[i];
    }
    return sum;
}

/* ---- Vectors of complex numbers, with their parts interleaved ---- */

/* Each number's real (0) or imaginary (1) part, in both of its lanes. */
static inline vec vec_spread_part(vec z, int part) {
    return vec_shuffle(z, ~1, part);
}

static inline vec vec_reverse_complex(vec z) {
    return vec_shuffle(z, ~0, LANES - 2);
}

static inline vec vec_times_i(vec z) {
    vec signs;
    for (int i = 0; i < LANES; i++) {
        signs[i] = i % 2 ? 1 : -1;
    }
    return vec_shuffle(z, ~0, 1) * signs;
}

#endif
