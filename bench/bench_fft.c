/* The FFT method against the same algorithm in NumPy, and its memory. */
#include "support/bench.h"

#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ALPHA 0.5
#define TOLERANCE 1e-10
#define MEBIBYTE 1048576.0

typedef struct fft_job {
    double c;
    int size;
    int threads;
    lgf_plan *plan;
    double *values;
    lgf_status status;
} fft_job;

static void fill_table(void *context) {
    fft_job *job = context;
    const lgf_range range = {0, job->size - 1};
    job->status = lgf_plan_table(job->plan, range, range, job->values, NULL, NULL);
}

/* Plans, and fills the table once. */
static bool start_job(fft_job *job) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.method = LGF_METHOD_FFT;
    options.tolerance = TOLERANCE;
    options.threads = job->threads;
    job->values = lgf_allocate((size_t)job->size * (size_t)job->size, sizeof *job->values);
    job->status =
        job->values ? lgf_plan_create(&job->plan, job->c, ALPHA, &options) : LGF_NO_MEMORY;
    if (job->status == LGF_OK) {
        fill_table(job);
    }
    return bench_ok(job->status);
}

static void end_job(fft_job *job) {
    lgf_plan_destroy(job->plan);
    free(job->values);
}

static timing time_table(double c, int size, int threads) {
    fft_job job = {.c = c, .size = size, .threads = threads};
    const timing time =
        start_job(&job) ? timing_measure(fill_table, &job, 5, 0.3) : (timing){NAN, NAN, NAN, 0};
    end_job(&job);
    return time;
}

static void compare_with_numpy(void) {
    static const int sizes[] = {100, 1024};
    static const double screenings[] = {0.3, 0.1, 0.01, 0.001};
    bench_heading("lgf-fft against NumPy: alpha = 0.5, tolerance 1e-10, one thread", "NumPy",
                  "lgf-fft");
    double product = 1;
    int cases = 0;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        for (size_t j = 0; j < sizeof screenings / sizeof *screenings; j++, cases++) {
            const double c = screenings[j];
            const timing numpy = bench_numpy_baseline(c, ALPHA, sizes[i], TOLERANCE);
            product *= bench_ratio(numpy, time_table(c, sizes[i], 1), BENCH_AT_LEAST(15),
                                   "%d x %d, c = %g", sizes[i], sizes[i], c);
        }
    }
    bench_figure(pow(product, 1.0 / cases), "x", BENCH_AT_LEAST(30), "geometric mean");
}

static bool run_job(void *context) {
    const bool succeeded = start_job(context);
    end_job(context);
    return succeeded;
}

/* The target is the output and O(N_pts) for each thread, here read as 32 doubles a point. The
 * smallest table measures what does not grow: code, stacks and FFTW's planner. */
static void measure_memory(double c, int size, int threads) {
    int64_t nodes = 0;
    if (!bench_ok(lgf_nodes_approximate(c, ALPHA, size - 1, TOLERANCE, &nodes))) {
        return;
    }
    const double points = fmax((double)nodes / 2, size);
    const double fixed =
        bench_peak_memory(run_job, &(fft_job){.c = 1, .size = 8, .threads = threads});
    const double peak =
        bench_peak_memory(run_job, &(fft_job){.c = c, .size = size, .threads = threads});
    const double output = (double)size * size * sizeof(double);
    bench_figure((peak - fixed - output) / MEBIBYTE, " MiB",
                 BENCH_AT_MOST(32 * points * threads * sizeof(double) / MEBIBYTE),
                 "%d x %d (%.0f MiB), c = %g, N_pts = %.0f, threads = %d", size, size,
                 output / MEBIBYTE, c, points, threads);
}

BENCH_TOPIC(fft) {
    compare_with_numpy();
    bench_heading("lgf-fft: peak memory beyond the output", "", "");
    measure_memory(1e-3, 4096, 1);
    measure_memory(1e-4, 1024, 1);
    measure_memory(1e-4, 1024, 2);
}
