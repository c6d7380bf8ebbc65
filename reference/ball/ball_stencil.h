/* The symbols of the stencils in ball arithmetic, and bounds on them off the real axis.
 *
 * With s = 4 sin^2(theta/2), a centred stencil's symbol sigma is a polynomial in s of degree
 * order / 2, and s <= sigma <= theta^2. A Mehrstellen stencil is written with b = 1 - s/12 and
 * p = s/b. Nothing here comes from the library's constants. */
#ifndef REFERENCE_BALL_STENCIL_H
#define REFERENCE_BALL_STENCIL_H

#include "reference/ball/ball.h"

/* The coefficient of s^power in sigma is 1 over this number. */
ulong ball_stencil_divisor(int power);

/* sigma / s, for the centred stencil of that order. */
void ball_stencil_ratio(acb_t ratio, int order, const acb_t s, slong precision);

/* For real phi, sigma(phi + i eta) has a real part of at least sigma(phi) - drop, and an imaginary
 * part of at most sway sqrt(sigma(phi)) in size. */
void ball_stencil_shift(mag_t drop, mag_t sway, int order, const mag_t eta);

/* The symbol of any stencil at theta = 2 pi turns, and the factor by which the kernel's integrand
 * is weighted there. They are p and 1/b for a Mehrstellen stencil, and else sigma and 1. */
void ball_stencil_symbol(arb_t symbol, arb_t weight, lgf_stencil stencil, const arb_t turns,
                         slong precision);

#define MEHRSTELLEN_SHIFT_MAX 1.3

/* A bound on how fast exp(-t symbol) can grow on a shifted path: for all real phi, the real part of
 * (1 - i tilt) symbol(phi + i eta) is at least -growth. A Mehrstellen stencil needs tilt = 0 and
 * eta <= MEHRSTELLEN_SHIFT_MAX. There |p| <= 12 and |1/b| <= 2. */
void ball_stencil_growth(mag_t growth, lgf_stencil stencil, const mag_t eta, double tilt);

#endif
