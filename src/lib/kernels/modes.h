/* A kernel in three dimensions from a method for the plane, by the Fourier modes of the third axis:
 *
 *   G(n,m,l) = (1/P) sum over k < P of cos(2 pi k l / P) B_k(n,m),
 *
 * where B_k has the screening c^2 + alpha3 symbol(2 pi k / P). With Algorithm 1 for each B_k, this
 * is the route of Hou and Colonius for a periodic axis. With the periodic box it is one FFT of
 * 1/symbol in three dimensions, in which each plane is only as large as its own screening needs.
 * The box also takes an open third axis, as a period so long that the images are negligible. */
#ifndef LGF_MODES_H
#define LGF_MODES_H

#include "lib/kernels/method.h"

/* The `settings` of a method that is made of the functions below. */
typedef struct lgf_modes_settings {
    const lgf_method_def *plane_method; /* it computes each B_k */
    bool truncates_planes; /* under the fast option, since that method does not do so itself */
} lgf_modes_settings;

/* The `cost`, `prepare`, `release` and `table` of lgf_method_def. */
lgf_cost lgf_modes_cost(const lgf_problem *problem, const lgf_range *ranges);
lgf_status lgf_modes_prepare(const lgf_problem *problem, const lgf_range *ranges, void **kept);
void lgf_modes_release(void *kept);
lgf_status lgf_modes_table(const lgf_problem *problem, void *kept, const lgf_window *window,
                           lgf_worst *worst);

#endif
