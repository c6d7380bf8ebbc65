/* The integrand of partial_fractions.c, with the bounds on it that Arb's quadrature needs:
 *
 *   cos(n theta) g_m(w) - g_0(w),   w = (c^2 + a sigma(theta)) / b,
 *
 * or one of its two terms. Here a is the coupling along n, b that along m, and g the kernel of
 * line_kernel.h. */
#ifndef REFERENCE_PLANE_INTEGRAND_H
#define REFERENCE_PLANE_INTEGRAND_H

#include "reference/quadrature/ball_integral.h"

typedef struct plane_integral {
    int order;
    int64_t n;
    int64_t m;
    bool has_point;  /* the integrand has cos(n theta) g_m */
    bool has_origin; /* it has -g_0 */
    slong precision;
    acb_t screening; /* c^2 / b */
    arb_t coupling;  /* a / b */
    arb_t cut;       /* past this angle, g_m is negligible */
    mag_t rest;      /* a bound on |g_m| past the cut */
} plane_integral;

/* w at an angle. */
void plane_w(acb_t w, const plane_integral *plane, const acb_t theta, slong precision);

/* The integrand as an acb_calc_func_t, whose context is a plane_integral. Where the result is
 * finite, the function is analytic. */
int plane_integrand(acb_ptr result, const acb_t theta, void *plane, slong order, slong precision);

#endif
