/* The time of a method on a table. */
#ifndef EXPERIMENTS_STOPWATCH_H
#define EXPERIMENTS_STOPWATCH_H

#include "experiments/support/measure.h"

/* The absolute tolerance of every timed method. */
#define TIMED_TOLERANCE 1e-10

/* A method that can spend only what the tolerance needs does so. */
static inline setup timed_setup(const method *method, double c, double alpha) {
    return (setup){method->name, c, alpha, TIMED_TOLERANCE, .fast = method_meets(method, LGF_FAST)};
}

/* Times [0, size)^2 on one thread, at least three times, with allocation and FFTW's planning left
 * out. `values` gets the table. */
timing stopwatch_table(setup setup, int64_t size, double *values);

/* The same for some points. */
timing stopwatch_points(setup setup, const points *points, double *values);

/* A timed table and its worst entry. One that was not run is all zeros. */
typedef struct table_trial {
    timing timing;
    worst_entry worst;
} table_trial;

static inline bool trial_met(table_trial trial) {
    return trial.timing.samples > 0 && trial.worst.error <= TIMED_TOLERANCE;
}

/* For a survey of many tables, so a slow one is timed only once. Every entry is measured against
 * `certified`, whose rows have `width` entries. */
table_trial stopwatch_trial(setup setup, int64_t size, const double *certified, int64_t width);

/* For a sample that stands for `factor` times as much. */
timing timing_scaled(timing timing, double factor);

/* What the method itself expects [0, size)^2 to take. */
double stopwatch_estimate(setup setup, int64_t size);

#endif
