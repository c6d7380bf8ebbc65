/* The solver with walls and periodic axes, at higher orders, and on stacks. */
#include "support/solver_job.h"

#include <math.h>

enum { CUBE = 128, ROUND = 100, SMALL = 16, SQUARE = 1024, STACK = 64 };

static timing cube(const char *sides, int32_t order) {
    return solver_job_time((solver_job){sides, CUBE, .order = order}).solve;
}

/* For as many nodes as the cube has. */
static timing on_nodes(const char *sides, int64_t length) {
    const solver_job job = {sides, length, .centring = LGF_CENTRING_NODE};
    return solver_job_divided(solver_job_time(job).solve, pow((double)length / CUBE, 3));
}

static void report_mixes(timing base) {
    static const char *const mixes[] = {"pp -- --", "-- pp --", "-- -- ee", "oo -- --", "eo -- --",
                                        "pp pp --", "-- pp pp", "ee oo --", "pp eo pp", "eo oe eo"};
    static const char *const node_mixes[] = {"ee -- --", "-- -- oo", "oo oo oo", "eo oe eo"};
    static const char *const half_open[] = {"pp pp o-", "-- -- e-", "o- e- o-"};
    bench_heading("Solves at 128^3, kappa = 0 (- open, p periodic, e even, o odd)", "this solve",
                  "-- -- pp");
    for (size_t i = 0; i < sizeof mixes / sizeof *mixes; i++) {
        bench_ratio(cube(mixes[i], 2), base, BENCH_AT_MOST(1.3), "%s", mixes[i]);
    }
    for (size_t i = 0; i < sizeof node_mixes / sizeof *node_mixes; i++) {
        bench_ratio(on_nodes(node_mixes[i], CUBE + 1), base, BENCH_AT_MOST(1.3),
                    "%s on 129 nodes, for each node", node_mixes[i]);
    }
    bench_ratio(on_nodes("oo oo oo", CUBE), base, BENCH_AT_MOST(1.3),
                "oo oo oo on 128 nodes: 127 is prime");
    bench_ratio(on_nodes("oo oo oo", ROUND), base, BENCH_AT_MOST(1.3),
                "oo oo oo on 100 nodes, for each node");
    const timing small = solver_job_time((solver_job){"pp pp oo", .length = SMALL}).solve;
    bench_ratio(solver_job_divided(small, pow((double)SMALL / CUBE, 3)), base, BENCH_AT_MOST(1),
                "pp pp oo at 16^3, for each node");
    for (size_t i = 0; i < sizeof half_open / sizeof *half_open; i++) {
        bench_ratio(cube(half_open[i], 2), base, BENCH_NO_TARGET, "%s", half_open[i]);
    }
    bench_ratio(solver_job_time((solver_job){"-- -- pp", CUBE, .ghosts = 1}).solve, base,
                BENCH_NO_TARGET, "-- -- pp with a layer of ghosts");
    bench_ratio(solver_job_time((solver_job){"-- -- pp", CUBE, .imaginary = 1e-3}).solve, base,
                BENCH_NO_TARGET, "-- -- pp with kappa^2 = 0.001 i");
}

/* With a closed axis, order 2 has sweeps in place of the last axis's transforms. */
static void report_orders(timing base) {
    bench_heading("Order 8 at 128^3, kappa = 0", "order 8", "order 2");
    bench_ratio(cube("-- -- --", 8), cube("-- -- --", 2), BENCH_NO_TARGET,
                "-- -- --, padded against James");
    bench_ratio(cube("pp pp pp", 8), cube("pp pp pp", 2), BENCH_AT_MOST(1.5),
                "pp pp pp, against sweeps");
    bench_ratio(cube("pp pp --", 8), cube("pp pp --", 2), BENCH_NO_TARGET,
                "pp pp --, against sweeps");
    bench_ratio(cube("-- -- pp", 8), base, BENCH_NO_TARGET, "-- -- pp, against sweeps");
}

static void report_closed(void) {
    bench_heading("No open axis, against FFTW_MEASURE there and back", "solve", "FFTW");
    const timing fftw = solver_job_fftw(3, CUBE, false);
    bench_ratio(cube("pp pp pp", 2), fftw, BENCH_AT_MOST(1), "128^3 periodic");
    bench_ratio(cube("pp pp pp", 8), fftw, BENCH_AT_MOST(1), "128^3 periodic, order 8");
    bench_ratio(cube("ee ee ee", 2), solver_job_fftw(3, CUBE, true), BENCH_AT_MOST(1),
                "128^3 even, against cosine transforms");
    bench_ratio(solver_job_time((solver_job){"pp pp", .length = SQUARE}).solve,
                solver_job_fftw(2, SQUARE, false), BENCH_AT_MOST(1), "1024^2 periodic");
}

BENCH_TOPIC(sides) {
    const timing base = cube("-- -- pp", 2);
    report_mixes(base);
    report_orders(base);
    report_closed();
    bench_heading("A stack of 64 open fields of 128^2", "one thread", "two");
    bench_ratio(solver_job_time((solver_job){"-- --", CUBE, .sources = STACK}).solve,
                solver_job_time((solver_job){"-- --", CUBE, .sources = STACK, .threads = 2}).solve,
                BENCH_AT_LEAST(1.8), "kappa = 0");
}
