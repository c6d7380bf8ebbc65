/* Assertions about certified values. Overlap alone would pass a useless ball, so widths count. */
#ifndef TESTS_BALLS_H
#define TESTS_BALLS_H

#include "reference/reference.h"

#include <stddef.h>

/* The two balls overlap, and each is as tight as reference.h promises. */
#define assert_same_ball(first, second) check_same_ball(first, second, __FILE__, __LINE__)

/* The sum of weights[i] balls[i] contains `expected`, and each ball is tight. The sum is exact, so
 * the weights have to be. */
#define assert_combination(count, weights, balls, expected)                                        \
    check_combination(count, weights, balls, expected, __FILE__, __LINE__)

void check_same_ball(reference_value first, reference_value second, const char *file, int line);
void check_combination(size_t count, const double *weights, const reference_value *balls,
                       double expected, const char *file, int line);

#endif
