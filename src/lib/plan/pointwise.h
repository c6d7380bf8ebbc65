/* A method's `point`, over many points and threads. */
#ifndef LGF_POINTWISE_H
#define LGF_POINTWISE_H

#include "lib/plan/plan.h"

/* Both update plan->worst, and report the gravest failure at the earliest point that has it.
 * `seconds` is the estimated cost, which decides whether threads are worth starting. */
lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds);
lgf_status lgf_pointwise_list(lgf_plan *plan, const lgf_point_list *points, double seconds);

/* Keeps the error of point i. */
static inline void lgf_point_note(const lgf_point_list *points, size_t i, double error,
                                  lgf_worst *worst) {
    if (points->errors) {
        points->errors[i] = error;
    }
    lgf_worst point = {.error = error};
    for (int axis = 0; axis < points->axes; axis++) {
        point.index[axis] = points->indices[axis][i];
    }
    lgf_worst_note(worst, point);
}

#endif
