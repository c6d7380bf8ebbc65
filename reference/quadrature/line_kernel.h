/* The kernel of one open axis, at any order:
 *
 *   g_m(w) = (1/pi) int_0^pi cos(m phi) / (w + sigma(phi)) dphi,   Re w >= 0, w != 0. */
#ifndef REFERENCE_LINE_KERNEL_H
#define REFERENCE_LINE_KERNEL_H

#include "reference/ball/ball_stencil.h"

/* g_m and g_0 by partial fractions, for a narrow ball w. Where w + sigma has nearly a double root
 * in s, the balls are wide or not finite. */
void line_kernel(acb_t at_m, acb_t at_0, int order, int64_t m, const acb_t w, slong precision);

/* A bound on |g_m(w)| that falls with m, for all Re w >= least. */
void line_kernel_decay(mag_t bound, int order, int64_t m, const mag_t least);

#endif
