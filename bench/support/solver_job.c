#include "support/solver_job.h"

#include "harness/random.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 5 };

#define BUDGET 0.3

static const timing no_time = {NAN, NAN, NAN, 0};

typedef struct solver_run {
    lgf_grid grid;
    lgf_options options;
    size_t sources;
    lgf_solver *solver;
    double *f;
    double *u;
    double time;
    const lgf_face *faces;
    const ptrdiff_t *strides;
    lgf_status status;
} solver_run;

double *solver_job_array(size_t count) {
    random_state random = {1};
    double *array = fftw_alloc_real(count);
    for (size_t i = 0; array && i < count; i++) {
        array[i] = random_uniform(&random, -1, 1);
    }
    return array;
}

timing solver_job_divided(timing time, double times) {
    time.best /= times;
    time.median /= times;
    return time;
}

static void create(void *context) {
    solver_run *run = context;
    lgf_solver_destroy(run->solver);
    run->status = lgf_solver_create_on(&run->solver, &run->grid, &run->options);
}

/* On a closed grid a random f has a mean, which is reported and costs nothing more. */
static void solve(void *context) {
    solver_run *run = context;
    run->time *= 1 + 1e-12;
    const lgf_status status =
        run->time > 0 ? lgf_solver_diffuse(run->solver, run->time, run->sources, run->f,
                                           run->strides, run->u, run->strides)
                      : lgf_solver_apply_walls(run->solver, run->sources, run->f, run->strides,
                                               run->u, run->strides, run->faces);
    run->status = status == LGF_INACCURATE ? LGF_OK : status;
}

solver_times solver_job_time(solver_job job) {
    static const char letters[] = "-peo";
    solver_run run = {LGF_GRID_INIT, LGF_OPTIONS_INIT,
                      .sources = job.sources ? (size_t)job.sources : 1};
    run.options.threads = job.threads ? job.threads : 1;
    run.options.planning = job.planning;
    run.options.order = job.order;
    run.options.stencil = job.stencil;
    run.grid.axes = (int32_t)(strlen(job.sides) + 1) / 3;
    run.grid.is_complex = job.imaginary != 0;
    run.grid.centring = job.centring;
    run.grid.ghosts = job.ghosts;
    run.grid.screening_squared[0] = job.screening * job.screening;
    run.grid.screening_squared[1] = job.imaginary;
    size_t doubles = run.sources * (run.grid.is_complex ? 2 : 1);
    for (int axis = 0; axis < run.grid.axes; axis++) {
        run.grid.shape[axis] = job.length;
        doubles *= (size_t)job.length + 2 * (size_t)job.ghosts;
        for (int side = 0; side < 2; side++) {
            run.grid.boundary[axis][side] =
                (int32_t)(strchr(letters, job.sides[3 * axis + side]) - letters);
        }
    }
    solver_times times = {no_time, no_time, NAN};
    run.f = solver_job_array(doubles);
    run.u = solver_job_array(doubles);
    lgf_face faces[LGF_SIDES] = {0};
    for (int side = 0; side < 2 * run.grid.axes; side++) {
        faces[side] = (lgf_face){run.f, run.grid.axes - 1, .shape = {job.length, job.length}};
    }
    const ptrdiff_t strides[] = {(ptrdiff_t)pow((double)job.length, run.grid.axes), 1, job.length,
                                 job.length * job.length};
    run.time = job.time;
    run.faces = job.has_wall_values ? faces : NULL;
    run.strides = job.in_fortran_order ? strides : NULL;
    create(&run);
    if (bench_ok(run.status)) {
        times.create = timing_measure(create, &run, 2, BUDGET / 4);
        times.solve = timing_measure(solve, &run, SAMPLES, BUDGET);
        lgf_choices choices = LGF_CHOICES_INIT;
        if (bench_ok(run.status) && bench_ok(lgf_solver_explain(run.solver, &choices))) {
            times.bytes = (double)choices.bytes;
        }
    }
    lgf_solver_destroy(run.solver);
    fftw_free(run.f);
    fftw_free(run.u);
    return times;
}

solver_times solver_job_time_padded(solver_job job) {
    setenv("LGF_ROUTE", "padding", 1);
    const solver_times times = solver_job_time(job);
    unsetenv("LGF_ROUTE");
    return times;
}

static void execute_both(void *context) {
    const fftw_plan *plans = context;
    fftw_execute(plans[0]);
    fftw_execute(plans[1]);
}

/* The data are zeros, which the unnormalised transforms cannot drive to overflow. */
static timing time_fftw(int axes, int length, bool of_cosines, double *real, double *other) {
    const int lengths[] = {length, length, length};
    const fftw_r2r_kind there[] = {FFTW_REDFT10, FFTW_REDFT10, FFTW_REDFT10};
    const fftw_r2r_kind back[] = {FFTW_REDFT01, FFTW_REDFT01, FFTW_REDFT01};
    const unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
    fftw_plan plans[] = {
        of_cosines ? fftw_plan_r2r(axes, lengths, real, other, there, flags)
                   : fftw_plan_dft_r2c(axes, lengths, real, (fftw_complex *)other, flags),
        of_cosines ? fftw_plan_r2r(axes, lengths, other, real, back, flags)
                   : fftw_plan_dft_c2r(axes, lengths, (fftw_complex *)other, real, flags)};
    memset(real, 0, (size_t)(pow(length, axes - 1) * (length + 2)) * sizeof *real);
    const timing time = timing_measure(execute_both, plans, SAMPLES, BUDGET);
    fftw_destroy_plan(plans[0]);
    fftw_destroy_plan(plans[1]);
    return time;
}

timing solver_job_fftw(int axes, int length, bool of_cosines) {
    const size_t count = (size_t)(pow(length, axes - 1) * (length + 2));
    double *real = fftw_alloc_real(count);
    double *other = fftw_alloc_real(count);
    timing time = no_time;
    if (real && other) {
        const timing in_place = time_fftw(axes, length, of_cosines, real, real);
        const timing apart = time_fftw(axes, length, of_cosines, real, other);
        time = in_place.best < apart.best ? in_place : apart;
    } else {
        bench_fail("no memory for FFTW's arrays");
    }
    fftw_free(real);
    fftw_free(other);
    return time;
}
