/* What a certified point costs at a higher order, with a complex c^2 and with a period. */
#include "reference/reference.h"
#include "support/bench.h"

typedef struct reference_job {
    const char *label;
    lgf_lattice lattice; /* only its axes, screening and period */
    int64_t index[3];
    int order;
    lgf_status status;
} reference_job;

static void run_point(void *context) {
    reference_job *job = context;
    lgf_lattice lattice = job->lattice;
    lattice.size = sizeof lattice;
    lattice.alpha = 0.5;
    lattice.alpha3 = 1;
    const lgf_options options = {sizeof options, .order = job->order,
                                 .difference = lattice.c == 0 && !lattice.is_complex};
    reference_value parts[2];
    job->status = reference_kernel(&lattice, &options, job->index, parts);
}

BENCH_TOPIC(reference) {
    reference_job jobs[] = {
        {"2D, c = 0.3", {.axes = 2, .c = 0.3}, {3, 5}, .order = 4},
        {"2D, c^2 = 0.1i", {.axes = 2, .is_complex = 1, .c_squared = {0, 0.1}}, {3, 5}, .order = 8},
        {"2D, c = 1e-30", {.axes = 2, .c = LGF_C_MIN}, {3, 5}, .order = 8},
        {"2D, far difference", {.axes = 2}, {LGF_INDEX_MAX, LGF_INDEX_MAX}, .order = 8},
        {"3D, c = 0.3", {.axes = 3, .c = 0.3}, {3, 5, 1}, .order = 4},
        {"3D, c^2 = 0.1i", {.axes = 3, .is_complex = 1, .c_squared = {0, 0.1}}, {3}, .order = 8},
        {"3D, difference", {.axes = 3}, {3, 5, 1}, .order = 8},
        {"period 64, c = 1e-30", {.axes = 3, .c = LGF_C_MIN, .period = 64}, {3, 5, 1}, .order = 8},
    };
    bench_heading("Arb's quadrature at higher orders, one point, alpha = 0.5", "", "");
    for (reference_job *job = jobs; job < jobs + sizeof jobs / sizeof jobs[0]; job++) {
        const timing time = timing_measure(run_point, job, 1, 0.1);
        if (bench_ok(job->status)) {
            bench_figure(1e3 * time.best, " ms", BENCH_NO_TARGET, "order %d, %s", job->order,
                         job->label);
        }
    }
}
