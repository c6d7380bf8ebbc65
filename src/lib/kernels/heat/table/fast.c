/* The heat kernel with the fast option, which spends only what an absolute tolerance needs. Each
 * block is summed to the relative accuracy that suffices for its largest value, and a tiny table is
 * handed to the trapezoid rule if that is quicker. The plan has already cut off the part of the
 * table that is under the tolerance, as it does for every method. */
#include "lib/kernels/heat/table/fast.h"

#include "lib/kernels/heat/allowance.h"
#include "lib/kernels/heat/table/partition.h"
#include "lib/kernels/paper/bounds.h"

/* Whether the trapezoid rule is quicker, and has filled the window within the tolerance. Along one
 * of the axes its nodes have to span the window, and then the kernel's decay to the tolerance. */
static bool hand_over(const lgf_problem *problem, const lgf_window *window) {
    if (problem->axes != 2) {
        return false;
    }
    const double decay = log(creal(problem->origin) / problem->options.tolerance);
    double nodes = INFINITY;
    for (int i = 0; i < 2; i++) {
        const double reach = floor(decay / lgf_decay_rate(problem->c, problem->axis[i].coupling));
        nodes = fmin(nodes, reach + (double)window->range[i].last);
    }
    if (nodes * (lgf_entries(2, window->range) + FAST_NODE_ENTRIES) > FAST_HAND_OVER_WORK) {
        return false;
    }
    lgf_worst worst = {0};
    lgf_trapezoid_method.table(problem, NULL, window, &worst);
    return worst.error <= problem->options.tolerance;
}

lgf_status lgf_heat_fast_table(const lgf_problem *problem, void *state, const lgf_window *window,
                               lgf_worst *worst) {
    if (!heat_decays(problem) || lgf_entries(window->axes, window->range) == 1) {
        return lgf_heat_table(problem, state, window, worst);
    }
    lgf_window values_only = *window;
    values_only.errors = NULL;
    if (!hand_over(problem, &values_only)) {
        lgf_heat_table(problem, state, &values_only, worst);
    }
    if (window->errors) {
        lgf_window_set(window, window->errors, fmax(worst->error, problem->options.tolerance));
    }
    return LGF_OK;
}
