/* The Fourier modes of a periodic axis. The one at the angle theta = 2 pi k / period is a problem
 * in the plane, with kappa^2 = c^2 + alpha3 * symbol(theta) in place of c^2. */
#ifndef LGF_MODES_H
#define LGF_MODES_H

#include <stdbool.h>
#include <stdint.h>

/* A term of the sum over modes: weight * cos(theta l) * B(kappa) for |l| <= period / 2, where l is
 * first reduced by the period of the axis, and 0 for any other l. */
typedef struct lgf_mode {
    int64_t k;
    int64_t period;
    double spacing; /* 2 / period, or half of that for a mode that is its own mirror image */
    double weight;  /* at most the spacing */
} lgf_mode;

/* Up to this period the terms are just the modes of the axis. */
enum { LGF_PLAIN_PERIOD_MAX = 511 };

/* Returns the number of terms, which grows as the logarithm of the period, and lists them unless
 * `modes` is NULL. The longest periods come first. */
int lgf_mode_list(int64_t period, bool spectral, lgf_mode *modes);

#endif
