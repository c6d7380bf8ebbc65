#include "experiments/support/stopwatch.h"

#include "experiments/support/require.h"

enum { SAMPLES_MIN = 3 };
#define BUDGET_SECONDS 0.03

typedef struct timed_job {
    lgf_plan *plan;
    lgf_range range;
    const points *points;
    double *values;
} timed_job;

static void fill(void *context) {
    const timed_job *job = context;
    require_values(lgf_plan_table(job->plan, job->range, job->range, job->values, NULL, NULL));
}

timing stopwatch_table(setup setup, int64_t size, double *values) {
    setup.threads = 1;
    timed_job job = {.plan = setup_plan(&setup), .range = {0, size - 1}};
    job.values = values;
    require_ok(lgf_plan_prepare(job.plan, job.range, job.range));
    const timing timing = timing_measure(fill, &job, SAMPLES_MIN, BUDGET_SECONDS);
    lgf_plan_destroy(job.plan);
    return timing;
}

static void visit(void *context) {
    const timed_job *job = context;
    const points *points = job->points;
    require_values(
        lgf_plan_points(job->plan, points->count, points->n, points->m, job->values, NULL));
}

timing stopwatch_points(setup setup, const points *points, double *values) {
    setup.threads = 1;
    timed_job job = {.plan = setup_plan(&setup), .points = points};
    job.values = values;
    const timing timing = timing_measure(visit, &job, SAMPLES_MIN, BUDGET_SECONDS);
    lgf_plan_destroy(job.plan);
    return timing;
}

double stopwatch_estimate(setup setup, int64_t size) {
    lgf_plan *plan = setup_plan(&setup);
    const lgf_range range = {0, size - 1};
    const double seconds = lgf_plan_cost(plan, (lgf_range[]){range, range}).seconds;
    lgf_plan_destroy(plan);
    return seconds;
}
