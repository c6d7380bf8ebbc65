/* Many entries of any kernel, by whichever route is expected to be the quickest. */
#ifndef REFERENCE_QUICKEST_H
#define REFERENCE_QUICKEST_H

#include "reference/ball.h"

/* The heat sum, or the quadrature that `point_route` has for single points, if that is not NULL. */
lgf_cost quickest_cost(const ball_route *point_route, const ball_task *task,
                       const ball_entries *entries);
lgf_status quickest_prove(const ball_route *point_route, const ball_task *task,
                          const ball_entries *entries, ball_sink sink);

#endif
