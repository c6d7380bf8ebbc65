/* Scattered points: one by one, or out of the table around them where that is quicker. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/plan/plan.h"
#include "lib/plan/pointwise.h"

#include <math.h>
#include <stdlib.h>

typedef struct point_list {
    size_t count;
    const int64_t *n;
    const int64_t *m;
    double *values;
    double *errors;
} point_list;

static lgf_range only(int64_t index) {
    return (lgf_range){index, index};
}

static lgf_cost cost_one_by_one(const lgf_plan *plan, const point_list *points) {
    lgf_cost total = {0, 0};
    for (size_t i = 0; i < points->count; i++) {
        lgf_cost cost = lgf_plan_cost(plan, only(points->n[i]), only(points->m[i]));
        total.seconds += cost.seconds;
        total.bytes = cost.bytes > total.bytes ? cost.bytes : total.bytes;
    }
    return total;
}

static void deliver(lgf_worst *worst, const point_list *points, size_t i, double value,
                    double error) {
    points->values[i] = value;
    if (points->errors) {
        points->errors[i] = error;
    }
    lgf_worst_note(worst, error, points->n[i], points->m[i]);
}

/* A method's `table` fails only outright, so LGF_INACCURATE is the plan's verdict on entries that
 * may not be wanted. The two functions below leave the verdict to their caller. */

static lgf_status gather(lgf_plan *plan, const point_list *points, lgf_range n, lgf_range m) {
    const size_t entries = (size_t)(lgf_length(n) * lgf_length(m));
    double *table = lgf_allocate(2 * entries, sizeof *table);
    if (!table) {
        return LGF_NO_MEMORY;
    }
    lgf_status status = lgf_plan_table(plan, n, m, table, table + entries, NULL);
    if (lgf_has_values(status)) {
        status = LGF_OK;
        plan->worst = (lgf_worst){0};
        for (size_t i = 0; i < points->count; i++) {
            size_t at = (size_t)((llabs(points->n[i]) - n.first) * lgf_length(m) +
                                 llabs(points->m[i]) - m.first);
            deliver(&plan->worst, points, i, table[at], table[entries + at]);
        }
    }
    free(table);
    return status;
}

static lgf_status single_entry_tables(lgf_plan *plan, const point_list *points) {
    lgf_worst worst = {0};
    for (size_t i = 0; i < points->count; i++) {
        double value = NAN;
        double error = NAN;
        lgf_status status =
            lgf_plan_table(plan, only(points->n[i]), only(points->m[i]), &value, &error, NULL);
        if (!lgf_has_values(status)) {
            return status;
        }
        deliver(&worst, points, i, value, error);
    }
    plan->worst = worst;
    return LGF_OK;
}

static lgf_status evaluate(lgf_plan *plan, const point_list *points, lgf_range n, lgf_range m) {
    const lgf_cost cost = cost_one_by_one(plan, points);
    if (plan->method->table && points->count > 1 &&
        (double)lgf_length(n) * (double)lgf_length(m) <= LGF_GATHER_ENTRIES_MAX &&
        lgf_plan_cost(plan, n, m).seconds < cost.seconds) {
        return gather(plan, points, n, m);
    }
    lgf_status status = lgf_plan_afford(plan, cost);
    if (status != LGF_OK) {
        return status;
    }
    return plan->method->point ? lgf_pointwise_list(plan, points->count, points->n, points->m,
                                                    points->values, points->errors, cost.seconds)
                               : single_entry_tables(plan, points);
}

lgf_status lgf_plan_points(lgf_plan *plan, size_t count, const int64_t *n, const int64_t *m,
                           double *values, double *errors) {
    if (!plan || (count > 0 && !values)) {
        return LGF_FAIL(LGF_INVALID, "the %s is NULL", plan ? "array for the values" : "plan");
    }
    lgf_range n_extent;
    lgf_range m_extent;
    if (lgf_check_indices("n", count, n, &n_extent) != LGF_OK ||
        lgf_check_indices("m", count, m, &m_extent) != LGF_OK) {
        return LGF_INVALID;
    }
    point_list points = {.count = count, .n = n, .m = m};
    points.values = values;
    points.errors = errors;
    plan->worst = (lgf_worst){0};
    return lgf_plan_verdict(plan, evaluate(plan, &points, n_extent, m_extent));
}

lgf_status lgf_points(double c, double alpha, size_t count, const int64_t *n, const int64_t *m,
                      double *values, double *errors, const lgf_options *options) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create(&plan, c, alpha, options);
    if (status == LGF_OK) {
        status = lgf_plan_points(plan, count, n, m, values, errors);
    }
    lgf_plan_destroy(plan);
    return status;
}

lgf_status lgf_value(double c, double alpha, int64_t n, int64_t m, double *value) {
    return lgf_points(c, alpha, 1, &n, &m, value, NULL, NULL);
}
