/* Arb's rigorous Gauss-Legendre quadrature over a real interval (Johansson, ICMS 2018), set up for
 * integrands whose branch points come very near it. */
#ifndef REFERENCE_BALL_INTEGRAL_H
#define REFERENCE_BALL_INTEGRAL_H

#include "reference/ball/ball.h"

/* Bits to add to a task's precision, since the kernel may be 2^24 times the size of ball_log_scale.
 */
enum { INTEGRAL_GUARD_BITS = 24 };

/* Adds an integral over a real interval, with an error of about `tolerance` on each piece. */
void ball_add_integral(acb_t sum, acb_calc_func_t integrand, void *context, const arb_t from,
                       const arb_t to, const mag_t tolerance, slong precision);

/* Whether Arb's quadrature is asking for the integrand's value at a node. On any other ball it
 * needs only a bound. */
bool ball_is_node(const acb_t x, slong order, slong precision);

#endif
