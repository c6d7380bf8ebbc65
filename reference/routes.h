/* The methods in ball arithmetic, for the table of methods. It needs no header of Arb.
 *
 * certified_method is the quadrature at order 2 in the plane. Any other kernel falls back to
 * quadrature_3d_method, partial_fractions_method or heat_sum_method, in that order. */
#ifndef REFERENCE_ROUTES_H
#define REFERENCE_ROUTES_H

#include "lib/kernels/method.h"

extern const lgf_method_def appell_method, hyp4f3_method, certified_method, quadrature_3d_method,
    partial_fractions_method, heat_sum_method, recurrence_method;

#endif
