/* The spectral and the Mehrstellen stencils against the centred one of order 2. */
#include "support/kernel_job.h"
#include "support/solver_job.h"

#include "lib/base/memory.h"
#include "lib/problem/stencil.h"

#include <stdlib.h>

enum { PLANE = 1024, CUBE = 128, SMALL_CUBE = 32 };

/* The three-point stencil, on the same real lattice. */
static timing plain_time(kernel_job job) {
    job.stencil = job.order = 0;
    job.imaginary = false;
    return kernel_job_time(job);
}

static void compare_spectral(kernel_job job, const char *title) {
    static const double screenings[] = {0, 1e-3, 1};
    bench_heading(title, "this", "order 2");
    job.stencil = LGF_STENCIL_SPECTRAL;
    for (size_t i = 0; i < COUNT(screenings); i++) {
        job.c = screenings[i];
        job.imaginary = false;
        const timing plain = plain_time(job);
        bench_ratio(kernel_job_time(job), plain, BENCH_NO_TARGET, "c = %g", job.c);
        job.imaginary = true;
        if (job.c > 0) {
            bench_ratio(kernel_job_time(job), plain, BENCH_NO_TARGET, "  and c^2 imaginary");
        }
    }
}

static void compare_mehrstellen(kernel_job job, const char *title) {
    bench_heading(title, "this", "order 2");
    job.isotropic = true;
    const timing plain = plain_time(job);
    for (job.order = 4; job.order <= 6; job.order += 2) {
        for (job.stencil = LGF_STENCIL_MEHRSTELLEN; job.stencil <= LGF_STENCIL_MEHRSTELLEN_LEFT;
             job.stencil++) {
            bench_ratio(kernel_job_time(job), plain,
                        job.size == SMALL_CUBE ? BENCH_AT_MOST(20) : BENCH_NO_TARGET,
                        "%s, order %d", lgf_stencil_names[job.stencil], job.order);
        }
    }
}

BENCH_TOPIC(stencils) {
    double *values = lgf_allocate((size_t)CUBE * CUBE * CUBE, 2 * sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        const kernel_job plane = {values, .size = PLANE};
        const kernel_job cube = {values, .size = CUBE, .axes = 3};
        compare_spectral(plane, "Spectral stencil: 1024 x 1024, one thread");
        compare_spectral(cube, "Spectral stencil: 128^3, one thread");
        compare_mehrstellen((kernel_job){values, .size = SMALL_CUBE, .axes = 3},
                            "Mehrstellen stencils: 32^3, one thread");
        compare_mehrstellen(cube, "Mehrstellen stencils: 128^3, one thread");
        compare_mehrstellen(plane, "Mehrstellen stencils: 1024 x 1024, one thread");
    }
    free(values);
}

/* Solves, against order 2 on a padded grid. With weak screening and all sides open, that is the
 * same plain convolution. Elsewhere order 2 pads less, and has sweeps. */
BENCH_TOPIC(spectral) {
    static const struct {
        solver_job job;
        bool is_plain;
        const char *label;
    } cases[] = {{{"-- -- --", .length = 128}, true, "128^3, open"},
                 {{"-- -- --", .length = 32}, true, "32^3, open"},
                 {{"-- --", .length = 1024}, true, "1024^2, open"},
                 {{"-- --", 1024, .screening = 1}, false, "1024^2, open, kappa dy = 1"},
                 {{"-- -- pp", .length = 128}, false, "128^3, one axis periodic"},
                 {{"pp pp --", .length = 128}, false, "128^3, two axes periodic"}};
    enum { COUNT = sizeof cases / sizeof *cases };
    solver_times times[COUNT];
    bench_heading("Solves with the spectral stencil", "spectral", "order 2, padded");
    for (int i = 0; i < COUNT; i++) {
        solver_job job = cases[i].job;
        const timing centred = solver_job_time_padded(job).solve;
        job.stencil = LGF_STENCIL_SPECTRAL;
        times[i] = solver_job_time(job);
        bench_ratio(times[i].solve, centred,
                    cases[i].is_plain ? BENCH_AT_MOST(1.2) : BENCH_NO_TARGET, "%s", cases[i].label);
    }
    bench_heading("Their set-up", "set-up", "solve");
    for (int i = 0; i < COUNT; i++) {
        bench_ratio(times[i].create, times[i].solve, BENCH_AT_MOST(3), "%s", cases[i].label);
    }
}
