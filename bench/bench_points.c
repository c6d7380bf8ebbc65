/* Scattered points: the heat kernel against the Bessel integral.
 *
 * Far from the origin QAGI's first panel misses the integrand's peak. It then returns about 0 at
 * once, and reports success. The target is judged on the points that it gets right; the others are
 * counted, and the ratio with them is shown too.
 */
#include "support/bench.h"

#include "harness/methods.h"
#include "harness/random.h"

#include <math.h>

#define ALPHA 0.5

enum { POINTS = 400 };

typedef struct points_job {
    lgf_plan *plan;
    int count;
    int64_t n[POINTS];
    int64_t m[POINTS];
    double values[POINTS];
} points_job;

/* One at a time, or the heat kernel would pick them out of a table. */
static void evaluate(void *context) {
    points_job *job = context;
    for (int i = 0; i < job->count; i++) {
        lgf_status status =
            lgf_plan_points(job->plan, 1, job->n + i, job->m + i, job->values + i, NULL);
        bench_ok(status == LGF_INACCURATE ? LGF_OK : status);
    }
}

static timing time_points(const char *name, double c, points_job *job) {
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = 1;
    timing time = {NAN, NAN, NAN, 0};
    if (bench_ok(method_plan(method_find(name), c, ALPHA, &options, NULL, &job->plan))) {
        time = timing_measure(evaluate, job, 5, 0.2);
    }
    lgf_plan_destroy(job->plan);
    return time;
}

static void compare(double c, int extent) {
    points_job heat = {.count = POINTS};
    random_state random = {1};
    for (int i = 0; i < POINTS; i++) {
        heat.n[i] = random_integer(&random, 0, extent - 1);
        heat.m[i] = random_integer(&random, 0, extent - 1);
    }
    points_job bessel = heat;
    const timing bessel_time = time_points("bessel", c, &bessel);
    const timing heat_time = time_points("heat", c, &heat);

    points_job right = {.count = 0};
    for (int i = 0; i < POINTS; i++) {
        const double error = fabs(bessel.values[i] - heat.values[i]);
        if (error <= LGF_DEFAULT_TOLERANCE && error < heat.values[i] / 2) {
            right.n[right.count] = heat.n[i];
            right.m[right.count++] = heat.m[i];
        }
    }
    bench_ratio(bessel_time, heat_time, BENCH_NO_TARGET, "c = %g, %d in [0, %d)^2", c, POINTS,
                extent);
    if (right.count > 0) {
        const timing right_time = time_points("bessel", c, &right);
        bench_ratio(right_time, time_points("heat", c, &right), BENCH_AT_LEAST(20),
                    "  the %d that lgf-bessel gets right", right.count);
    }
}

BENCH_TOPIC(points) {
    bench_heading("Scattered points: lgf-bessel at 1e-12 against lgf, one thread", "lgf-bessel",
                  "lgf");
    compare(0.3, 100);
    compare(0.1, 100);
    compare(0.01, 100);
    compare(0.001, 100);
    compare(0.01, 1000);
}
