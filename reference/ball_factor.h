/* Enclosures of one axis's factor in the heat integral, at any order:
 *
 *   h_n(z) = (1/pi) int_0^pi cos(n theta) exp(-z sigma(theta)) dtheta,
 *
 * or on a periodic axis the mean of that integrand over the modes. */
#ifndef REFERENCE_BALL_FACTOR_H
#define REFERENCE_BALL_FACTOR_H

#include "reference/ball_stencil.h"

/* h_n and h_0, to about exp(-depth) of their bound, for a narrow ball z with |Im z| <= Re z. On a
 * periodic axis, n is at most half the period. */
void ball_factor(acb_t at_n, acb_t at_0, const lgf_axis *axis, int64_t n, const acb_t z,
                 double depth, slong precision);

/* A bound on every |h_n(z)| with Re z >= least, which falls as least^-1/2 on an open axis. 1 is a
 * bound too. */
void ball_factor_bound(mag_t bound, const lgf_axis *axis, const mag_t least);

#endif
