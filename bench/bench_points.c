/* Scattered points: the heat kernel against the Bessel integral, and against the continuum's
 * kernel.
 *
 * Far from the origin QAGI's first panel misses the integrand's peak. It then returns about 0 at
 * once, and reports success. The target is judged on the points that it gets right; the others are
 * counted, and the ratio with them is shown too.
 */
#include "support/kernel_job.h"

#include "harness/methods.h"
#include "harness/random.h"

#include <math.h>

enum { POINTS = 400, MANY = 200000, FAR = 100000 };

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
    if (bench_ok(method_plan(method_find(name), c, BENCH_ALPHA, &options, NULL, &job->plan))) {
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

static int64_t indices[3][MANY];
static double values[2 * MANY];

static timing time_list(kernel_job job, int64_t extent) {
    random_state random = {1};
    for (int i = 0; i < 3 * MANY; i++) {
        indices[i % 3][i / 3] = random_integer(&random, 0, extent - 1);
    }
    job.values = values;
    job.indices = (const int64_t *[]){indices[0], indices[1], indices[2]};
    return kernel_job_time(job);
}

static void compare_with_k0(void) {
    static const kernel_job jobs[] = {{.c = 1e-4, .size = MANY, .axes = 2},
                                      {.size = MANY, .axes = 2},
                                      {.c = 1e-4, .size = MANY, .axes = 3},
                                      {.size = MANY, .axes = 3}};
    bench_heading("200,000 points within 1e5 against SciPy's k0 on as many, one thread", "lgf",
                  "k0");
    const timing k0 = bench_python("scipy_k0.py", "1e-4 %d %d", FAR, MANY);
    for (size_t i = 0; i < COUNT(jobs); i++) {
        bench_ratio(time_list(jobs[i], FAR), k0, BENCH_AT_MOST(3), "c = %g, %dD", jobs[i].c,
                    jobs[i].axes);
    }
}

static void lone_value(void *context) {
    const kernel_job *job = context;
    bench_ok(lgf_value(job->c, BENCH_ALPHA, job->first, job->first, values));
}

/* Too few for a table to pay. */
static void measure_each_kind(void) {
    enum { FEW = 200 };
    static const struct {
        const char *name;
        kernel_job job;
        int64_t extent;
    } kinds[] = {
        {"c = 0.3, within 2000", {.c = 0.3}, 2000},
        {"c = 0.001, within 2000", {.c = 0.001}, 2000},
        {"order 8, c = 0.001", {.c = 0.001, .order = 8}, 2000},
        {"order 8, c = 0", {.order = 8}, 2000},
        {"complex", {.c = 0.001, .imaginary = true}, 2000},
        {"complex, order 8, 3D", {.c = 0.001, .axes = 3, .order = 8, .imaginary = true}, 2000},
        {"spectral stencil, 3D, c = 0", {.axes = 3, .stencil = LGF_STENCIL_SPECTRAL}, 2000},
        {"Mehrstellen, 3D, within 2000",
         {.axes = 3, .stencil = LGF_STENCIL_MEHRSTELLEN, .isotropic = true},
         2000},
        {"period 256, c = 0", {.axes = 3, .period = 256}, 2000},
        {"period 1e9, spectral, c = 0.001",
         {.c = 0.001, .axes = 3, .period = LGF_INDEX_MAX, .spectral = true},
         2000},
    };
    bench_heading("What one point costs, on one thread", "", "");
    for (size_t i = 0; i < COUNT(kinds); i++) {
        kernel_job job = kinds[i].job;
        job.size = FEW;
        bench_figure(1e6 * time_list(job, kinds[i].extent).best / FEW, " us", BENCH_NO_TARGET,
                     "in a list: %s", kinds[i].name);
    }
    for (int i = 0; i < 4; i++) {
        kernel_job job = {.c = i < 2 ? 0.3 : 1e-4, .first = i % 2 ? 1000 : 5};
        bench_figure(1e6 * timing_measure(lone_value, &job, 9, 0.05).best, " us", BENCH_NO_TARGET,
                     "a lone lgf_value: c = %g, n = m = %d", job.c, (int)job.first);
    }
}

BENCH_TOPIC(points) {
    compare_with_k0();
    measure_each_kind();
    bench_heading("Scattered points: lgf-bessel at 1e-12 against lgf, one thread", "lgf-bessel",
                  "lgf");
    compare(0.3, 100);
    compare(0.1, 100);
    compare(0.01, 100);
    compare(0.001, 100);
    compare(0.01, 1000);
}
