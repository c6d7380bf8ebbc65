/* The solver against FFTW's own 2D transforms and SciPy's convolution, and the cost of its kernel.
 */
#include "lib/base/fftw.h"
#include "support/solver_job.h"

#include <math.h>

enum { SIZE = 1024, PADDED = 2 * SIZE, LARGE = 4 * SIZE, CUBE = 128, SAMPLES = 7 };

#define BUDGET 0.05
#define WEAK_SCREENING 0.01
#define STRONG_SCREENING 1.0

static solver_times square(double screening, int32_t threads, int32_t planning) {
    return solver_job_time(
        (solver_job){"-- --", SIZE, screening, .threads = threads, .planning = planning});
}

/* The largest grid of the paper's Figure 9, solved in place. */
static bool solve_figure_9(void *context) {
    (void)context;
    const int64_t shape[] = {1025, 1025, 128};
    const double spacing[] = {1.0 / 512, 1.0 / 128, M_PI / 64};
    double *field = solver_job_array((size_t)(shape[0] * shape[1] * shape[2]));
    lgf_solver *solver = NULL;
    lgf_status status = lgf_solver_create(&solver, LGF_DOMAIN_3D_PERIODIC, shape, spacing, 0, NULL);
    status = status == LGF_OK ? lgf_solver_solve(solver, field, field) : status;
    lgf_solver_destroy(solver);
    fftw_free(field);
    return status == LGF_OK;
}

/* All of the one transform's planning, with no wisdom from the runs before it. */
static void plan_transform(void *context) {
    double *space = context;
    const lgf_transform transform = {.kind = LGF_TRANSFORM_FORWARD,
                                     .axes = {{PADDED, 1, 1}},
                                     .in = space,
                                     .out = space + 2 * (size_t)PADDED};
    fftw_plan plan = NULL;
    fftw_cleanup();
    bench_ok(lgf_fftw_plan(&plan, &transform, LGF_PLANNING_QUICK));
    lgf_fftw_destroy(plan);
}

static void report_set_up(solver_times weak, solver_times strong) {
    bench_heading("The solver's set-up, with its quick planning", "set-up", "solve");
    bench_ratio(weak.create, weak.solve, BENCH_AT_MOST(3), "1024^2, kappa dy = 0.01");
    bench_ratio(strong.create, strong.solve, BENCH_AT_MOST(3), "1024^2, kappa dy = 1");
    static const struct {
        solver_job job;
        const char *label;
    } cubes[] = {
        {{"-- -- pp", .length = CUBE}, "128^3 periodic, kappa = 0"},
        {{"-- -- --", CUBE, .order = 8}, "128^3, order 8"},
        {{"-- -- o-", CUBE, .imaginary = 1e-4, .order = 8}, "128^3 half-open, order 8, complex"}};
    for (size_t i = 0; i < sizeof cubes / sizeof *cubes; i++) {
        const solver_times times = solver_job_time(cubes[i].job);
        bench_ratio(times.create, times.solve, BENCH_AT_MOST(3), "%s", cubes[i].label);
    }
    double *space = solver_job_array(4 * (size_t)PADDED);
    bench_ratio(timing_measure(plan_transform, space, SAMPLES, BUDGET), weak.solve,
                BENCH_AT_MOST(1), "FFTW's planning alone, from cold");
    fftw_free(space);
}

BENCH_TOPIC(solver) {
    const solver_times weak = square(WEAK_SCREENING, 1, LGF_PLANNING_QUICK);
    const solver_times strong = square(STRONG_SCREENING, 1, LGF_PLANNING_QUICK);
    bench_heading("A repeated solve at 1024^2, kappa dy = 0.01", "other", "solve");
    bench_ratio(solver_job_fftw(2, PADDED, false), weak.solve, BENCH_AT_LEAST(1),
                "FFTW_MEASURE, there and back at 2048^2");
    bench_ratio(bench_python("solver_scipy.py", "%g %d", WEAK_SCREENING, SIZE), weak.solve,
                BENCH_AT_LEAST(10), "scipy.signal.fftconvolve");
    bench_heading("Other solves at 1024^2", "that solve", "this one");
    bench_ratio(weak.solve, strong.solve, BENCH_AT_LEAST(2.5), "kappa dy = 1");
    bench_ratio(weak.solve, square(WEAK_SCREENING, 1, LGF_PLANNING_MEASURE).solve, BENCH_NO_TARGET,
                "measured planning");
    bench_ratio(weak.solve, square(WEAK_SCREENING, 2, LGF_PLANNING_QUICK).solve, BENCH_NO_TARGET,
                "two threads");
    const solver_times none = square(0, 1, LGF_PLANNING_QUICK);
    const timing large = solver_job_time((solver_job){"-- --", .length = LARGE}).solve;
    bench_heading("A node of a large solve, kappa = 0", "4096^2 / 16", "1024^2");
    bench_ratio(solver_job_divided(large, pow((double)LARGE / SIZE, 2)), none.solve,
                BENCH_AT_MOST(1.5), "4096^2");
    report_set_up(weak, strong);
    bench_heading("The solver's memory", "", "");
    bench_figure(bench_peak_memory(solve_figure_9, NULL) / (1 << 30), " GiB", BENCH_AT_MOST(4),
                 "1025 x 1025 x 128 periodic, with f");
}
