/* The integrand exp(i n theta) K^-m / R of B(n,m), as Arb's quadrature wants it. With
 *
 *   q = sqrt(c^2/4 + alpha sin^2(theta/2)),  K = (q + sqrt(1 + q^2))^2,  R = 4 q sqrt(1 + q^2),
 *
 * nothing cancels at small c. The parameter of both functions is a ball_task. With order 1 the
 * result is finite only if the function is analytic on the ball, and only its size counts. */
#ifndef REFERENCE_INTEGRAND_H
#define REFERENCE_INTEGRAND_H

#include "reference/ball/ball.h"

int integrand_in_theta(acb_ptr result, const acb_t theta, void *task, slong order, slong precision);

/* The real part on the real axis, times dtheta/du, for 2 sqrt(alpha) sin(theta/2) = c sinh u. Then
 * q = (c/2) cosh u, which removes the branch points at a distance c from theta = 0. */
int integrand_in_u(acb_ptr result, const acb_t u, void *task, slong order, slong precision);

/* The u of a real theta in [0, pi]. */
void integrand_u_of_theta(arb_t u, const arb_t theta, const ball_task *task);

#endif
