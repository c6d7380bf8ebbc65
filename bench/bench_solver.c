/* The solver against FFTW's own 2D transforms and SciPy's convolution, and the cost of its kernel.
 */
#include "harness/random.h"
#include "lib/base/fftw.h"
#include "support/bench.h"

#include <string.h>

enum { SIZE = 1024, PADDED = 2 * SIZE, SAMPLES = 7 };

#define BUDGET 0.5
#define WEAK_SCREENING 0.01
#define STRONG_SCREENING 1.0

typedef struct solve_case {
    lgf_domain domain;
    int64_t shape[3];
    double spacing[3];
    double screening;
    int32_t threads;
    int32_t planning;
    lgf_solver *solver;
    double *f;
    double *u;
    lgf_status status;
} solve_case;

typedef struct solve_times {
    timing create;
    timing solve;
} solve_times;

static size_t count_nodes(const solve_case *problem) {
    return (size_t)(problem->shape[0] * problem->shape[1] * problem->shape[2]);
}

static double *random_array(size_t count) {
    random_state random = {1};
    double *array = fftw_alloc_real(count);
    for (size_t i = 0; array && i < count; i++) {
        array[i] = random_uniform(&random, -1, 1);
    }
    return array;
}

static void create(void *context) {
    solve_case *problem = context;
    lgf_options options = LGF_OPTIONS_INIT;
    options.threads = problem->threads;
    options.planning = problem->planning;
    lgf_solver_destroy(problem->solver);
    problem->status = lgf_solver_create(&problem->solver, problem->domain, problem->shape,
                                        problem->spacing, problem->screening, &options);
}

static void solve(void *context) {
    solve_case *problem = context;
    problem->status = lgf_solver_solve(problem->solver, problem->f, problem->u);
}

static solve_times time_solver(solve_case problem) {
    solve_times times = {{NAN, NAN, NAN, 0}, {NAN, NAN, NAN, 0}};
    problem.f = random_array(count_nodes(&problem));
    problem.u = random_array(count_nodes(&problem));
    create(&problem);
    if (bench_ok(problem.status)) {
        times.create = timing_measure(create, &problem, SAMPLES, BUDGET / 2);
        times.solve = timing_measure(solve, &problem, SAMPLES, BUDGET);
        bench_ok(problem.status);
    }
    lgf_solver_destroy(problem.solver);
    fftw_free(problem.f);
    fftw_free(problem.u);
    return times;
}

static solve_case square(double screening, int32_t threads, int32_t planning) {
    return (solve_case){LGF_DOMAIN_2D, {SIZE, SIZE, 1},    {1, 1, 1},
                        screening,     .threads = threads, .planning = planning};
}

static void execute_both(void *context) {
    const fftw_plan *plans = context;
    fftw_execute(plans[0]);
    fftw_execute(plans[1]);
}

/* The data are zeros, which the unnormalised transforms cannot drive to overflow. */
static timing time_fftw(bool in_place) {
    const size_t count = (size_t)PADDED * (PADDED + 2);
    double *real = fftw_alloc_real(count);
    fftw_complex *spectrum = in_place ? (fftw_complex *)real : fftw_alloc_complex(count / 2);
    timing time = {NAN, NAN, NAN, 0};
    if (real && spectrum) {
        const unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
        fftw_plan plans[] = {fftw_plan_dft_r2c_2d(PADDED, PADDED, real, spectrum, flags),
                             fftw_plan_dft_c2r_2d(PADDED, PADDED, spectrum, real, flags)};
        memset(real, 0, count * sizeof *real);
        time = timing_measure(execute_both, plans, SAMPLES, BUDGET);
        fftw_destroy_plan(plans[0]);
        fftw_destroy_plan(plans[1]);
    } else {
        bench_fail("no memory for FFTW's arrays");
    }
    fftw_free(in_place ? NULL : spectrum);
    fftw_free(real);
    return time;
}

static timing time_quicker_fftw(void) {
    const timing in_place = time_fftw(true);
    const timing apart = time_fftw(false);
    return in_place.best < apart.best ? in_place : apart;
}

/* The largest grid of the paper's Figure 9, solved in place. */
static bool solve_figure_9(void *context) {
    (void)context;
    solve_case problem = {
        LGF_DOMAIN_3D_PERIODIC, {1025, 1025, 128}, {1.0 / 512, 1.0 / 128, M_PI / 64}, .threads = 0};
    problem.f = problem.u = random_array(count_nodes(&problem));
    create(&problem);
    if (problem.status == LGF_OK) {
        solve(&problem);
    }
    lgf_solver_destroy(problem.solver);
    fftw_free(problem.f);
    return problem.status == LGF_OK;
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

static void report_set_up(solve_times weak, solve_times strong) {
    bench_heading("The solver's set-up, with its quick planning", "set-up", "solve");
    bench_ratio(weak.create, weak.solve, BENCH_AT_MOST(3), "1024^2, kappa dy = 0.01");
    bench_ratio(strong.create, strong.solve, BENCH_AT_MOST(3), "1024^2, kappa dy = 1");
    solve_case problem = square(0, 1, LGF_PLANNING_QUICK);
    solve_times times = time_solver(problem);
    bench_ratio(times.create, times.solve, BENCH_AT_MOST(3), "1024^2, kappa = 0");
    problem.shape[0] = problem.shape[1] = problem.shape[2] = 128;
    problem.domain = LGF_DOMAIN_3D;
    times = time_solver(problem);
    bench_ratio(times.create, times.solve, BENCH_AT_MOST(3), "128^3, kappa = 0");
    problem.domain = LGF_DOMAIN_3D_PERIODIC;
    times = time_solver(problem);
    bench_ratio(times.create, times.solve, BENCH_AT_MOST(3), "128^3 periodic, kappa = 0");
    double *space = random_array(4 * (size_t)PADDED);
    bench_ratio(timing_measure(plan_transform, space, SAMPLES, BUDGET / 10), weak.solve,
                BENCH_AT_MOST(1), "FFTW's planning alone, from cold");
    fftw_free(space);
}

BENCH_TOPIC(solver) {
    const solve_times weak = time_solver(square(WEAK_SCREENING, 1, LGF_PLANNING_QUICK));
    const solve_times strong = time_solver(square(STRONG_SCREENING, 1, LGF_PLANNING_QUICK));
    bench_heading("A repeated solve at 1024^2, kappa dy = 0.01", "other", "solve");
    bench_ratio(time_quicker_fftw(), weak.solve, BENCH_AT_LEAST(1),
                "FFTW_MEASURE, there and back at 2048^2");
    bench_ratio(bench_python("solver_scipy.py", "%g %d", WEAK_SCREENING, SIZE), weak.solve,
                BENCH_AT_LEAST(10), "scipy.signal.fftconvolve");
    bench_heading("Other solves at 1024^2", "that solve", "this one");
    bench_ratio(weak.solve, strong.solve, BENCH_AT_LEAST(2.5), "kappa dy = 1");
    bench_ratio(weak.solve, time_solver(square(WEAK_SCREENING, 1, LGF_PLANNING_MEASURE)).solve,
                BENCH_NO_TARGET, "measured planning");
    bench_ratio(weak.solve, time_solver(square(WEAK_SCREENING, 2, LGF_PLANNING_QUICK)).solve,
                BENCH_NO_TARGET, "two threads");
    report_set_up(weak, strong);
    bench_heading("The solver's memory", "", "");
    bench_figure(bench_peak_memory(solve_figure_9, NULL) / (1 << 30), " GiB", BENCH_AT_MOST(4),
                 "1025 x 1025 x 128 periodic, with f");
}
