/* The one timer of the programs, the experiments and the benchmarks. */
#ifndef HARNESS_TIMING_H
#define HARNESS_TIMING_H

#include "io/system/clock.h"

/* Seconds for one call. */
typedef struct timing {
    double best;
    double median;
    double spread; /* the interquartile range over the median */
    int samples;
} timing;

/* The statistics of count >= 1 samples, which it sorts. */
timing timing_summarise(double *seconds, int count);

/* Calls work(context) until there are `min_samples` samples and `budget` seconds have passed. Calls
 * too short for the clock are timed in batches. */
timing timing_measure(void (*work)(void *context), void *context, int min_samples, double budget);

#endif
