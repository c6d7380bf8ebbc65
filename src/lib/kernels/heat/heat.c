/* The heat-kernel method, which takes every problem. The Green's function is the integral over time
 * of the lattice's heat kernel (Koster and Slater, Phys. Rev. 96, 1954), and that is a product of
 * one factor for each axis. So a quadrature rule in time turns a table into a matrix product.
 *
 * This file is the method's entry. It calls table/ for windows, point.c for single values and far/
 * for distant points. Those call rules/ for the quadrature, and factors/ for the integrand. */
#include "lib/base/vector/underflow.h"
#include "lib/kernels/heat/error_bounds.h"
#include "lib/kernels/heat/factors/factors.h"
#include "lib/kernels/heat/far/far_field.h"
#include "lib/kernels/heat/point.h"
#include "lib/kernels/heat/table/fast.h"
#include "lib/kernels/heat/table/partition.h"
#include "lib/kernels/paper/bounds.h"

#include <stdlib.h>
#include <string.h>

static lgf_status point(const lgf_problem *problem, const int64_t *index, double *value,
                        double *error) {
    const double at[LGF_AXES_MAX] = {(double)index[0], (double)index[1], (double)index[2]};
    double complex sum = lgf_heat_sum(problem, at);
    memcpy(value, &sum, sizeof *value * lgf_value_parts(problem));
    if (heat_is_periodic(problem) && heat_has_relative_errors(problem) && index[2] != 0) {
        sum = lgf_heat_sum(problem, (double[LGF_AXES_MAX]){at[0], at[1]});
    }
    lgf_heat_errors(problem, 1, 1, (const double *)&sum, error);
    return LGF_OK;
}

/* Takes the points of a batch that the far-field expansion serves. */
static void shortcut(const lgf_problem *problem, lgf_batch *batch) {
    if (!heat_is_positive(problem)) {
        return;
    }
    double at[LGF_AXES_MAX][LGF_BATCH_MAX];
    const int padded = (int)heat_line_length(batch->count);
    for (int axis = 0; axis < problem->axes; axis++) {
        for (int i = 0; i < padded; i++) {
            at[axis][i] = (double)batch->index[i < batch->count ? i : batch->count - 1][axis];
        }
    }
    memset(batch->values, 0, sizeof *batch->values * (size_t)padded);
    const unsigned mode = lgf_underflow_flush();
    LGF_SIMD_SELECT(lgf_far_field, problem->options.isa)
    (problem, batch->count, (const double *[]){at[0], at[1], at[2]}, batch->values, batch->done);
    lgf_heat_errors(problem, batch->count, 1, batch->values, batch->errors);
    lgf_underflow_restore(mode);
}

static lgf_status table(const lgf_problem *problem, void *state, const lgf_window *window,
                        lgf_worst *worst) {
    return (problem->options.fast ? lgf_heat_fast_table : lgf_heat_table)(problem, state, window,
                                                                          worst);
}

/* Sets problem->origin where it is needed: as the scale of absolute errors and of the fast option,
 * and as what a difference subtracts. In the plane at c = 0 it is infinite, and stays unset. */
static void setup(lgf_problem *problem) {
    if ((heat_has_relative_errors(problem) && !problem->options.fast) ||
        (problem->axes == 2 && problem->c == 0)) {
        return;
    }
    if (problem->axes == 2 && heat_is_positive(problem)) {
        /* The means agree to 1e-8, so the next arithmetic mean is their limit to 1e-16. */
        const lgf_means means = lgf_origin_means(problem->c, lgf_alpha(problem), 1 + 1e-8);
        problem->origin = 2 / (means.arithmetic + means.geometric);
        return;
    }
    lgf_problem plain = *problem;
    plain.options.difference = plain.options.fast = 0;
    problem->origin = lgf_heat_sum(&plain, (double[LGF_AXES_MAX]){0});
}

const lgf_method_def lgf_heat_method = {
    .title = "the heat kernel",
    .advice = "ask for fewer entries",
    .meets = LGF_PLANE | LGF_UNSCREENED | LGF_THIRD_AXIS | LGF_PERIOD | LGF_HIGH_ORDER |
             LGF_SPECTRAL_STENCIL | LGF_MEHRSTELLEN | LGF_COMPLEX,

    .full_precision = true,
    .setup = setup,
    .cost = lgf_heat_cost,
    .prepare = lgf_heat_prepare,
    .release = free,
    .table = table,
    .point = point,
    .shortcut = shortcut};
