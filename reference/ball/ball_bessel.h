/* Enclosures of exp(-z) I_n(z), for orders up to 1e9. Arb's own function needs time and precision
 * that grow with the order, unless z exceeds its square. */
#ifndef REFERENCE_BALL_BESSEL_H
#define REFERENCE_BALL_BESSEL_H

#include "reference/ball/ball.h"

/* exp(-x) I_n(x) for a narrow ball x > 0, to about `bits` relative bits. */
void ball_bessel(arb_t value, int64_t n, const arb_t x, slong bits, slong precision);

/* A bound on |exp(-z) I_n(z)| for |z| in [least, most] and cos(arg z) >= cosine > 0. */
void ball_bessel_bound(mag_t bound, int64_t n, const mag_t least, const mag_t most,
                       const mag_t cosine);

#endif
