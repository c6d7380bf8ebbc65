/* The time of a method on a table. */
#ifndef EXPERIMENTS_STOPWATCH_H
#define EXPERIMENTS_STOPWATCH_H

#include "experiments/support/measure.h"

/* The absolute tolerance of every timed method. */
#define TIMED_TOLERANCE 1e-10

/* Times [0, size)^2 on one thread, at least three times, with allocation and FFTW's planning left
 * out. `values` gets the table. */
timing stopwatch_table(setup setup, int64_t size, double *values);

/* The same for some points. */
timing stopwatch_points(setup setup, const points *points, double *values);

/* What the method itself expects [0, size)^2 to take. */
double stopwatch_estimate(setup setup, int64_t size);

#endif
