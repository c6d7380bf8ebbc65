/* The kernel at a list of points. They are evaluated one by one, or gathered from the table that
 * spans them, whichever the method expects to be quicker. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/plan/pointwise.h"

#include <math.h>
#include <stdlib.h>

/* A list's cost is estimated from this many points, if the method has no very costly ones. */
enum { COST_SAMPLES = 256 };

/* Sets and returns the ranges of the table whose one entry is point i. */
static const lgf_range *ranges_of(const lgf_point_list *points, size_t i, lgf_range *ranges) {
    for (int axis = 0; axis < points->axes; axis++) {
        ranges[axis] = (lgf_range){points->indices[axis][i], points->indices[axis][i]};
    }
    return ranges;
}

static lgf_cost cost_one_by_one(const lgf_plan *plan, const lgf_point_list *points) {
    lgf_cost total = {0, 0};
    lgf_range ranges[LGF_AXES_MAX];
    const size_t skip = plan->method->shortcut ? points->count / COST_SAMPLES + 1 : 1;
    for (size_t i = 0; i < points->count; i += skip) {
        const lgf_cost cost = lgf_plan_cost(plan, ranges_of(points, i, ranges));
        total.seconds += cost.seconds * (double)skip;
        total.bytes = cost.bytes > total.bytes ? cost.bytes : total.bytes;
    }
    return total;
}

/* Fills the table that spans the points, and copies them out of it. The table may miss the
 * tolerance at an entry that nobody asked for. So LGF_INACCURATE is dropped here, and plan->worst
 * is taken over the points alone. */
static lgf_status gather(lgf_plan *plan, const lgf_point_list *points) {
    const size_t entries = (size_t)lgf_entries(points->axes, points->extent);
    const size_t parts = (size_t)lgf_value_parts(&plan->problem);
    double *errors = lgf_allocate((1 + parts) * entries, sizeof *errors);
    if (!errors) {
        return LGF_NO_MEMORY;
    }
    double *values = errors + entries;
    const lgf_status status = lgf_plan_fill(plan, points->extent, values, errors, NULL);
    plan->worst = (lgf_worst){0};
    for (size_t i = 0; lgf_has_values(status) && i < points->count; i++) {
        int64_t at = 0;
        for (int axis = 0; axis < points->axes; axis++) {
            const lgf_range range = points->extent[axis];
            at = at * lgf_length(range) + llabs(points->indices[axis][i]) - range.first;
        }
        for (size_t part = 0; part < parts; part++) {
            points->values[i * parts + part] = values[at * parts + part];
        }
        lgf_point_note(points, i, errors[at], &plan->worst);
    }
    free(errors);
    return lgf_has_values(status) ? LGF_OK : status;
}

/* For a method that has only `table`. The caller judges the tolerance from plan->worst. */
static lgf_status single_entry_tables(lgf_plan *plan, const lgf_point_list *points) {
    lgf_worst worst = {0};
    lgf_range ranges[LGF_AXES_MAX];
    for (size_t i = 0; i < points->count; i++) {
        double *value = points->values + i * lgf_value_parts(&plan->problem);
        double error = NAN;
        const lgf_status status =
            lgf_plan_fill(plan, ranges_of(points, i, ranges), value, &error, NULL);
        if (!lgf_has_values(status)) {
            return status;
        }
        lgf_point_note(points, i, error, &worst);
    }
    plan->worst = worst;
    return LGF_OK;
}

static lgf_status evaluate(lgf_plan *plan, const lgf_point_list *points) {
    const lgf_cost cost = cost_one_by_one(plan, points);
    const double entries = lgf_entries(points->axes, points->extent);
    if (plan->method->table && points->count > 1 && entries <= LGF_GATHER_ENTRIES_MAX &&
        lgf_plan_cost(plan, points->extent).seconds + GATHER_ENTRY_SECONDS * entries <
            cost.seconds) {
        return gather(plan, points);
    }
    const lgf_status status = lgf_method_afford(plan->method, cost);
    if (status != LGF_OK) {
        return status;
    }
    return plan->method->point ? lgf_pointwise_list(plan, points, cost.seconds)
                               : single_entry_tables(plan, points);
}

lgf_status lgf_plan_evaluate(lgf_plan *plan, size_t count, const int64_t *const *indices,
                             double *values, double *errors) {
    if (!plan || !indices) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", plan ? "array of indices" : "plan");
    }
    lgf_point_list points = {.axes = plan->problem.axes, .count = count, .indices = indices};
    const lgf_status status = lgf_points_place(&points, values, errors);
    plan->worst = (lgf_worst){0};
    return status == LGF_OK ? lgf_plan_verdict(plan, evaluate(plan, &points)) : status;
}
