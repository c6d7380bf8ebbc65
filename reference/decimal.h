/* Values to any number of digits, from parameters written as exact decimals. */
#ifndef REFERENCE_DECIMAL_H
#define REFERENCE_DECIMAL_H

#include "reference/ball.h"

/* Makes a goal ask for that many significant digits, however small the value. */
void decimal_aim(ball_goal *goal, int digits);

/* Checks a request, and describes it as a task, which is initialised whatever the status. */
lgf_status decimal_read(const ball_route **route, const decimal_request *request, ball_task *task);

/* The digits of a ball, and a bound on their error. On LGF_OK the caller frees both. */
lgf_status decimal_write(const arb_t ball, const ball_goal *goal, int digits, char **value,
                         char **error);

/* The same for a task's value. */
lgf_status decimal_refine(const ball_route *route, const ball_task *task, int digits, char **value,
                          char **error);

#endif
