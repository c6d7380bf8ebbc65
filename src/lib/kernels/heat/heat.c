/* The heat kernel in two dimensions, as a method. */
#include "lib/kernels/heat/heat.h"

#include "lib/base/memory.h"
#include "lib/kernels/paper/bounds.h"

#include <stdlib.h>

/* B(0,0) for c > 0. One more mean squares the gap that is left. */
static double origin_value(double c, double alpha) {
    const lgf_means means = lgf_origin_means(c, alpha, 1 + 1e-8);
    return 2 / (means.arithmetic + means.geometric);
}

static heat_kernel kernel_of(const lgf_problem *problem) {
    const bool difference = problem->options.difference != 0;
    return (heat_kernel){
        .axes = 2,
        .c_squared = problem->c * problem->c,
        .alpha = {problem->alpha, 1},
        .difference = difference,
        .origin = difference && problem->c > 0 ? origin_value(problem->c, problem->alpha) : 0,
        .isa = problem->options.isa};
}

static lgf_cost cost(const lgf_problem *problem, lgf_range n, lgf_range m) {
    (void)problem;
    return lgf_heat_cost((lgf_range[LGF_AXES_MAX]){n, m});
}

static lgf_status prepare(const lgf_problem *problem, lgf_range n, lgf_range m, void **state) {
    if (!*state) {
        heat_space *space = lgf_allocate(1, sizeof *space);
        if (!space) {
            return LGF_NO_MEMORY;
        }
        *space = (heat_space){NULL, 0};
        *state = space;
    }
    return lgf_heat_reserve(*state, (lgf_range[LGF_AXES_MAX]){n, m}, problem->options.threads);
}

static void release(void *state) {
    free(((heat_space *)state)->doubles);
    free(state);
}

static lgf_status table(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst) {
    const heat_kernel kernel = kernel_of(problem);
    lgf_heat_table(&kernel, window, state, problem->options.threads, worst);
    return LGF_OK;
}

static lgf_status point(const lgf_problem *problem, int64_t n, int64_t m, double *value,
                        double *error) {
    const heat_kernel kernel = kernel_of(problem);
    lgf_heat_value(&kernel, (int64_t[LGF_AXES_MAX]){n, m}, value, error);
    return LGF_OK;
}

const lgf_method_def lgf_heat_method = {.title = "the heat kernel",
                                        .full_precision = true,
                                        .difference = true,
                                        .cost = cost,
                                        .prepare = prepare,
                                        .release = release,
                                        .table = table,
                                        .point = point};
