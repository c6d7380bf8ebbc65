#include "harness/timing.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES_MAX = 1024 };
#define BATCH_SECONDS 2e-4

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double quantile(const double *sorted, int count, double fraction) {
    double place = fraction * (count - 1);
    double below = sorted[(int)floor(place)];
    return below + (place - floor(place)) * (sorted[(int)ceil(place)] - below);
}

timing timing_summarise(double *seconds, int count) {
    qsort(seconds, (size_t)count, sizeof *seconds, ascending);
    double median = quantile(seconds, count, 0.5);
    double range = quantile(seconds, count, 0.75) - quantile(seconds, count, 0.25);
    return (timing){seconds[0], median, median > 0 ? range / median : 0, count};
}

bool timing_leads(timing first, timing second) {
    const double spreads = fmax(0, first.spread) + fmax(0, second.spread);
    return second.median > first.median * (1 + fmax(TIMING_LEAD_MIN, spreads));
}

timing timing_measure(void (*work)(void *context), void *context, int min_samples, double budget) {
    double seconds[SAMPLES_MAX];
    const double begin = timing_now();
    int count = 0;
    long batch = 1;
    while (count == 0 ||
           (count < SAMPLES_MAX && (count < min_samples || timing_now() - begin < budget))) {
        double start = timing_now();
        for (long i = 0; i < batch; i++) {
            work(context);
        }
        double elapsed = timing_now() - start;
        if (elapsed < BATCH_SECONDS) {
            batch *= 2;
        } else {
            seconds[count++] = elapsed / (double)batch;
        }
    }
    return timing_summarise(seconds, count);
}
