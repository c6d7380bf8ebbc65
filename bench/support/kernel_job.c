#include "support/kernel_job.h"

#include "harness/methods.h"

#include <string.h>

enum { SAMPLES_MIN = 9 };
#define BUDGET_SECONDS 0.25

void kernel_job_run(void *context) {
    const kernel_job *job = context;
    lgf_lattice lattice = LGF_LATTICE_INIT;
    lattice.axes = job->axes ? job->axes : 2;
    lattice.is_complex = job->imaginary;
    lattice.c = job->imaginary ? 0 : job->c;
    lattice.c_squared[1] = job->imaginary ? job->c * job->c : 0;
    lattice.alpha = job->isotropic ? 1 : BENCH_ALPHA;
    lattice.period = job->period;
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = job->threads ? job->threads : 1;
    options.tolerance = job->tolerance;
    options.fast = job->tolerance > 0;
    options.stencil = job->stencil;
    options.order = job->order;
    options.spectral = job->spectral;
    options.difference = job->c == 0 && lattice.axes == 2;
    const lgf_range side = {0, job->size - 1};
    const lgf_range ranges[] = {{job->first, job->first + side.last}, side, side};
    lgf_plan *plan = NULL;
    if (bench_ok(lgf_plan_create_on(&plan, &lattice, &options))) {
        bench_ok(job->indices
                     ? lgf_plan_evaluate(plan, (size_t)job->size, job->indices, job->values, NULL)
                     : lgf_plan_fill(plan, ranges, job->values, NULL, NULL));
    }
    lgf_plan_destroy(plan);
}

timing kernel_job_time(kernel_job job) {
    return timing_measure(kernel_job_run, &job, SAMPLES_MIN, BUDGET_SECONDS);
}

typedef struct planned_job {
    lgf_plan *plan;
    const lgf_range *ranges;
    double *values;
} planned_job;

static void fill_anew(void *context) {
    const planned_job *job = context;
    if (bench_ok(method_replan(job->plan))) {
        const lgf_status status = lgf_plan_fill(job->plan, job->ranges, job->values, NULL, NULL);
        bench_ok(status == LGF_INACCURATE ? LGF_OK : status);
    }
}

timing bench_method(const char *name, lgf_lattice lattice, const lgf_options *options,
                    const lgf_range *ranges, double *values) {
    planned_job job = {.ranges = ranges};
    job.values = values;
    timing time = {0};
    if (bench_ok(method_plan_on(method_find(name), lattice, options, NULL, &job.plan))) {
        time = timing_measure(fill_anew, &job, 3, BUDGET_SECONDS / 8);
    }
    lgf_plan_destroy(job.plan);
    return time;
}

static void fill(void *context) {
    const kernel_job *job = context;
    const int64_t entries_each = job->size / job->threads;
#pragma omp parallel for num_threads(job->threads)
    for (int thread = 0; thread < job->threads; thread++) {
        memset(job->values + thread * entries_each, 1, (size_t)entries_each * sizeof *job->values);
    }
}

timing bench_fill(double *values, size_t count, int threads) {
    kernel_job job = {.size = (int64_t)count, .threads = threads};
    job.values = values;
    return timing_measure(fill, &job, SAMPLES_MIN, BUDGET_SECONDS / 2);
}
