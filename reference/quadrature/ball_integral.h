/* What the routes for any order and a complex c^2 share. */
#ifndef REFERENCE_BALL_INTEGRAL_H
#define REFERENCE_BALL_INTEGRAL_H

#include "reference/ball/ball.h"

/* Beyond a task's precision: the kernel may be 2^24 times the size of ball_log_scale. */
enum { INTEGRAL_GUARD_BITS = 24 };

/* Adds an integral over a real interval, with an error of about `tolerance` on each piece. */
void ball_add_integral(acb_t sum, acb_calc_func_t integrand, void *context, const arb_t from,
                       const arb_t to, const mag_t tolerance, slong precision);

/* Whether Arb's quadrature wants the value there. Of any other ball, a bound will do. */
bool ball_is_node(const acb_t x, slong order, slong precision);

#endif
