/* Scattered points in three dimensions: one by one, or out of the table around them. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/kernel_3d.h"

#include <stdlib.h>

/* Points that one thread takes from the queue, and the fewest that repay a second thread. */
enum { POINT_SHARE = 32 };

typedef struct point_list {
    size_t count;
    const int64_t *index[LGF_AXES_MAX];
    lgf_range extent[LGF_AXES_MAX]; /* of the absolute values */
    double *values;
    double *errors; /* never NULL */
} point_list;

static lgf_status gather(const problem_3d *problem, const point_list *points, size_t entries) {
    double *table = lgf_allocate(2 * entries, sizeof *table);
    if (!table) {
        return LGF_NO_MEMORY;
    }
    lgf_window window;
    lgf_status status = lgf_window_make(&window, 3, points->extent, table, table + entries, NULL);
    if (status == LGF_OK) {
        status = lgf_3d_fill(problem, &window, &(lgf_worst){0});
    }
    for (size_t i = 0; status == LGF_OK && i < points->count; i++) {
        ptrdiff_t at = 0;
        for (int axis = 0; axis < 3; axis++) {
            at += (llabs(points->index[axis][i]) - window.range[axis].first) * window.stride[axis];
        }
        points->values[i] = window.values[at];
        points->errors[i] = window.errors[at];
    }
    free(table);
    return status;
}

static lgf_status periodic_one_by_one(const problem_3d *problem, const point_list *points) {
    lgf_status status = LGF_OK;
    for (size_t i = 0; status == LGF_OK && i < points->count; i++) {
        lgf_window window = {.axes = 3,
                             .stride = {1, 1, 1},
                             .values = points->values + i,
                             .errors = points->errors + i};
        for (int axis = 0; axis < 3; axis++) {
            window.range[axis].first = window.range[axis].last = llabs(points->index[axis][i]);
        }
        status = lgf_3d_fill(problem, &window, &(lgf_worst){0});
    }
    return status;
}

static lgf_status unbounded_one_by_one(const problem_3d *problem, const point_list *points) {
    const heat_kernel kernel = lgf_3d_unbounded(problem);
#pragma omp parallel for schedule(dynamic, POINT_SHARE) if (points->count > POINT_SHARE)           \
    num_threads(problem->options.threads)
    for (size_t i = 0; i < points->count; i++) {
        const int64_t index[] = {llabs(points->index[0][i]), llabs(points->index[1][i]),
                                 llabs(points->index[2][i])};
        lgf_heat_value(&kernel, index, points->values + i, points->errors + i);
    }
    return LGF_OK;
}

static lgf_status evaluate(const problem_3d *problem, const point_list *points) {
    lgf_cost cost = lgf_3d_cost(problem->period, (lgf_range[LGF_AXES_MAX]){{0, 0}});
    cost.seconds *= (double)points->count;
    double entries = 1;
    for (int axis = 0; axis < 3; axis++) {
        entries *= (double)lgf_length(points->extent[axis]);
    }
    const lgf_cost table_cost = lgf_3d_cost(problem->period, points->extent);
    const bool gathers = entries <= LGF_GATHER_ENTRIES_MAX && table_cost.seconds < cost.seconds;
    const lgf_status status = lgf_3d_afford(problem, gathers ? table_cost : cost);
    if (status != LGF_OK) {
        return status;
    }
    if (gathers) {
        return gather(problem, points, (size_t)entries);
    }
    return problem->period ? periodic_one_by_one(problem, points)
                           : unbounded_one_by_one(problem, points);
}

static lgf_status verdict(const problem_3d *problem, const point_list *points) {
    size_t worst = 0;
    for (size_t i = 1; i < points->count; i++) {
        worst = points->errors[i] > points->errors[worst] ? i : worst;
    }
    const int64_t index[] = {points->index[0][worst], points->index[1][worst],
                             points->index[2][worst]};
    return lgf_3d_verdict(problem, points->errors[worst], index);
}

lgf_status lgf_points_3d(double c, double alpha, double alpha3, int64_t period, size_t count,
                         const int64_t *n, const int64_t *m, const int64_t *l, double *values,
                         double *errors, const lgf_options *options) {
    problem_3d problem = {.c = c, .alpha = alpha, .alpha3 = alpha3, .period = period};
    point_list points = {.count = count, .index = {n, m, l}};
    lgf_status status = lgf_3d_check(&problem, options);
    for (int axis = 0; axis < 3 && status == LGF_OK; axis++) {
        status =
            lgf_check_indices(lgf_axis_name(axis), count, points.index[axis], &points.extent[axis]);
    }
    if (status != LGF_OK || count == 0) {
        return status;
    }
    if (!values) {
        return LGF_FAIL(LGF_INVALID, "the array for the values is NULL");
    }
    points.values = values;
    points.errors = errors ? errors : lgf_allocate(count, sizeof *errors);
    status = points.errors ? evaluate(&problem, &points) : LGF_NO_MEMORY;
    if (status == LGF_OK) {
        status = verdict(&problem, &points);
    }
    if (!errors) {
        free(points.errors);
    }
    return status;
}
