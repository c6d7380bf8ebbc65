/* The algebraic tail of a kernel along a padded axis with the spectral stencil.
 *
 * The symbol theta^2 has a kink at theta = pi, and so has any multiplier F that is a function of
 * it. Integration by parts shows that the kernel of F therefore has the tail
 *
 *   (-1)^n / pi * (F'(pi) / n^2 - F'''(pi) / n^4 + ...),
 *
 * which no padding outlasts. A periodic convolution needs the kernel cut off at half the period, so
 * the transform of the tail beyond that is taken out of F. Each power of n has its own transform,
 * which depends on the stage alone.
 */
#ifndef LGF_SOLVER_SPECTRAL_TAIL_H
#define LGF_SOLVER_SPECTRAL_TAIL_H

#include "lib/solver/transform/stage.h"

/* From half of this period on, that many terms give the tail to a rounding of the kernel at 0. That
 * holds for 1 / (w + theta^2) with Re w >= 0, and for exp(-tau theta^2) with tau >= 0. */
enum { LGF_TAIL_PERIOD_MIN = 64, LGF_TAIL_TERMS = 6 };

/* The Taylor coefficients of F at pi that the terms need, from that of the power 0 on. */
enum { LGF_TAIL_COEFFICIENTS = 2 * LGF_TAIL_TERMS };

static inline bool lgf_axis_has_tail(const lgf_axis *axis) {
    return lgf_axis_is_open(axis) && lgf_is_spectral(axis->stencil);
}

/* Fills stage->tails: LGF_TAIL_TERMS rows, each with a number for every wavenumber. */
void lgf_tail_tabulate(lgf_stage *stage);

/* Takes the tail out of a real multiplier, or out of one part of a complex one. */
void lgf_tail_remove(const lgf_stage *stage, const double *taylor, double *multiplier);

#endif
