/* The kernel that is unbounded in n and m, and periodic in l:
 *
 *   G(n,m,l) = (1 / period) sum over k of cos(2 pi k l / period) B(kappa_k; n, m).
 */
#ifndef LGF_PERIODIC_H
#define LGF_PERIODIC_H

#include "lib/kernels/method.h"

/* The arguments have passed their checks, and the options have been read. The window has three
 * axes and no negative index; l may exceed the period. `worst` is kept up only if the window has
 * errors or the options have a tolerance. */
lgf_status lgf_periodic_table(double c, double alpha, double alpha3, int64_t period,
                              const lgf_options *options, const lgf_window *window,
                              lgf_worst *worst);

lgf_cost lgf_periodic_cost(int64_t period, const lgf_range ranges[3]);

#endif
