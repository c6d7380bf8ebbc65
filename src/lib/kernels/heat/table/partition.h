/* Whole tables of the heat-kernel method. A table is cut into independent blocks, in a way that
 * does not depend on the threads. So a window costs the same anywhere, and the values are the same
 * on any number of threads. */
#ifndef LGF_HEAT_PARTITION_H
#define LGF_HEAT_PARTITION_H

#include "lib/kernels/method.h"

/* The `cost`, `prepare` and `table` of lgf_method_def. The state is released by `free`. */
lgf_cost lgf_heat_cost(const lgf_problem *problem, const lgf_range *ranges);
lgf_status lgf_heat_prepare(const lgf_problem *problem, const lgf_range *ranges, void **state);
lgf_status lgf_heat_table(const lgf_problem *problem, void *state, const lgf_window *window,
                          lgf_worst *worst);

#endif
