/* A plan: a problem in any number of axes, the method that has adopted it, and its work space. */
#ifndef LGF_PLAN_H
#define LGF_PLAN_H

#include "lib/kernels/method.h"

struct lgf_plan {
    const lgf_method_def *method;
    lgf_problem problem;
    void *state;
    lgf_worst worst; /* of the latest table or points, if there is a tolerance to meet */
};

/* A plan by any method. NULL is the library's method that options.method names. */
lgf_status lgf_plan_make(lgf_plan **plan, const lgf_method_def *method, const lgf_problem *problem);

/* Below, `ranges` has an entry for each axis of the problem. */

/* The cost of a table over valid ranges. */
lgf_cost lgf_plan_cost(const lgf_plan *plan, const lgf_range *ranges);

/* Whether the ranges are valid and the table affordable, without doing any of it. */
lgf_status lgf_plan_check(const lgf_plan *plan, const lgf_range *ranges);

/* The same, and then allocates and plans for that table. */
lgf_status lgf_plan_reserve(lgf_plan *plan, const lgf_range *ranges);

/* Turns LGF_OK into LGF_INACCURATE if plan->worst misses the promised tolerance. */
lgf_status lgf_plan_verdict(const lgf_plan *plan, lgf_status status);

#endif
