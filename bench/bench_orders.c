/* Higher orders and complex screening against order 2 with a real c. */
#include "support/kernel_job.h"

#include "lib/base/memory.h"

#include <stdlib.h>

enum { PLANE = 1024, CUBE = 128 };

static void compare(kernel_job job, const char *title) {
    static const double screenings[] = {0, 1e-30, 1e-3, 3e-3, 0.01, 0.1, 1, 1e6};
    bench_heading(title, "this", "order 2");
    for (size_t i = 0; i < COUNT(screenings); i++) {
        job.c = screenings[i];
        const timing plain = kernel_job_time(job);
        kernel_job wide = job;
        wide.order = 8;
        bench_ratio(kernel_job_time(wide), plain, BENCH_AT_MOST(6), "c = %g, order 8", job.c);
        wide.imaginary = true;
        if (job.c > 0) {
            bench_ratio(kernel_job_time(wide), plain, BENCH_AT_MOST(12), "  and c^2 imaginary");
        }
    }
}

/* The order changes only the cost of a symbol, so order 8 stands for them all. */
BENCH_TOPIC(orders) {
    double *values = lgf_allocate((size_t)CUBE * CUBE * CUBE, 2 * sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        compare((kernel_job){values, .size = PLANE}, "Orders: 1024 x 1024, one thread");
        compare((kernel_job){values, .size = CUBE, .axes = 3}, "Orders: 128^3, one thread");
        compare((kernel_job){values, .size = CUBE, .axes = 3, .period = CUBE},
                "Orders: 128^3 with the period 128, one thread");
    }
    free(values);
}
