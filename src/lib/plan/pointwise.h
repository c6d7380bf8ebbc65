/* A method's `point`, over many points and threads. */
#ifndef LGF_POINTWISE_H
#define LGF_POINTWISE_H

#include "lib/plan/plan.h"

/* Both update plan->worst, and report the gravest failure at the earliest point that has it.
 * `seconds` is the estimated cost, which decides whether threads are worth starting. */
lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds);
lgf_status lgf_pointwise_list(lgf_plan *plan, size_t count, const int64_t *n, const int64_t *m,
                              double *values, double *errors, double seconds);

#endif
