/* Values to any number of digits, from parameters written as exact decimals. */
#ifndef REFERENCE_DECIMAL_H
#define REFERENCE_DECIMAL_H

#include "reference/ball.h"

/* Makes a goal ask for that many significant digits, however small the value. */
void decimal_aim(ball_goal *goal, int digits);

/* The digits of a task's value, and a bound on their error. On LGF_OK the caller frees both. */
lgf_status decimal_refine(const ball_route *route, const ball_task *task, int digits, char **value,
                          char **error);

#endif
