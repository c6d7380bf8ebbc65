/* Evaluates a window or a list one point at a time, with a method's `point`, on several threads. */
#ifndef LGF_POINTWISE_H
#define LGF_POINTWISE_H

#include "lib/plan/plan.h"

/* Both update plan->worst. If points fail, they return the highest status, with the message of the
 * first point that has it, so that the result does not depend on the threads. `seconds` is the
 * estimated cost, which decides whether threads are worth starting. */
lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds);
lgf_status lgf_pointwise_list(lgf_plan *plan, const lgf_point_list *points, double seconds);

/* Stores the error bound of point i, and makes it the worst if it is larger. */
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
