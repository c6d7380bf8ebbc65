/* Tables of the heat-kernel method under the fast option. */
#ifndef LGF_HEAT_FAST_H
#define LGF_HEAT_FAST_H

#include "lib/kernels/method.h"

/* As lgf_heat_table, but to the absolute tolerance only. */
lgf_status lgf_heat_fast_table(const lgf_problem *problem, void *state, const lgf_window *window,
                               lgf_worst *worst);

#endif
