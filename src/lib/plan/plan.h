/* A plan joins a problem to the method that evaluates its kernel, and keeps that method's work
 * space between calls, as a plan of FFTW does. It does what all methods have in common: it checks
 * the arguments, reflects negative indices (the kernel is even in each), truncates under the fast
 * option, refuses work that would take too long, and compares the errors with the tolerance.
 *
 * plan.c has the tables, and points.c the lists of points. lgf.h declares the public calls. */
#ifndef LGF_PLAN_H
#define LGF_PLAN_H

#include "lib/kernels/method.h"
#include "lib/plan/truncate.h"

struct lgf_plan {
    const lgf_method_def *method;
    lgf_problem problem;
    lgf_truncation truncation;
    void *state;     /* the method's work space. NULL until its first `prepare` */
    lgf_worst worst; /* the largest error bound of the latest call, if a tolerance is promised */
};

/* Allocates a plan for any method. If that is NULL, options.method names one of the library's. */
lgf_status lgf_plan_make(lgf_plan **plan, const lgf_method_def *method, const lgf_problem *problem);

/* Below, `ranges` has an entry for each axis of the problem. */

/* The estimated cost of a table. The ranges are not checked. */
lgf_cost lgf_plan_cost(const lgf_plan *plan, const lgf_range *ranges);

/* Refuses ranges that are not valid, and a table that would need too much time or memory. */
lgf_status lgf_plan_check(const lgf_plan *plan, const lgf_range *ranges);

/* Calls lgf_plan_check, and then has the method allocate and make its FFTW plans for the table. */
lgf_status lgf_plan_reserve(lgf_plan *plan, const lgf_range *ranges);

/* Turns LGF_OK into LGF_INACCURATE if plan->worst misses the promised tolerance. */
lgf_status lgf_plan_verdict(const lgf_plan *plan, lgf_status status);

#endif
