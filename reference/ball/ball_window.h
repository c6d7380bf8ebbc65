/* The interface of a route that fills a whole window in the plane at once, as the recurrence does.
 */
#ifndef REFERENCE_BALL_WINDOW_H
#define REFERENCE_BALL_WINDOW_H

#include "reference/ball/ball.h"

struct ball_window {
    ball_goal goal;      /* for each entry. Its indices are not used */
    lgf_range ranges[2]; /* of either sign */
    fmpq_t c;
    fmpq_t alpha;

    /* Gets each entry, in any order and from any thread. If it returns false for one, the route
     * computes the whole window again with more bits. */
    bool (*take)(const ball_window *window, int64_t n, int64_t m, const arb_t ball);
    void *target;
};

/* A window whose entries are to be rounded to doubles, with the problem's c and alpha. The caller
 * sets `take` and `target`. */
void ball_window_init(ball_window *window, const lgf_problem *problem, const lgf_range *ranges);
void ball_window_clear(ball_window *window);

/* Where an entry is, if they are packed with m fastest. */
static inline int64_t ball_window_place(const ball_window *window, int64_t n, int64_t m) {
    const lgf_range *ranges = window->ranges;
    return (n - ranges[0].first) * lgf_length(ranges[1]) + m - ranges[1].first;
}

/* Returns whether the whole ball rounds to result->value, and is as tight as a reference_value. */
bool ball_round_proved(const arb_t ball, reference_value *result);

/* The fields of an lgf_method_def whose tables come from a route with `fill`. */
#define BALL_TABLE_METHOD(route)                                                                   \
    .settings = &(route), .full_precision = true, .cost = ball_table_cost, .table = ball_table

lgf_status ball_table(const lgf_problem *problem, void *state, const lgf_window *table,
                      lgf_worst *worst);
lgf_cost ball_table_cost(const lgf_problem *problem, const lgf_range *ranges);

#endif
