/* The fast option, at the tolerance 1e-10. */
#include "support/kernel_job.h"

#include "lib/base/memory.h"

#include <stdlib.h>

#define TOLERANCE 1e-10

enum { MEDIUM = 1024, LARGE = 4096 };

static timing time_method(const char *name, double c, bool fast, double *values) {
    const lgf_lattice lattice = {sizeof lattice, 2, .c = c, .alpha = BENCH_ALPHA, .alpha3 = 1};
    const lgf_options options = {sizeof options, .threads = 1, .tolerance = TOLERANCE,
                                 .fast = fast};
    const lgf_range side = {0, MEDIUM - 1};
    return bench_method(name, lattice, &options, (lgf_range[]){side, side}, values);
}

/* Figure 13 races the methods against each other. This shows what the option is worth to each. */
static void time_the_gain(double *values) {
    static const char *const names[] = {"heat", "fft", "trapezoid", "box"};
    static const double screenings[] = {1, 0.1, 0.03};
    bench_heading("The gain of --fast at 1e-10: 1024 x 1024", "without", "with");
    for (size_t i = 0; i < COUNT(names) * COUNT(screenings); i++) {
        const char *method = names[i / COUNT(screenings)];
        const double c = screenings[i % COUNT(screenings)];
        bench_ratio(time_method(method, c, false, values), time_method(method, c, true, values),
                    BENCH_NO_TARGET, "%s, c = %g", method, c);
    }
}

BENCH_TOPIC(fast) {
    static const double screenings[] = {0, 1e-6, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.1};
    double *values = lgf_allocate((size_t)LARGE * LARGE, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        bench_heading("lgf --fast at 1e-10 against a fill: 4096 x 4096, one thread", "lgf", "fill");
        for (size_t i = 0; i < COUNT(screenings); i++) {
            const timing table =
                kernel_job_time((kernel_job){values, screenings[i], LARGE, .tolerance = TOLERANCE});
            bench_ratio(table, bench_fill(values, (size_t)LARGE * LARGE, 1), BENCH_AT_MOST(2),
                        "c = %g", screenings[i]);
        }
        time_the_gain(values);
    }
    free(values);
}
