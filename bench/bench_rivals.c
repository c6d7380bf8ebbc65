/* The recurrence against Arb's quadrature, and the box and the continuum against their plain forms
 * and the heat kernel. */
#include "harness/methods.h"
#include "lib/kernels/box/box.h"
#include "support/bench.h"

#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>
#include <string.h>

#define ALPHA 0.5
#define TOLERANCE 1e-10

typedef struct rival_job {
    const char *method;
    double c;
    lgf_range n;
    lgf_range m;
    lgf_options options; /* threads is 1 unless it is set */
    bool imaginary;      /* the screening is i c^2 */
    lgf_plan *plan;
    double *values;
    lgf_status status;
} rival_job;

static rival_job square(const char *method, double c, int64_t side) {
    return (rival_job){method, c, {0, side - 1}, {0, side - 1}, .status = LGF_OK};
}

static double entries_of(const rival_job *job) {
    return lgf_entries(2, (lgf_range[]){job->n, job->m});
}

static bool start(rival_job *job) {
    job->options.size = sizeof job->options;
    job->options.threads += job->options.threads == 0;
    job->options.difference = job->c == 0;
    job->values = calloc((size_t)entries_of(job), (1 + job->imaginary) * sizeof *job->values);
    lgf_lattice lattice = lgf_lattice_2d(job->imaginary ? 0 : job->c, ALPHA);
    lattice.is_complex = job->imaginary;
    lattice.c_squared[1] = job->imaginary ? job->c * job->c : 0;
    return bench_ok(
        method_plan_on(method_find(job->method), lattice, &job->options, NULL, &job->plan));
}

static void run_table(void *context) {
    rival_job *job = context;
    job->status = lgf_plan_fill(job->plan, (lgf_range[]){job->n, job->m}, job->values, NULL, NULL);
}

static timing measure_by(void (*work)(void *context), rival_job job) {
    timing time = {NAN, NAN, NAN, 0};
    if (start(&job)) {
        const timing measured = timing_measure(work, &job, 3, 0.2);
        time = bench_ok(job.status) ? measured : time;
    }
    lgf_plan_destroy(job.plan);
    free(job.values);
    return time;
}

static timing measure(rival_job job) {
    return measure_by(run_table, job);
}

/* Every 1 / SAMPLE of each axis: the whole table would take Arb's quadrature half an hour. */
enum { SAMPLE = 8 };

static void run_sample(void *context) {
    rival_job *job = context;
    int64_t n[SAMPLE * SAMPLE];
    int64_t m[SAMPLE * SAMPLE];
    for (int i = 0; i < SAMPLE * SAMPLE; i++) {
        n[i] = lgf_length(job->n) * (2 * (i / SAMPLE) + 1) / 2 / SAMPLE;
        m[i] = lgf_length(job->m) * (2 * (i % SAMPLE) + 1) / 2 / SAMPLE;
    }
    job->status = lgf_plan_points(job->plan, (size_t)SAMPLE * SAMPLE, n, m, job->values, NULL);
}

static timing quadrature_time(rival_job job) {
    job.method = "certified";
    timing time = measure_by(run_sample, job);
    time.best *= entries_of(&job) / (SAMPLE * SAMPLE);
    time.median *= entries_of(&job) / (SAMPLE * SAMPLE);
    return time;
}

static bool run_once(void *context) {
    run_table(context);
    return ((rival_job *)context)->status == LGF_OK;
}

static void report_memory(rival_job job) {
    if (start(&job)) {
        memset(job.values, 1, (size_t)entries_of(&job) * sizeof *job.values);
        bench_figure(bench_peak_memory(run_once, &job) / (1 << 20), " MiB", BENCH_AT_MOST(8),
                     "beside the output");
    }
    lgf_plan_destroy(job.plan);
    free(job.values);
}

BENCH_TOPIC(recurrence) {
    bench_heading("The memory of the recurrence on 1024^2, with the code of Arb", "", "");
    report_memory(square("recurrence", 0.001, 1024));
    static const double cs[] = {0.3, 0.001, 0};
    bench_heading("Certified tables, alpha = 0.5; the quadrature from 64 entries", "quadrature",
                  "recurrence");
    for (size_t i = 0; i < 2 * sizeof cs / sizeof cs[0]; i++) {
        const int side = i % 2 ? 1024 : 100;
        const rival_job job = square("recurrence", cs[i / 2], side);
        bench_ratio(quadrature_time(job), measure(job), BENCH_AT_LEAST(i % 2 ? 500 : 1000),
                    "%d^2 at c = %g", side, job.c);
    }
    bench_heading("The recurrence at c = 0.001", "1 thread", "2 threads");
    const rival_job windows[] = {
        square("recurrence", 0.001, 1024),
        {"recurrence", 0.001, {0, 3}, {0, 9999}, .status = LGF_OK},
        {"recurrence", 0.001, {5000, 5099}, {5000, 5099}, .status = LGF_OK}};
    for (size_t i = 0; i < sizeof windows / sizeof windows[0]; i++) {
        rival_job job = windows[i];
        job.options.threads = 2;
        bench_ratio(measure(windows[i]), measure(job), BENCH_NO_TARGET, "[%d,%d] x [%d,%d]",
                    (int)job.n.first, (int)job.n.last, (int)job.m.first, (int)job.m.last);
    }
}

/* ---- The box ---- */

typedef struct plain_box {
    lgf_problem problem;
    int64_t size[2];
    double *samples;
    fftw_plan transform;
} plain_box;

/* The whole box, by FFTW's real transform in place. No table is copied out of it. */
static void run_plain_box(void *context) {
    const plain_box *box = context;
    const int64_t half = box->size[1] / 2 + 1;
    fftw_complex *spectrum = (fftw_complex *)box->samples;
    double *symbols = malloc((size_t)half * sizeof *symbols);
    for (int64_t k = 0; symbols && k < half; k++) {
        symbols[k] = lgf_symbol(lgf_centred(2), k, box->size[1]);
    }
    for (int64_t j = 0; symbols && j < box->size[0]; j++) {
        const double shift =
            creal(box->problem.c_squared) + ALPHA * lgf_symbol(lgf_centred(2), j, box->size[0]);
        for (int64_t k = 0; k < half; k++) {
            spectrum[j * half + k] = 1 / (shift + symbols[k]);
        }
    }
    fftw_execute(box->transform);
    free(symbols);
}

static timing plain_box_time(rival_job job) {
    const lgf_lattice lattice = lgf_lattice_2d(job.c, ALPHA);
    plain_box box = {lgf_problem_of(&lattice, &job.options), .samples = NULL};
    const box_design design = lgf_box_design(&box.problem, (lgf_range[]){job.n, job.m});
    box.size[0] = (int64_t)design.axis[0].size;
    box.size[1] = (int64_t)design.axis[1].size;
    box.samples = fftw_alloc_real((size_t)(box.size[0] * (box.size[1] + 2)));
    box.transform = fftw_plan_dft_c2r_2d((int)box.size[0], (int)box.size[1],
                                         (fftw_complex *)box.samples, box.samples, FFTW_ESTIMATE);
    const timing time = timing_measure(run_plain_box, &box, 3, 0.2);
    fftw_destroy_plan(box.transform);
    fftw_free(box.samples);
    return time;
}

static rival_job box_job(double c, int side) {
    rival_job job = square("box", c, side);
    job.options.tolerance = TOLERANCE;
    return job;
}

BENCH_TOPIC(box) {
    static const double cs[] = {0.3, 0.1, 0.01};
    bench_heading("The periodic box on 100^2 at 1e-10, alpha = 0.5", "whole box", "lgf-box");
    for (size_t i = 0; i < sizeof cs / sizeof cs[0]; i++) {
        const rival_job job = box_job(cs[i], 100);
        bench_ratio(plain_box_time(job), measure(job), BENCH_NO_TARGET, "c = %g", job.c);
    }
    bench_heading("The same against the heat kernel", "lgf-box", "lgf");
    for (size_t i = 0; i < 2 * sizeof cs / sizeof cs[0]; i++) {
        const int side = i % 2 ? 1024 : 100;
        bench_ratio(measure(box_job(cs[i / 2], side)), measure(square("heat", cs[i / 2], side)),
                    BENCH_NO_TARGET, "%d^2 at c = %g", side, cs[i / 2]);
    }
    bench_heading("The same at c = 0.03, order 8 and a complex c^2 = 9e-4 i", "other", "order 2");
    rival_job high = box_job(0.03, 100);
    high.options.order = LGF_ORDER_MAX;
    bench_ratio(measure(high), measure(box_job(0.03, 100)), BENCH_NO_TARGET, "order 8");
    rival_job rotated = box_job(0.03, 100);
    rotated.imaginary = true;
    bench_ratio(measure(rotated), measure(box_job(0.03, 100)), BENCH_NO_TARGET, "complex");
}

/* ---- The continuum ---- */

static void run_gsl_k0(void *context) {
    const rival_job *job = context;
    double *value = job->values;
    for (int64_t n = job->n.first; n <= job->n.last; n++) {
        for (int64_t m = job->m.first; m <= job->m.last; m++) {
            const double z = job->c * sqrt((double)(n * n) / ALPHA + (double)(m * m));
            *value++ = z > 0 ? gsl_sf_bessel_K0(z) / (2 * M_PI * sqrt(ALPHA)) : 0;
        }
    }
}

BENCH_TOPIC(continuum) {
    enum { SIDE = 1024 };
    static const double cs[] = {0.1, 1e-4, 0};
    bench_heading("The continuum's kernel on 1024^2, alpha = 0.5", "GSL's K0", "continuum");
    for (size_t i = 0; i + 1 < sizeof cs / sizeof cs[0]; i++) {
        const rival_job job = square("continuum", cs[i], SIDE);
        bench_ratio(measure_by(run_gsl_k0, job), measure(job), BENCH_NO_TARGET, "c = %g", job.c);
    }
    bench_heading("The same against the heat kernel", "continuum", "lgf");
    for (size_t i = 0; i < sizeof cs / sizeof cs[0]; i++) {
        bench_ratio(measure(square("continuum", cs[i], SIDE)), measure(square("heat", cs[i], SIDE)),
                    BENCH_NO_TARGET, "c = %g", cs[i]);
    }
}
