/* The heat kernel as a method, for any number of open axes. */
#include "lib/kernels/heat/heat.h"

#include "lib/base/underflow.h"
#include "lib/kernels/paper/bounds.h"

#include <stdlib.h>

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    const double at[LGF_AXES_MAX] = {(double)index[0], (double)index[1], (double)index[2]};
    const unsigned mode = lgf_underflow_flush();
    *value = LGF_SIMD_SELECT(lgf_heat_point, problem->options.isa)(problem, at);
    if (problem->options.difference && index[0] + index[1] + index[2] == 0) {
        *value = 0;
    }
    lgf_heat_errors(problem, 1, 1, value, error);
    lgf_underflow_restore(mode);
    return LGF_OK;
}

/* A difference needs the origin wherever its rule has no tail, which is never at c = 0. */
static void setup(lgf_problem *problem) {
    if (!problem->options.difference || problem->c == 0) {
        return;
    }
    if (problem->axes == 2) {
        /* One more mean squares the gap that is left. */
        const lgf_means means = lgf_origin_means(problem->c, lgf_alpha(problem), 1 + 1e-8);
        problem->origin = 2 / (means.arithmetic + means.geometric);
        return;
    }
    lgf_problem plain = *problem;
    plain.options.difference = 0;
    double error = 0;
    point(&plain, (int64_t[LGF_AXES_MAX]){0}, (double *)&problem->origin, &error);
}

const lgf_method_def lgf_heat_method = {.title = "the heat kernel",
                                        .advice = "ask for fewer entries",
                                        .meets = LGF_PLANE | LGF_UNSCREENED | LGF_THIRD_AXIS,
                                        .fallback = &lgf_periodic_method,
                                        .full_precision = true,
                                        .setup = setup,
                                        .cost = lgf_heat_cost,
                                        .prepare = lgf_heat_prepare,
                                        .release = free,
                                        .table = lgf_heat_table,
                                        .point = point};
