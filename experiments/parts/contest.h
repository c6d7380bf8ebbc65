/* What Figures 5 to 8 share: the Bessel integral against the trapezoid rule, Algorithm 1 and the
 * heat kernel, on [0,99]^2 at alpha = 0.5 and a tolerance of 1e-10. */
#ifndef EXPERIMENTS_CONTEST_H
#define EXPERIMENTS_CONTEST_H

#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#define CONTEST_ALPHA 0.5
enum { CONTEST_SIZE = 100 };

/* `failures` counts the entries that a method itself reports as failed. The rows of the method
 * "bessel_converged" leave those out. */
#define CONTEST_HEADER "c,tmax,method,failures," WORST_COLUMNS
#define CONTEST_TIMING_HEADER "c,tmax,method,speedup," TIMING_COLUMNS

#define CONTEST_CAPTION                                                                             \
    "The table is [0,99]² at α = 0.5 and ε = 1e-10. The heat kernel is ours, and is not in the " \
    "paper; it runs at full precision, and no method truncates the table. (a) The largest error "   \
    "of its 10,000 entries, against Arb. "                                                          \
    "(b) The Bessel integral's time over each method's."

#define CUTOFF_CAPTION                                                                             \
    "The Bessel integral is cut at T_max, and taken by QAGS; crosses mark its "                    \
    "misses. " CONTEST_CAPTION

#define PUBLISHED_CAPTION " The level lines without marks are the published speedups."

/* With the integral cut at step, 2 step ... 6 step. */
void contest_with_cutoffs(const run *run, double c, double step);

/* With QAGI on the whole half line; tmax is inf. */
void contest_without_cutoff(const run *run, double c);

/* That the trapezoid rule and Algorithm 1 meet the tolerance. */
void contest_judge_accuracy(rows data, const char *figure, claims *claims);

typedef enum speedup_kind { SPEEDUP_NEAR, SPEEDUP_AT_LEAST } speedup_kind;

/* The published speedups of the trapezoid rule and of Algorithm 1. */
typedef struct speedups {
    const char *figure; /* "fig05" */
    const char *scope;  /* "c = 0.3" */
    speedup_kind kind;
    double trapezoid;
    double fft;
} speedups;

extern const speedups fig05_speedups, fig06_speedups, fig08_speedups;

/* A claim for each of the two methods, from times in C or from times in NumPy and SciPy. */
void contest_judge_speedups(rows timings, speedups published, claims *claims);
void contest_judge_numpy(rows timings, speedups published, claims *claims);

#endif
