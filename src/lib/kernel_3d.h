/* What tables and points in three dimensions share: the checks, and the choice of kernel. */
#ifndef LGF_KERNEL_3D_H
#define LGF_KERNEL_3D_H

#include "lib/kernels/heat/heat.h"

typedef struct problem_3d {
    double c;
    double alpha;
    double alpha3;
    int64_t period; /* 0 for the unbounded kernel */
    lgf_options options;
} problem_3d;

/* Checks the problem, and fills in its options. */
lgf_status lgf_3d_check(problem_3d *problem, const lgf_options *given);

lgf_cost lgf_3d_cost(int64_t period, const lgf_range *ranges);
lgf_status lgf_3d_afford(const problem_3d *problem, lgf_cost cost);

heat_kernel lgf_3d_unbounded(const problem_3d *problem);

/* Fills a window that has no negative index. */
lgf_status lgf_3d_fill(const problem_3d *problem, const lgf_window *window, lgf_worst *worst);

/* Whether the largest error bound, which is at `index`, meets the tolerance if there is one. */
lgf_status lgf_3d_verdict(const problem_3d *problem, double error, const int64_t *index);

#endif
