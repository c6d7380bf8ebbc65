/* The heat kernel's tables. Each time is that of a one-off call, set-up included. */
#include "support/bench.h"

#include "lib/base/memory.h"

#include <stdlib.h>
#include <string.h>

#define ALPHA 0.5
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LARGE = 4096 };

typedef struct table_job {
    double *values;
    double c;
    int size;
    int threads;
    int64_t first; /* n of the first row */
} table_job;

static void fill_table(void *context) {
    const table_job *job = context;
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = job->threads;
    bench_ok(lgf_table(job->c, ALPHA, (lgf_range){job->first, job->first + job->size - 1},
                       (lgf_range){0, job->size - 1}, job->values, NULL, NULL, &options));
}

static timing time_table(table_job job) {
    return timing_measure(fill_table, &job, 9, 0.3);
}

static void compare_with_numpy(double *values) {
    static const int sizes[] = {100, 1024};
    static const double screenings[] = {0.3, 0.1, 0.01, 0.001};
    bench_heading("lgf at full precision against NumPy at 1e-10: alpha = 0.5, one thread", "NumPy",
                  "lgf");
    for (size_t i = 0; i < COUNT(sizes); i++) {
        for (size_t j = 0; j < COUNT(screenings); j++) {
            const double c = screenings[j];
            const timing numpy = bench_numpy_baseline(c, ALPHA, sizes[i], 1e-10);
            bench_ratio(numpy, time_table((table_job){values, c, sizes[i], 1, 0}),
                        BENCH_AT_LEAST(c >= 0.1 ? 25 : 100), "%d x %d, c = %g", sizes[i], sizes[i],
                        c);
        }
    }
}

static const double large_screenings[] = {0.001, 0.01, 0.03, 0.1, 0.2, 0.3, 1, 2};

typedef struct memset_job {
    double *values;
    int byte;
} memset_job;

static void set_memory(void *context) {
    const memset_job *job = context;
    memset(job->values, job->byte, sizeof(double) * LARGE * LARGE);
}

/* Some processors write zeros much faster than any other byte, so both are shown. */
static void compare_with_memset(double *values) {
    bench_heading("lgf against memset of the same array: 4096 x 4096, one thread", "lgf", "memset");
    for (size_t i = 0; i < COUNT(large_screenings); i++) {
        const timing table = time_table((table_job){values, large_screenings[i], LARGE, 1, 0});
        for (int byte = 0; byte <= 1; byte++) {
            bench_ratio(table, timing_measure(set_memory, &(memset_job){values, byte}, 9, 0.1),
                        BENCH_AT_MOST(6), "c = %g, memset to %d", large_screenings[i], byte);
        }
    }
}

/* Plain stores, as a table's are. They show what a second thread can gain where memory is all. */
static void store_ones(void *context) {
    const table_job *job = context;
#pragma omp parallel for num_threads(job->threads)
    for (ptrdiff_t i = 0; i < (ptrdiff_t)LARGE * LARGE; i++) {
        job->values[i] = 1;
    }
}

static void compare_threads(double *values) {
    bench_heading("lgf on two threads: 4096 x 4096", "one", "two");
    const timing stores = timing_measure(store_ones, &(table_job){values, .threads = 1}, 9, 0.2);
    bench_ratio(stores, timing_measure(store_ones, &(table_job){values, .threads = 2}, 9, 0.2),
                BENCH_NO_TARGET, "a loop that only stores");
    for (size_t i = 0; i < COUNT(large_screenings); i++) {
        const timing one = time_table((table_job){values, large_screenings[i], LARGE, 1, 0});
        bench_ratio(one, time_table((table_job){values, large_screenings[i], LARGE, 2, 0}),
                    BENCH_AT_LEAST(1.6), "c = %g", large_screenings[i]);
    }
}

static void measure_scaling(double *values) {
    static const int sizes[] = {100, 316, 1000, 3162};
    bench_heading("lgf: how the time grows, on one thread", "this", "that");
    for (size_t i = 0; i < COUNT(sizes); i += 2) {
        const timing tiny = time_table((table_job){values, 1e-12, sizes[i], 1, 0});
        bench_ratio(tiny, time_table((table_job){values, 1e-2, sizes[i], 1, 0}), BENCH_AT_MOST(4),
                    "%d x %d, c = 1e-12 over c = 0.01", sizes[i], sizes[i]);
    }
    for (size_t i = 1; i < COUNT(sizes); i++) {
        const timing larger = time_table((table_job){values, 1e-2, sizes[i], 1, 0});
        bench_ratio(larger, time_table((table_job){values, 1e-2, sizes[i - 1], 1, 0}),
                    BENCH_AT_MOST(11), "c = 0.01, side %d over side %d", sizes[i], sizes[i - 1]);
    }
    const timing far = time_table((table_job){values, 1e-5, 100, 1, 1000000});
    bench_ratio(far, time_table((table_job){values, 1e-5, 100, 1, 0}), BENCH_AT_MOST(1),
                "100 x 100, c = 1e-5, n from 1e6 over from 0");
}

static bool fill_own_table(void *context) {
    (void)context;
    table_job job = {lgf_allocate((size_t)LARGE * LARGE, sizeof(double)), 0.01, LARGE, 2, 0};
    const bool allocated = job.values != NULL;
    if (allocated) {
        fill_table(&job);
    }
    free(job.values);
    return allocated;
}

BENCH_TOPIC(heat) {
    bench_heading("lgf: peak memory over the output's size", "", "");
    bench_figure(bench_peak_memory(fill_own_table, NULL) / (sizeof(double) * LARGE * LARGE), "x",
                 BENCH_AT_MOST(1.25), "4096 x 4096, two threads");
    double *values = lgf_allocate((size_t)LARGE * LARGE, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        compare_with_numpy(values);
        compare_with_memset(values);
        compare_threads(values);
        measure_scaling(values);
    }
    free(values);
}
