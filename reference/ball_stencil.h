/* The symbol sigma of a stencil in ball arithmetic, and what bounds it off the real axis. With
 * s = 4 sin^2(theta/2), sigma is a polynomial in s of degree order / 2, and s <= sigma <= theta^2.
 * Nothing here comes from the library's constants. */
#ifndef REFERENCE_BALL_STENCIL_H
#define REFERENCE_BALL_STENCIL_H

#include "reference/ball.h"

/* The coefficient of s^power is 1 over this. */
ulong ball_stencil_divisor(int power);

/* sigma / s. */
void ball_stencil_ratio(acb_t ratio, int order, const acb_t s, slong precision);

/* For real phi, sigma(phi + i eta) has a real part of at least sigma(phi) - drop, and an imaginary
 * part of at most sway sqrt(sigma(phi)) in size. */
void ball_stencil_shift(mag_t drop, mag_t sway, int order, double eta);

#endif
