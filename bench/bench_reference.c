/* What proofs cost: whole tables of every kernel, far entries, and single points. */
#include "reference/reference.h"
#include "support/bench.h"

#include <stdlib.h>

typedef struct timed_proof {
    const char *label;
    lgf_lattice lattice; /* only its axes, screening and period */
    lgf_options options; /* only its stencil, order and spectral option */
    int64_t side;        /* of the window. Its first corner has n = m = `first`, and l = 0 */
    int64_t first;
    lgf_status status;
} timed_proof;

static void complete(timed_proof *job) {
    job->lattice.size = sizeof job->lattice;
    job->lattice.alpha = job->lattice.alpha3 = 1;
    job->options.size = sizeof job->options;
    job->options.threads = 1;
    job->options.difference =
        job->lattice.axes == 2 && job->lattice.c == 0 && !job->lattice.is_complex;
}

static size_t output_bytes(const timed_proof *job) {
    const int64_t entries = job->side * job->side * (job->lattice.axes == 3 ? job->side : 1);
    return (size_t)entries * (job->lattice.is_complex ? 2 : 1) * sizeof(reference_value);
}

/* Each entry to 1e-20 of itself. */
static bool prove_table(void *context) {
    timed_proof *job = context;
    const lgf_range range = {job->first, job->first + job->side - 1};
    const reference_request request = {&job->lattice, &job->options,
                                       (lgf_range[]){range, range, {0, job->side - 1}},
                                       .relative = 1e-20};
    reference_value *values = malloc(output_bytes(job));
    job->status = values ? reference_prove(&request, values) : LGF_NO_MEMORY;
    free(values);
    return job->status == LGF_OK;
}

static void run_table(void *context) {
    prove_table(context);
}

static void run_point(void *context) {
    timed_proof *job = context;
    reference_value parts[2];
    job->status = reference_kernel(&job->lattice, &job->options,
                                   (int64_t[]){job->first, job->first + 2, 1}, parts);
}

enum { SAMPLE_POINTS = 8 };

/* The Bessel quadrature at points spread over the window. */
static void run_sample(void *context) {
    timed_proof *job = context;
    for (int64_t i = 0; i < SAMPLE_POINTS && job->status == LGF_OK; i++) {
        reference_value value;
        job->status =
            reference_certified_3d(0, 1, 1, (8 * i + 4) % job->side, (24 * i + 20) % job->side,
                                   (40 * i + 44) % job->side, &value);
    }
}

static void against_points(void) {
    timed_proof job = {"", {.axes = 3}, .side = 64};
    complete(&job);
    bench_heading("The proof of 64^3 at order 2 and c = 0, on one thread", "", "");
    const double table = timing_measure(run_table, &job, 1, 0.1).best;
    const double point = timing_measure(run_sample, &job, 1, 0.1).best / SAMPLE_POINTS;
    if (bench_ok(job.status)) {
        bench_figure(point * 64 * 64 * 64 / table, "x", BENCH_AT_LEAST(1000),
                     "quicker than by quadrature, which takes %.1f ms a point", 1e3 * point);
        bench_figure((bench_peak_memory(prove_table, &job) - (double)output_bytes(&job)) /
                         (1 << 20),
                     " MiB", BENCH_NO_TARGET, "memory beside the output");
    }
}

static void time_jobs(timed_proof *jobs, size_t count, void (*run)(void *context)) {
    for (timed_proof *job = jobs; job < jobs + count; job++) {
        complete(job);
        const timing time = timing_measure(run, job, 1, 0.1);
        if (bench_ok(job->status)) {
            bench_figure(1e3 * time.best, " ms", BENCH_NO_TARGET, "%s", job->label);
        }
    }
}

BENCH_TOPIC(reference) {
    const lgf_lattice space = {.axes = 3};
    const lgf_lattice oscillating = {.axes = 3, .is_complex = 1, .c_squared = {0, 0.1}};
    timed_proof tables[] = {
        {"32^3, order 2", space, {.order = 2}, .side = 32},
        {"32^3, order 8", space, {.order = 8}, .side = 32},
        {"32^3, spectral", space, {.stencil = LGF_STENCIL_SPECTRAL}, .side = 32},
        {"32^3, Mehrstellen 6",
         space,
         {.stencil = LGF_STENCIL_MEHRSTELLEN, .order = 6},
         .side = 32},
        {"32^3, order 4, c^2 = 0.1i", oscillating, {.order = 4}, .side = 32},
        {"32^3, order 4, spectral period 64",
         {.axes = 3, .period = 64},
         {.order = 4, .spectral = 1},
         .side = 32},
        {"32^3, order 2, down to 1e-236", {.axes = 3, .c = 30}, {.order = 2}, .side = 32},
        {"256^2, order 4, difference", {.axes = 2}, {.order = 4}, .side = 256},
        {"64^2, order 8, at n = m = 9e8",
         {.axes = 2, .c = 1e-9},
         {.order = 8},
         64,
         .first = 900000000},
        {"4^2, order 4, near 1e-286", {.axes = 2, .c = 1}, {.order = 4}, 4, .first = 460},
    };
    timed_proof points[] = {
        {"2D, order 4, c = 0.3", {.axes = 2, .c = 0.3}, {.order = 4}, .first = 3},
        {"2D, order 8, c = 1e-30", {.axes = 2, .c = LGF_C_MIN}, {.order = 8}, .first = 3},
        {"2D, order 8, far difference", {.axes = 2}, {.order = 8}, .first = LGF_INDEX_MAX - 2},
        {"3D, order 4, c = 0.3", {.axes = 3, .c = 0.3}, {.order = 4}, .first = 3},
        {"3D, order 8, c^2 = 0.1i", oscillating, {.order = 8}, .first = 3},
        {"order 8, period 64, c = 1e-30",
         {.axes = 3, .c = LGF_C_MIN, .period = 64},
         {.order = 8},
         .first = 3},
    };
    against_points();
    bench_heading("Other tables, each entry to 1e-20 of itself; c = 0 unless it is given", "", "");
    time_jobs(tables, sizeof tables / sizeof tables[0], run_table);
    bench_heading("One certified point", "", "");
    time_jobs(points, sizeof points / sizeof points[0], run_point);
}
