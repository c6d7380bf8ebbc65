/* The fast option, at the tolerance 1e-10. */
#include "support/kernel_job.h"

#include "harness/methods.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>

#define TOLERANCE 1e-10

/* A method is not timed if it expects to need this many times as long as the heat kernel took. */
#define HOPELESS_RATIO 20

enum { LARGE = 4096 };

typedef struct planned_job {
    lgf_plan *plan;
    lgf_range ranges[2];
    double *values;
} planned_job;

static void fill_planned(void *context) {
    const planned_job *job = context;
    const lgf_status status = lgf_plan_fill(job->plan, job->ranges, job->values, NULL, NULL);
    bench_ok(status == LGF_INACCURATE ? LGF_OK : status);
}

/* From a plan, as in Figure 13. The best time is infinite if it expects to need over `limit`. */
static timing time_method(const method *method, kernel_job cell, double limit) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 1;
    options.tolerance = TOLERANCE;
    options.fast = method_meets(method, LGF_FAST);
    planned_job job = {NULL, {{0, cell.size - 1}, {0, cell.size - 1}}, cell.values};
    timing time = {.best = INFINITY};
    if (bench_ok(method_plan(method, cell.c, BENCH_ALPHA, &options, NULL, &job.plan)) &&
        lgf_plan_cost(job.plan, job.ranges).seconds < limit) {
        time = timing_measure(fill_planned, &job, 3, 0.005);
    }
    lgf_plan_destroy(job.plan);
    return time;
}

/* Returns the heat kernel's time over the best of the paper's methods, and prints a close race. */
static double race(kernel_job cell) {
    timing ours = {.best = INFINITY};
    timing best = ours;
    const char *winner = NULL;
    for (size_t i = 0; i < BENCH_ROUNDS * method_count; i++) {
        const method *method = &methods[i % method_count];
        if (method->def == &lgf_heat_method) {
            ours = bench_better(ours, time_method(method, cell, INFINITY));
        } else if (method->contends && method->of_paper) {
            const timing time = time_method(method, cell, HOPELESS_RATIO * ours.best + 1e-5);
            winner = time.best < best.best ? method->name : winner;
            best = bench_better(best, time);
        }
    }
    if (ours.best > best.best / 2) {
        bench_ratio(ours, best, BENCH_NO_TARGET, "c = %g, side %d, %s", cell.c, (int)cell.size,
                    winner);
    }
    return ours.best / best.best;
}

static void race_the_paper(double *values) {
    static const double screenings[] = {1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10};
    bench_heading("lgf --fast in Figure 13's cells, where a method of the paper is close", "lgf",
                  "other");
    double worst = 0;
    for (size_t i = 0; i < COUNT(screenings); i++) {
        for (int64_t size = 1; size <= 1024; size *= 4) {
            worst = fmax(worst, race((kernel_job){values, screenings[i], .size = size}));
        }
    }
    bench_figure(worst, "x", BENCH_AT_MOST(1.1), "the worst of the cells");
}

BENCH_TOPIC(fast) {
    static const double screenings[] = {0, 1e-6, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.1};
    double *values = lgf_allocate((size_t)LARGE * LARGE, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        bench_heading("lgf --fast at 1e-10 against a fill: 4096 x 4096, one thread", "lgf", "fill");
        for (size_t i = 0; i < COUNT(screenings); i++) {
            const timing table =
                kernel_job_time((kernel_job){values, screenings[i], LARGE, .tolerance = TOLERANCE});
            bench_ratio(table, bench_fill(values, (size_t)LARGE * LARGE, 1), BENCH_AT_MOST(2),
                        "c = %g", screenings[i]);
        }
        race_the_paper(values);
    }
    free(values);
}
