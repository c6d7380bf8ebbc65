/* The public calls for three dimensions: their checks, and the choice of kernel. */
#include "lib/heat/heat.h"
#include "lib/periodic.h"
#include "lib/status.h"

#include <inttypes.h>
#include <stdlib.h>

/* Points that one thread takes from the queue, and the fewest that repay a second thread. */
enum { POINT_SHARE = 32 };

typedef struct problem_3d {
    double c;
    double alpha;
    double alpha3;
    int64_t period;
    lgf_options options;
} problem_3d;

/* Checks the problem, and fills in its options. */
static lgf_status check(problem_3d *problem, const lgf_options *given) {
    const lgf_options *options = &problem->options;
    lgf_status status = lgf_read_options(given, &problem->options);
    if (status != LGF_OK) {
        return status;
    }
    if (lgf_check_c(problem->c) != LGF_OK || lgf_check_alpha("alpha", problem->alpha) != LGF_OK ||
        lgf_check_alpha("alpha3", problem->alpha3) != LGF_OK) {
        return LGF_INVALID;
    }
    if (problem->period < 0 || problem->period > LGF_INDEX_MAX) {
        return LGF_FAIL(LGF_INVALID, "the period is %" PRId64 "; it must be within [1, %d]",
                        problem->period, LGF_INDEX_MAX);
    }
    if (options->spectral && problem->period == 0) {
        return LGF_FAIL(LGF_INVALID, "the spectral option needs a period");
    }
    if (options->method != LGF_METHOD_HEAT || options->forced_size || options->difference) {
        return LGF_FAIL(LGF_UNSUPPORTED, "the 3D kernels take no method, forced size or "
                                         "difference; leave those options at 0");
    }
    return LGF_OK;
}

static lgf_status afford(const problem_3d *problem, const lgf_range *ranges, double repeats) {
    lgf_cost cost =
        problem->period ? lgf_periodic_cost(problem->period, ranges) : lgf_heat_cost(ranges);
    cost.seconds *= repeats;
    return lgf_check_cost(cost, "the 3D kernel",
                          problem->period ? "ask for fewer entries or a shorter period"
                                          : "ask for fewer entries");
}

static heat_kernel unbounded_kernel(const problem_3d *problem) {
    return (heat_kernel){.axes = 3,
                         .c_squared = problem->c * problem->c,
                         .alpha = {problem->alpha, 1, problem->alpha3},
                         .isa = problem->options.isa};
}

static lgf_status verdict(const problem_3d *problem, double worst_error) {
    const double tolerance = problem->options.tolerance;
    if (tolerance > 0 && worst_error > tolerance) {
        return LGF_FAIL(LGF_INACCURATE, "the tolerance %g was missed: the 3D kernel reached %.2g",
                        tolerance, worst_error);
    }
    return LGF_OK;
}

static lgf_status fill(const problem_3d *problem, const lgf_window *window, lgf_worst *worst) {
    if (problem->period) {
        return lgf_periodic_table(problem->c, problem->alpha, problem->alpha3, problem->period,
                                  &problem->options, window, worst);
    }
    heat_space space = {NULL, 0};
    lgf_status status = lgf_heat_reserve(&space, window->range, problem->options.threads);
    if (status == LGF_OK) {
        const heat_kernel kernel = unbounded_kernel(problem);
        lgf_heat_table(&kernel, window, &space, problem->options.threads, worst);
    }
    free(space.doubles);
    return status;
}

lgf_status lgf_table_3d(double c, double alpha, double alpha3, int64_t period, lgf_range n,
                        lgf_range m, lgf_range l, double *values, double *errors,
                        const ptrdiff_t *strides, const lgf_options *options) {
    problem_3d problem = {.c = c, .alpha = alpha, .alpha3 = alpha3, .period = period};
    lgf_window window;
    lgf_status status = check(&problem, options);
    if (status == LGF_OK) {
        status = lgf_window_make(&window, 3, (lgf_range[]){n, m, l}, values, errors, strides);
    }
    if (status != LGF_OK) {
        return status;
    }
    const lgf_window folded = lgf_window_fold(&window);
    lgf_worst worst = {0};
    status = afford(&problem, folded.range, 1);
    if (status == LGF_OK) {
        status = fill(&problem, &folded, &worst);
    }
    if (status != LGF_OK) {
        return status;
    }
    lgf_window_mirror(&window);
    return verdict(&problem, worst.error);
}

static lgf_status periodic_points(const problem_3d *problem, size_t count,
                                  const int64_t *const *indices, double *values, double *errors) {
    lgf_worst worst = {0};
    for (size_t i = 0; i < count; i++) {
        lgf_window window = {.axes = 3, .stride = {1, 1, 1}};
        window.values = values + i;
        window.errors = errors ? errors + i : NULL;
        for (int axis = 0; axis < 3; axis++) {
            window.range[axis] = (lgf_range){llabs(indices[axis][i]), llabs(indices[axis][i])};
        }
        lgf_status status = fill(problem, &window, &worst);
        if (status != LGF_OK) {
            return status;
        }
    }
    return verdict(problem, worst.error);
}

static lgf_status unbounded_points(const problem_3d *problem, size_t count,
                                   const int64_t *const *indices, double *values, double *errors) {
    const heat_kernel kernel = unbounded_kernel(problem);
    double worst = 0;
#pragma omp parallel for schedule(dynamic, POINT_SHARE)                                            \
    reduction(max                                                                                  \
              : worst) if (count > POINT_SHARE) num_threads(problem->options.threads)
    for (size_t i = 0; i < count; i++) {
        const int64_t index[] = {llabs(indices[0][i]), llabs(indices[1][i]), llabs(indices[2][i])};
        double error = 0;
        lgf_heat_value(&kernel, index, &values[i], &error);
        if (errors) {
            errors[i] = error;
        }
        worst = error > worst ? error : worst;
    }
    return verdict(problem, worst);
}

lgf_status lgf_points_3d(double c, double alpha, double alpha3, int64_t period, size_t count,
                         const int64_t *n, const int64_t *m, const int64_t *l, double *values,
                         double *errors, const lgf_options *options) {
    problem_3d problem = {.c = c, .alpha = alpha, .alpha3 = alpha3, .period = period};
    const int64_t *const indices[] = {n, m, l};
    lgf_status status = check(&problem, options);
    for (int axis = 0; axis < 3 && status == LGF_OK; axis++) {
        lgf_range extent;
        status = lgf_check_indices(lgf_axis_name(axis), count, indices[axis], &extent);
    }
    if (status == LGF_OK) {
        status = afford(&problem, (lgf_range[3]){{0, 0}}, (double)count);
    }
    if (status != LGF_OK) {
        return status;
    }
    if (count > 0 && !values) {
        return LGF_FAIL(LGF_INVALID, "the array for the values is NULL");
    }
    return period ? periodic_points(&problem, count, indices, values, errors)
                  : unbounded_points(&problem, count, indices, values, errors);
}
