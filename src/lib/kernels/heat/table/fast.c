/* The heat kernel with the fast option, which spends only what an absolute tolerance needs. It
 * writes zeros where the kernel is under the tolerance, hands a tiny table to the trapezoid rule if
 * that is quicker, and otherwise lets each block work to a coarser share of its largest value. */
#include "lib/kernels/heat/table/fast.h"

#include "lib/kernels/heat/allowance.h"
#include "lib/kernels/heat/table/partition.h"
#include "lib/kernels/paper/bounds.h"

/* The part of a window that starts at its corner, and outside which the kernel is under the
 * tolerance. It may be empty. `reach` gets the index at which that happens on each open axis. */
static lgf_window live_part(const lgf_problem *problem, const lgf_window *window, double *reach) {
    lgf_window live = *window;
    const double decay = log(creal(problem->origin) / problem->options.tolerance);
    for (int i = 0; i < problem->axes - heat_is_periodic(problem); i++) {
        lgf_range *range = &live.range[i];
        const double rate = lgf_decay_rate(problem->c, problem->axis[i].coupling);
        reach[i] = rate > 0 ? floor(decay / rate) : INFINITY;
        range->last = (int64_t)fmax(fmin(reach[i], (double)range->last), (double)range->first - 1);
    }
    return live;
}

/* Clears the layers beyond the live part along each axis in turn. */
static void clear_rest(lgf_window rest, const lgf_window *live) {
    for (int i = 0; i < rest.axes && lgf_entries(rest.axes, rest.range) > 0; i++) {
        if (live->range[i].last < rest.range[i].last) {
            lgf_window beyond = rest;
            beyond.range[i].first = live->range[i].last + 1;
            lgf_window_set(&beyond, rest.values + lgf_length(live->range[i]) * rest.stride[i], 0);
        }
        rest.range[i] = live->range[i];
    }
}

/* Whether the trapezoid rule is quicker, and has filled the window within the tolerance. Its nodes
 * have to span the window and the reach, along either axis. */
static bool hand_over(const lgf_problem *problem, const lgf_window *window, const double *reach) {
    const double nodes =
        fmin(reach[0] + (double)window->range[0].last, reach[1] + (double)window->range[1].last);
    if (problem->axes != 2 ||
        nodes * (lgf_entries(2, window->range) + FAST_NODE_ENTRIES) > FAST_HAND_OVER_WORK) {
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
    double reach[LGF_AXES_MAX] = {0};
    lgf_window live = live_part(problem, window, reach);
    live.errors = NULL;
    clear_rest(*window, &live);
    if (lgf_entries(live.axes, live.range) > 0 && !hand_over(problem, &live, reach)) {
        lgf_heat_table(problem, state, &live, worst);
    }
    if (window->errors) {
        lgf_window_set(window, window->errors, fmax(worst->error, problem->options.tolerance));
    }
    return LGF_OK;
}
