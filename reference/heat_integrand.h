/* The integrand of certified_heat.c. */
#ifndef REFERENCE_HEAT_INTEGRAND_H
#define REFERENCE_HEAT_INTEGRAND_H

#include "reference/ball_integral.h"

typedef struct heat_integral {
    const lgf_problem *problem;
    int64_t index[LGF_AXES_MAX];
    bool subtracts;
    bool logarithmic; /* with t = ray r, the variable is u = ln r, or else r */
    double rate;      /* over |ray| (|c^2| + the sum of coupling sigma) */
    slong precision;
    acb_t ray;
    acb_t screening; /* c^2 times the ray */
    mag_t tolerance;
} heat_integral;

/* As Arb's quadrature wants it. The context is a heat_integral. */
int heat_integrand(acb_ptr result, const acb_t x, void *context, slong order, slong precision);

/* A bound on the integral from a real u on. */
void heat_tail(mag_t bound, const heat_integral *heat, const acb_t u);

#endif
