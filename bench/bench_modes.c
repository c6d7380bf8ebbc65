/* The methods that sum a 3D kernel from the modes of its third axis, against the heat kernel. */
#include "support/kernel_job.h"

#include <stdlib.h>

#define TOLERANCE 1e-10

enum { SIDE_MAX = 128, DEPTH_MAX = 64 };

typedef struct modes_case {
    const char *method;
    double c;
    int64_t period; /* 0 for an open axis */
    int64_t side;
    int64_t depth;
    int order;
    bool imaginary; /* c^2 is i c^2 */
} modes_case;

static const modes_case cases[] = {
    {"fft", 0, 64, 128, 64, .order = 2},
    {"fft", 1, 64, 128, 64, .order = 2},
    {"fft", 0.01, 64, 128, 64, .order = 2},
    {"fft", 0.01, 4096, 32, 32, .order = 2},
    {"box", 1, 64, 128, 64, .order = 2},
    {"box", 0.1, 64, 128, 64, .order = 2},
    {"box", 1, 0, 48, 48, .order = 2},
    {"box", 0.1, 0, 48, 48, .order = 2},
    {"box", 1, 16, 32, 16, 8, .imaginary = true},
};

static timing time_method(const char *name, const modes_case *problem, double *values) {
    lgf_lattice lattice = LGF_LATTICE_INIT;
    lattice.axes = 3;
    lattice.alpha = BENCH_ALPHA;
    lattice.period = problem->period;
    lattice.is_complex = problem->imaginary;
    lattice.c = problem->imaginary ? 0 : problem->c;
    lattice.c_squared[1] = problem->imaginary ? problem->c * problem->c : 0;
    const lgf_options options = {sizeof options, .threads = 1, .tolerance = TOLERANCE, .fast = 1,
                                 .order = problem->order};
    const lgf_range side = {0, problem->side - 1};
    return bench_method(name, lattice, &options, (lgf_range[]){side, side, {0, problem->depth - 1}},
                        values);
}

BENCH_TOPIC(modes) {
    double *values = calloc((size_t)SIDE_MAX * SIDE_MAX * DEPTH_MAX, sizeof *values);
    if (bench_ok(values ? LGF_OK : LGF_NO_MEMORY)) {
        bench_heading("3D tables by modes, all with --fast at 1e-10", "modes", "heat");
        for (const modes_case *problem = cases; problem < cases + COUNT(cases); problem++) {
            bench_ratio(time_method(problem->method, problem, values),
                        time_method("heat", problem, values), BENCH_NO_TARGET,
                        "%s, %d^2 x %d, period %d, order %d, %s = %g%s", problem->method,
                        (int)problem->side, (int)problem->depth, (int)problem->period,
                        problem->order, problem->imaginary ? "c^2" : "c",
                        problem->imaginary ? problem->c * problem->c : problem->c,
                        problem->imaginary ? "i" : "");
        }
    }
    free(values);
}
