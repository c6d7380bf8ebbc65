/* The screened Poisson operator, whose multiplier is 1 / (c^2 + the stencil's symbol), and whose
 * kernel is the lattice Green's function. */
#include "lib/plan/plan.h"
#include "lib/solver/operators/poisson_line.h"
#include "lib/solver/operators/seam.h"
#include "lib/solver/operators/sweep.h"

/* A typical symbol of a rough f, as a fraction of the largest. */
#define TYPICAL_SYMBOL 0.7

static void multiplier(const lgf_operator *op, const lgf_stage *stage, double complex c_squared,
                       double *real, double *imaginary) {
    (void)op;
    lgf_poisson_multiplier(stage, c_squared, real, imaginary);
}

static double reach(const lgf_operator *op, const lgf_axis *axis, double complex c_squared) {
    (void)op;
    return lgf_poisson_reach(axis, c_squared);
}

static int stencil_radius(const lgf_problem *kernel) {
    return kernel->axis[0].stencil.order / 2;
}

static lgf_status tabulate(const lgf_kernel_table *table, int threads) {
    const lgf_view *view = &table->view;
    if (lgf_box_entries(&view->box) == 0) {
        return LGF_OK;
    }
    const ptrdiff_t strides[] = {1, view->stride[1] / view->parts, view->stride[2] / view->parts};
    lgf_problem kernel = *table->kernel;
    kernel.options.threads = threads;
    /* Without screening, only G - G(0) is finite in two axes. */
    kernel.options.difference = kernel.axes == 2 && kernel.c == 0;
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_make(&plan, &lgf_heat_method, &kernel);
    if (status == LGF_OK) {
        status = lgf_plan_fill(plan, view->box.range, view->start, NULL, strides);
    }
    lgf_plan_destroy(plan);
    return status;
}

/* With the spectral stencil, the kernel's transform has more rounding than this would save. */
static double local_part(const lgf_problem *problem) {
    if (lgf_is_spectral(problem->axis[0].stencil)) {
        return 0;
    }
    double complex symbol = problem->c_squared;
    for (int i = 0; i < problem->axes; i++) {
        symbol +=
            TYPICAL_SYMBOL * problem->axis[i].coupling * lgf_symbol(problem->axis[i].stencil, 1, 2);
    }
    return creal(1 / symbol);
}

static const lgf_tabulation tabulation = {.margin = stencil_radius,
                                          .fill = tabulate,
                                          .prepare_axis = lgf_seam_form,
                                          .refine = lgf_seam_refine};

const lgf_operator lgf_poisson_operator = {.multiplier = multiplier,
                                           .reach = reach,
                                           .least_gap = lgf_poisson_least_gap,
                                           .tabulation = &tabulation,
                                           .sweep_applies = lgf_sweep_applies,
                                           .sweep = lgf_sweep,
                                           .local_part = local_part,
                                           .inverts_stencil = true};
