/* Races: the times of several methods on the same entries.
 *
 * Three things keep a race fair on a busy machine. The clock is the thread's CPU time, so time
 * spent waiting for a core is not counted. The runners take turns, so a slow spell meets them all.
 * And each run makes its plan anew, so that no arithmetic is left outside the timer. Only the
 * method's work space and FFTW's plans are kept from run to run. */
#ifndef EXPERIMENTS_STOPWATCH_H
#define EXPERIMENTS_STOPWATCH_H

#include "experiments/support/measure.h"

/* The absolute tolerance of every timed method. */
#define TIMED_TOLERANCE 1e-10

enum { RUNNER_SAMPLES_MAX = 7 };

/* One method in a race. It must stay in place from runner_start to race_run. One
 * that is all zeros takes no part. */
typedef struct runner {
    /* Given by the caller: a method with a table or with points, or else any function. */
    setup setup;
    lgf_range ranges[2];
    const points *points; /* in place of the ranges, if it is not NULL */
    bool mirrors;         /* it computes m <= n of a square from the origin, and copies the rest */
    double *values;       /* mapped memory for the results, which runners may share */
    void (*function)(const struct runner *runner);

    /* Set by runner_start. The caller may lower `samples`: to 1 if the first run is to serve as the
     * time, and to 0 if no time is wanted. */
    double first_seconds;
    int samples;

    timing timing; /* set by race_run */

    lgf_plan *plan;
    long batch; /* the calls in one sample */
    double seconds[RUNNER_SAMPLES_MAX];
} runner;

/* A runner for the square of size x size entries that starts at (n,m), on one thread. */
runner runner_of(setup setup, int64_t n, int64_t m, int64_t size, double *values);

/* What the method itself expects the square to take. */
double runner_estimate(const runner *runner);

/* Plans, and runs once. `values` then holds this runner's results. */
void runner_start(runner *runner);

/* Times the runners that were started, in turns, and frees their plans. */
void race_run(runner *runners, size_t count);

/* For a sample that stands for `factor` times as much. */
timing timing_scaled(timing timing, double factor);

/* ---- The races of all methods, in Figures 11 and 13 ---- */

/* Every method that has a tolerance gets the fast option, and so the same entries to compute. */
static inline setup timed_setup(const method *method, double c, double alpha) {
    return (setup){method->name, c, alpha, TIMED_TOLERANCE, .fast = method_meets(method, LGF_FAST)};
}

/* Whether every entry of the runner's results is within TIMED_TOLERANCE. `certified` is the true
 * table from the origin on, with `width` entries in a row. */
bool runner_met(const runner *runner, const double *certified, int64_t width);

#endif
