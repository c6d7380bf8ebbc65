#include "experiments/support/stopwatch.h"

#include "experiments/support/require.h"

#include <stdlib.h>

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

static timing time_table(setup setup, int64_t size, double *values, int samples) {
    setup.threads = 1;
    timed_job job = {.plan = setup_plan(&setup), .range = {0, size - 1}};
    job.values = values;
    require_ok(lgf_plan_prepare(job.plan, job.range, job.range));
    const timing timing = timing_measure(fill, &job, samples, BUDGET_SECONDS);
    lgf_plan_destroy(job.plan);
    return timing;
}

timing stopwatch_table(setup setup, int64_t size, double *values) {
    return time_table(setup, size, values, SAMPLES_MIN);
}

table_trial stopwatch_trial(setup setup, int64_t size, const double *certified, int64_t width) {
    double *values = table_allocate((table_shape){size, size});
    /* Maps the pages, which a single run would otherwise pay for. */
    for (int64_t i = 0; i < size * size; i++) {
        values[i] = NAN;
    }
    const bool slow = stopwatch_estimate(setup, size) > BUDGET_SECONDS;
    table_trial trial = {.timing = time_table(setup, size, values, slow ? 1 : SAMPLES_MIN)};
    for (int64_t i = 0; i < size * size; i++) {
        worst_entry_note(&trial.worst, values[i], certified[i / size * width + i % size]);
    }
    free(values);
    return trial;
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

timing timing_scaled(timing timing, double factor) {
    timing.median *= factor;
    timing.best *= factor;
    return timing;
}

double stopwatch_estimate(setup setup, int64_t size) {
    lgf_plan *plan = setup_plan(&setup);
    const lgf_range range = {0, size - 1};
    const double seconds = lgf_plan_cost(plan, (lgf_range[]){range, range}).seconds;
    lgf_plan_destroy(plan);
    return seconds;
}
