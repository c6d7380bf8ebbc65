/* The heat kernel's tables at order 2 with a real c. */
#include "support/kernel_job.h"

#include "lib/base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { LARGE = 4096, CUBE = 256, ENTRIES = LARGE * LARGE };

static void compare_with_numpy(double *values) {
    static const int sizes[] = {100, 1024};
    static const double screenings[] = {0.3, 0.1, 0.01, 0.001};
    bench_heading("lgf at full precision against NumPy at 1e-10: alpha = 0.5, one thread", "NumPy",
                  "lgf");
    for (size_t i = 0; i < COUNT(sizes); i++) {
        for (size_t j = 0; j < COUNT(screenings); j++) {
            const double c = screenings[j];
            const timing numpy = bench_numpy_baseline(c, BENCH_ALPHA, sizes[i], 1e-10);
            bench_ratio(numpy, kernel_job_time((kernel_job){values, c, .size = sizes[i]}),
                        BENCH_AT_LEAST(c >= 0.1 ? 25 : 100), "%d x %d, c = %g", sizes[i], sizes[i],
                        c);
        }
    }
}

static const double large_screenings[] = {0,   1e-4, 0.001, 0.003, 0.01, 0.03,
                                          0.1, 0.13, 0.2,   0.3,   1};

static void compare_with_fill(kernel_job job, bench_target target, const char *label) {
    const timing table = kernel_job_time(job);
    bench_ratio(table, bench_fill(job.values, ENTRIES, 1), target, "c = %g%s", job.c, label);
}

static void measure_large_tables(double *values) {
    bench_heading("lgf against a fill of the same array: 4096 x 4096, one thread", "lgf", "fill");
    for (size_t i = 0; i < COUNT(large_screenings); i++) {
        compare_with_fill((kernel_job){values, large_screenings[i], .size = LARGE},
                          BENCH_AT_MOST(3), "");
    }
}

static void measure_cubes(double *values) {
    static const int64_t periods[] = {2, 16, CUBE, 4096, 1000000, LGF_INDEX_MAX};
    bench_heading("lgf-3d against a fill of the same array: 256^3, one thread", "lgf-3d", "fill");
    for (int screened = 0; screened <= 1; screened++) {
        kernel_job job = {values, screened ? 0.1 : 0, CUBE, .axes = 3};
        compare_with_fill(job, BENCH_AT_MOST(4), ", open");
        for (size_t i = 0; i < COUNT(periods); i++) {
            char label[40];
            job.period = periods[i];
            snprintf(label, sizeof label, ", period %g", (double)job.period);
            compare_with_fill(job, BENCH_AT_MOST(12), label);
        }
        job.spectral = true;
        compare_with_fill(job, BENCH_AT_MOST(12), ", the same and spectral");
    }
    compare_with_fill((kernel_job){values, 2, CUBE, .axes = 3}, BENCH_NO_TARGET,
                      ", open: the worst c");
}

/* Where memory is the limit, a table can gain no more than a fill does. */
static void compare_threads(double *values) {
    bench_heading("lgf on two threads: 4096 x 4096", "one", "two");
    const timing fill = bench_fill(values, ENTRIES, 1);
    const double gain =
        bench_ratio(fill, bench_fill(values, ENTRIES, 2), BENCH_NO_TARGET, "a fill");
    for (size_t i = 0; i < COUNT(large_screenings); i++) {
        const kernel_job job = {values, large_screenings[i], .size = LARGE};
        timing one = {.best = INFINITY};
        timing two = one;
        for (int round = 0; round < BENCH_ROUNDS; round++) {
            one = bench_better(one, kernel_job_time(job));
            two = bench_better(two,
                               kernel_job_time((kernel_job){values, job.c, LARGE, .threads = 2}));
        }
        const bool at_limit = one.best / 1.7 < fill.best;
        bench_ratio(one, two, BENCH_AT_LEAST(at_limit ? fmin(1.7, 0.9 * gain) : 1.7), "c = %g%s",
                    job.c, at_limit ? ", limited by memory" : "");
    }
}

static timing time_square(double *values, double c, int size, int64_t first) {
    return kernel_job_time((kernel_job){values, c, size, .first = first});
}

static void measure_scaling(double *values) {
    static const int sizes[] = {100, 316, 1000, 3162};
    bench_heading("lgf: how the time grows, on one thread", "this", "that");
    for (size_t i = 0; i < COUNT(sizes); i += 2) {
        const timing tiny = time_square(values, 1e-12, sizes[i], 0);
        bench_ratio(tiny, time_square(values, 1e-2, sizes[i], 0), BENCH_AT_MOST(4),
                    "%d x %d, c = 1e-12 over c = 0.01", sizes[i], sizes[i]);
    }
    for (size_t i = 1; i < COUNT(sizes); i++) {
        const timing larger = time_square(values, 1e-2, sizes[i], 0);
        bench_ratio(larger, time_square(values, 1e-2, sizes[i - 1], 0), BENCH_AT_MOST(11),
                    "c = 0.01, side %d over side %d", sizes[i], sizes[i - 1]);
    }
    const timing far = time_square(values, 1e-5, 100, 1000000);
    bench_ratio(far, time_square(values, 1e-5, 100, 0), BENCH_AT_MOST(1),
                "100 x 100, c = 1e-5, n from 1e6 over from 0");
}

static void fill_fresh_pages(void *context) {
    kernel_job job = *(const kernel_job *)context;
    const size_t bytes = (size_t)(job.size * job.size) * sizeof(double);
    job.values = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (bench_ok(job.values == MAP_FAILED ? LGF_NO_MEMORY : LGF_OK)) {
        kernel_job_run(&job);
        munmap(job.values, bytes);
    }
}

static void compare_cold(double *values) {
    bench_heading("lgf into fresh pages, against memory that is mapped: c = 0.01", "cold", "warm");
    for (int size = LARGE / 16; size <= LARGE; size *= 4) {
        kernel_job job = {values, 0.01, .size = size};
        bench_ratio(timing_measure(fill_fresh_pages, &job, 9, 0.2), kernel_job_time(job),
                    BENCH_NO_TARGET, "%d x %d", size, size);
    }
}

static bool fill_own_table(void *context) {
    (void)context;
    kernel_job job = {lgf_allocate(ENTRIES, sizeof(double)), 0.01, LARGE, .threads = 2};
    const bool allocated = job.values != NULL;
    if (allocated) {
        kernel_job_run(&job);
    }
    free(job.values);
    return allocated;
}

BENCH_TOPIC(heat) {
    bench_heading("lgf: peak memory over the output's size", "", "");
    bench_figure(bench_peak_memory(fill_own_table, NULL) / (sizeof(double) * ENTRIES), "x",
                 BENCH_AT_MOST(1.25), "4096 x 4096, two threads");
    double *values = lgf_allocate(ENTRIES, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        compare_with_numpy(values);
        measure_large_tables(values);
        measure_cubes(values);
        compare_cold(values);
        measure_scaling(values);
    }
    free(values);
}

BENCH_TOPIC(threads) {
    double *values = lgf_allocate(ENTRIES, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        compare_threads(values);
    }
    free(values);
}
