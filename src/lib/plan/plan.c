/* Making a plan, and filling a table with it. */
#include "lib/plan/plan.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/plan/pointwise.h"

#include <stdlib.h>

static const lgf_method_def *const library_methods[] = {
    [LGF_METHOD_HEAT] = &lgf_heat_method,
    [LGF_METHOD_FFT] = &lgf_fft_method,
    [LGF_METHOD_TRAPEZOID] = &lgf_trapezoid_method,
    [LGF_METHOD_SERIES] = &lgf_series_method,
    [LGF_METHOD_ASYMPTOTIC] = &lgf_asymptotic_method,
    [LGF_METHOD_BOX] = &lgf_box_method,
    [LGF_METHOD_CONTINUUM] = &lgf_continuum_method,
};

lgf_status lgf_plan_make(lgf_plan **plan, const lgf_method_def *method,
                         const lgf_problem *problem) {
    const size_t number = (size_t)problem->options.method;
    *plan = NULL;
    if (!method && number >= sizeof library_methods / sizeof(void *)) {
        return LGF_FAIL(LGF_INVALID, "method is %d, which is no lgf_method", (int)number);
    }
    lgf_plan made = {.method = method ? method : library_methods[number], .problem = *problem};
    const lgf_status status = lgf_method_adopt(&made.method, &made.problem);
    if (status != LGF_OK) {
        return status;
    }
    made.truncation = lgf_truncation_of(&made.problem);
    *plan = lgf_allocate(1, sizeof made);
    if (!*plan) {
        return LGF_NO_MEMORY;
    }
    **plan = made;
    return LGF_OK;
}

void lgf_plan_destroy(lgf_plan *plan) {
    if (plan && plan->state) {
        plan->method->release(plan->state);
    }
    free(plan);
}

/* The part of a table that the method computes: LGF_AXES_MAX ranges, reflected to indices that are
 * not negative, and truncated. Returns false if the truncation leaves nothing. */
static bool method_ranges(const lgf_plan *plan, const lgf_range *ranges, lgf_range *kept) {
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        kept[axis] = axis < plan->problem.axes ? lgf_fold(ranges[axis]) : (lgf_range){0, 0};
    }
    return lgf_truncate(&plan->truncation, &plan->problem, kept);
}

lgf_cost lgf_plan_cost(const lgf_plan *plan, const lgf_range *ranges) {
    lgf_range kept[LGF_AXES_MAX];
    lgf_cost cost = {0, 0};
    if (method_ranges(plan, ranges, kept)) {
        cost = plan->method->cost(&plan->problem, kept);
    }
    if (plan->truncation.applies) {
        cost.seconds += CLEAR_ENTRY_SECONDS * lgf_entries(plan->problem.axes, ranges);
    }
    return cost;
}

lgf_status lgf_plan_check(const lgf_plan *plan, const lgf_range *ranges) {
    for (int axis = 0; axis < plan->problem.axes; axis++) {
        if (lgf_check_range(axis, ranges[axis]) != LGF_OK) {
            return LGF_INVALID;
        }
    }
    return lgf_method_afford(plan->method, lgf_plan_cost(plan, ranges));
}

lgf_status lgf_plan_reserve(lgf_plan *plan, const lgf_range *ranges) {
    const lgf_status status = lgf_plan_check(plan, ranges);
    lgf_range kept[LGF_AXES_MAX];
    if (status != LGF_OK || !plan->method->prepare || !method_ranges(plan, ranges, kept)) {
        return status;
    }
    return plan->method->prepare(&plan->problem, kept, &plan->state);
}

lgf_status lgf_plan_verdict(const lgf_plan *plan, lgf_status status) {
    return status == LGF_OK && plan->problem.promises_tolerance
               ? lgf_check_tolerance(&plan->problem, plan->worst, plan->method->title)
               : status;
}

/* Fills a window that has no negative index. */
static lgf_status fill_folded(lgf_plan *plan, const lgf_window *window) {
    const lgf_problem *problem = &plan->problem;
    lgf_window kept = *window;
    const bool has_work = lgf_truncate(&plan->truncation, problem, kept.range);
    if (plan->truncation.applies) {
        lgf_clear_truncated(problem, window, kept.range);
    }
    if (!has_work) {
        return LGF_OK;
    }
    return plan->method->table
               ? plan->method->table(problem, plan->state, &kept, &plan->worst)
               : lgf_pointwise_table(plan, &kept, plan->method->cost(problem, kept.range).seconds);
}

lgf_status lgf_plan_fill(lgf_plan *plan, const lgf_range *ranges, double *values, double *errors,
                         const ptrdiff_t *strides) {
    if (!plan || !ranges) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", plan ? "array of ranges" : "plan");
    }
    const lgf_problem *problem = &plan->problem;
    lgf_window window = {.axes = problem->axes, .parts = lgf_value_parts(problem)};
    lgf_status status = lgf_window_place(&window, ranges, values, errors, strides);
    status = status == LGF_OK ? lgf_plan_reserve(plan, ranges) : status;
    if (status != LGF_OK) {
        return status;
    }
    const lgf_window folded = lgf_window_fold(&window);
    plan->worst = (lgf_worst){0};
    status = fill_folded(plan, &folded);
    if (lgf_has_values(status)) {
        lgf_window_mirror(&window);
    }
    for (int axis = 0; axis < problem->axes; axis++) {
        plan->worst.index[axis] = lgf_unfold(ranges[axis], plan->worst.index[axis]);
    }
    return lgf_plan_verdict(plan, status);
}
