/* Open solves against solves between odd walls on the same grid, which is the least that James's
 * method could cost. Also their memory, their set-up and their threads. */
#include "support/solver_job.h"

#include <math.h>
#include <stdlib.h>

static solver_times padded(solver_job job) {
    setenv("LGF_ROUTE", "padding", 1);
    const solver_times times = solver_job_time(job);
    unsetenv("LGF_ROUTE");
    return times;
}

static timing between_walls(solver_job job, int axes) {
    job.sides = axes == 3 ? "oo oo oo" : "oo oo";
    return solver_job_time(job).solve;
}

BENCH_TOPIC(open) {
    static const struct {
        solver_job job;
        int axes;
        double limit; /* of the ratio to a solve between walls */
        const char *label;
    } cases[] = {
        {{"-- -- --", .length = 256}, 3, 1.7, "256^3"},
        {{"-- -- --", .length = 192}, 3, 1.7, "192^3"},
        {{"-- -- --", .length = 128}, 3, 1.9, "128^3"},
        {{"-- -- --", .length = 64}, 3, 2.4, "64^3"},
        {{"-- -- --", 128, .order = 4}, 3, 2.0, "128^3, order 4"},
        {{"o- -- --", .length = 128}, 3, 1.9, "128^3, one side odd"},
        {{"-- --", .length = 4096}, 2, 1.7, "4096^2"},
        {{"-- --", .length = 1024}, 2, 1.9, "1024^2"},
    };
    enum { COUNT = sizeof cases / sizeof *cases, CUBE = 2 };
    solver_times times[COUNT];
    bench_heading("Open solves, kappa = 0", "open", "odd walls");
    for (int i = 0; i < COUNT; i++) {
        times[i] = solver_job_time(cases[i].job);
        bench_ratio(times[i].solve, between_walls(cases[i].job, cases[i].axes),
                    BENCH_AT_MOST(cases[i].limit), "%s", cases[i].label);
    }
    bench_heading("Their set-up", "set-up", "solve");
    for (int i = 0; i < COUNT; i++) {
        bench_ratio(times[i].create, times[i].solve, BENCH_AT_MOST(1), "%s", cases[i].label);
    }
    bench_heading("Their memory, in arrays the size of f", "", "");
    for (int i = 0; i < COUNT; i++) {
        const double array = sizeof(double) * pow((double)cases[i].job.length, cases[i].axes);
        bench_figure(times[i].bytes / array, "", BENCH_AT_MOST(1.5), "%s", cases[i].label);
    }
    bench_heading("The route that was not chosen", "padding", "James");
    bench_ratio(padded(cases[CUBE].job).solve, times[CUBE].solve, BENCH_AT_LEAST(2), "128^3");
    solver_job threaded = cases[0].job;
    threaded.threads = 2;
    bench_heading("An open 256^3", "one thread", "two");
    bench_ratio(times[0].solve, solver_job_time(threaded).solve, BENCH_AT_LEAST(1.7), "kappa = 0");
}
