/* The inside of a plan, for the library and for the programs that add methods to it. */
#ifndef LGF_PLAN_H
#define LGF_PLAN_H

#include "lib/kernels/method.h"

struct lgf_plan {
    const lgf_method_def *method;
    lgf_problem problem;
    bool promises_tolerance;
    void *state;
    lgf_worst worst; /* of the latest table or points, if there is a tolerance to meet */
};

/* lgf_plan_create for any method; options.method is not read. `settings` must outlive the plan. */
lgf_status lgf_plan_create_for(lgf_plan **plan, const lgf_method_def *method, double c,
                               double alpha, const lgf_options *options, const void *settings);

/* The cost of a table over valid ranges. */
lgf_cost lgf_plan_cost(const lgf_plan *plan, lgf_range n, lgf_range m);

/* Whether the ranges are valid and the table affordable, without doing any of it. */
lgf_status lgf_plan_check(const lgf_plan *plan, lgf_range n, lgf_range m);

/* lgf_check_cost, with the name of a method that can do the job. */
lgf_status lgf_plan_afford(const lgf_plan *plan, lgf_cost cost);

/* Turns LGF_OK into LGF_INACCURATE if plan->worst misses the promised tolerance. */
lgf_status lgf_plan_verdict(const lgf_plan *plan, lgf_status status);

#endif
