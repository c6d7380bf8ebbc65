#include "lib/kernel_3d.h"

#include "lib/base/status.h"
#include "lib/kernels/periodic/periodic.h"

#include <inttypes.h>
#include <stdlib.h>

lgf_status lgf_3d_check(problem_3d *problem, const lgf_options *given) {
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

lgf_cost lgf_3d_cost(int64_t period, const lgf_range *ranges) {
    return period ? lgf_periodic_cost(period, ranges) : lgf_heat_cost(ranges);
}

lgf_status lgf_3d_afford(const problem_3d *problem, lgf_cost cost) {
    return lgf_check_cost(cost, "the 3D kernel",
                          problem->period ? "ask for fewer entries or a shorter period"
                                          : "ask for fewer entries");
}

heat_kernel lgf_3d_unbounded(const problem_3d *problem) {
    return (heat_kernel){.axes = 3,
                         .c_squared = problem->c * problem->c,
                         .alpha = {problem->alpha, 1, problem->alpha3},
                         .isa = problem->options.isa};
}

lgf_status lgf_3d_verdict(const problem_3d *problem, double error, const int64_t *index) {
    return lgf_check_tolerance(problem->options.tolerance, error, "the 3D kernel", 3, index);
}

lgf_status lgf_3d_fill(const problem_3d *problem, const lgf_window *window, lgf_worst *worst) {
    if (problem->period) {
        return lgf_periodic_table(problem->c, problem->alpha, problem->alpha3, problem->period,
                                  &problem->options, window, worst);
    }
    heat_space space = {NULL, 0};
    lgf_status status = lgf_heat_reserve(&space, window->range, problem->options.threads);
    if (status == LGF_OK) {
        const heat_kernel kernel = lgf_3d_unbounded(problem);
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
    lgf_status status = lgf_3d_check(&problem, options);
    if (status == LGF_OK) {
        status = lgf_window_make(&window, 3, (lgf_range[]){n, m, l}, values, errors, strides);
    }
    if (status != LGF_OK) {
        return status;
    }
    const lgf_window folded = lgf_window_fold(&window);
    lgf_worst worst = {0};
    status = lgf_3d_afford(&problem, lgf_3d_cost(period, folded.range));
    if (status == LGF_OK) {
        status = lgf_3d_fill(&problem, &folded, &worst);
    }
    if (status != LGF_OK) {
        return status;
    }
    lgf_window_mirror(&window);
    /* No bound grows with |l|. */
    const int64_t index[] = {lgf_unfold(n, worst.n), lgf_unfold(m, worst.m),
                             lgf_unfold(l, folded.range[2].first)};
    return lgf_3d_verdict(&problem, worst.error, index);
}
