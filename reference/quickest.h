/* Many entries of one kernel, by whichever is expected to be quicker: the heat sum, which they all
 * share, or a route that takes them one at a time. */
#ifndef REFERENCE_QUICKEST_H
#define REFERENCE_QUICKEST_H

#include "reference/ball/ball.h"

/* `route` is the one that has adopted the task's problem. If it is no rival of the heat sum, as
 * Appell's F4 is not, it is used whatever it costs. The statuses are those of heat_sum_prove. */
lgf_status quickest_prove(const ball_route *route, const ball_task *task,
                          const ball_entries *entries, ball_sink sink);
lgf_cost quickest_cost(const ball_route *route, const ball_task *task, const ball_entries *entries);

/* The fields of an lgf_method_def whose tables come from quickest_prove. */
#define QUICKEST_METHOD(route)                                                                     \
    .settings = &(route), .full_precision = true, .cost = quickest_table_cost,                     \
    .table = quickest_table, .point = ball_point

lgf_status quickest_table(const lgf_problem *problem, void *state, const lgf_window *table,
                          lgf_worst *worst);
lgf_cost quickest_table_cost(const lgf_problem *problem, const lgf_range *ranges);

#endif
