/* The one timer of the programs, the experiments and the benchmarks. */
#ifndef HARNESS_TIMING_H
#define HARNESS_TIMING_H

#include "io/system/clock.h"

#include <stdbool.h>

/* Seconds for one call. */
typedef struct timing {
    double best;
    double median;
    double spread; /* the interquartile range over the median */
    int samples;
} timing;

/* The statistics of count >= 1 samples, which it sorts. */
timing timing_summarise(double *seconds, int count);

/* A lead is a tie unless it is over the sum of the two spreads, and over this. Times differ by
 * about that from one process to the next, which the spread within a process does not show. */
#define TIMING_LEAD_MIN 0.1

/* Whether `first` is quicker than `second` by more than a tie. A spread may be NaN. */
bool timing_leads(timing first, timing second);

/* Calls work(context) until there are `min_samples` samples and `budget` seconds have passed. Calls
 * too short for the clock are timed in batches. */
timing timing_measure(void (*work)(void *context), void *context, int min_samples, double budget);

#endif
