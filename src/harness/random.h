/* Seeded random numbers that are the same on every platform: SplitMix64. */
#ifndef HARNESS_RANDOM_H
#define HARNESS_RANDOM_H

#include <math.h>
#include <stdint.h>

/* Start from {seed}. */
typedef struct random_state {
    uint64_t counter;
} random_state;

static inline uint64_t random_bits(random_state *state) {
    uint64_t z = state->counter += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* In [low, high). */
static inline double random_uniform(random_state *state, double low, double high) {
    return low + (high - low) * 0x1p-53 * (double)(random_bits(state) >> 11);
}

/* In [low, high], with a uniform logarithm. */
static inline double random_log_uniform(random_state *state, double low, double high) {
    return fmin(high, fmax(low, exp(random_uniform(state, log(low), log(high)))));
}

/* In [low, high]. */
static inline int64_t random_integer(random_state *state, int64_t low, int64_t high) {
    return low + (int64_t)(random_bits(state) % (uint64_t)(high - low + 1));
}

#endif
