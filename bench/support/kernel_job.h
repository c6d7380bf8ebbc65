/* Tables and points of any kernel, timed as one-off calls with their set-up. */
#ifndef BENCH_KERNEL_JOB_H
#define BENCH_KERNEL_JOB_H

#include "support/bench.h"

#define BENCH_ALPHA 0.5
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Zeros are the defaults. At c = 0 in two dimensions it is the difference. */
typedef struct kernel_job {
    double *values;
    double c;
    int64_t size;   /* a table's side, or the number of points */
    int axes;       /* 2 */
    int order;      /* 2 */
    int threads;    /* 1 */
    bool imaginary; /* c^2 is i c^2 */
    bool spectral;
    int stencil;    /* an lgf_stencil_kind */
    bool isotropic; /* alpha is 1, and not BENCH_ALPHA */
    int64_t period;
    int64_t first;                 /* n of a table's first row */
    double tolerance;              /* with the fast option */
    const int64_t *const *indices; /* for points */
} kernel_job;

/* The context is a kernel_job. */
void kernel_job_run(void *context);

timing kernel_job_time(kernel_job job);

/* The time of a table by the method of that name. As in a study, each run makes its plan anew, and
 * keeps only work space and FFTW's plans. */
timing bench_method(const char *name, lgf_lattice lattice, const lgf_options *options,
                    const lgf_range *ranges, double *values);

/* The machine's speed changes from one moment to the next, so close rivals take turns. */
enum { BENCH_ROUNDS = 4 };

static inline timing bench_better(timing first, timing second) {
    return first.best <= second.best ? first : second;
}

/* memset of so many doubles to a byte that is not 0, which some processors write faster. */
timing bench_fill(double *values, size_t count, int threads);

#endif
