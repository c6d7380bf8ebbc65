#include "lib/plan/pointwise.h"

#include "lib/base/status.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The entries of a window, or else the points of a list. */
typedef struct point_job {
    const lgf_window *window;
    const lgf_point_list *points;
    int64_t count;
    double *values;
    double *errors;
} point_job;

typedef struct point_outcome {
    lgf_worst worst;
    lgf_status status;
    int64_t position; /* in the job, of the point with that status */
    char message[LGF_MESSAGE_SIZE];
} point_outcome;

static bool outranks(lgf_status status, int64_t position, const point_outcome *other) {
    return status > other->status ||
           (status != LGF_OK && status == other->status && position < other->position);
}

/* Finds the indices of a position, and returns where its value goes. */
static ptrdiff_t locate(const point_job *job, int axes, int64_t position, int64_t *index) {
    const lgf_window *window = job->window;
    ptrdiff_t offset = 0;
    for (int axis = axes - 1; axis >= 0; axis--) {
        if (window) {
            const int64_t steps = position % lgf_length(window->range[axis]);
            position /= lgf_length(window->range[axis]);
            index[axis] = window->range[axis].first + steps;
            offset += steps * window->stride[axis];
        } else {
            index[axis] = job->points->indices[axis][position];
        }
    }
    return window ? offset : position;
}

static void evaluate(const lgf_plan *plan, const point_job *job, int64_t position,
                     point_outcome *outcome) {
    const lgf_problem *problem = &plan->problem;
    lgf_worst point = {.error = NAN};
    const ptrdiff_t offset = locate(job, problem->axes, position, point.index);
    const int64_t folded[] = {llabs(point.index[0]), llabs(point.index[1]), llabs(point.index[2])};
    const lgf_status status = plan->method->point(
        problem, folded, job->values + offset * lgf_value_parts(problem), &point.error);
    if (job->errors) {
        job->errors[offset] = point.error;
    }
    lgf_worst_note(&outcome->worst, point);
    if (outranks(status, position, outcome)) {
        outcome->status = status;
        outcome->position = position;
        snprintf(outcome->message, sizeof outcome->message, "at %s: %.400s",
                 lgf_name_place(problem->axes, point.index).text, lgf_last_error());
    }
}

static lgf_status run(lgf_plan *plan, const point_job *job, double seconds) {
    const double shares = fmax(1, fmin(seconds / THREAD_SECONDS, (double)job->count));
    const int threads = (int)fmin(shares, plan->problem.options.threads);
    point_outcome all = {.status = LGF_OK};
    if (threads == 1) {
        for (int64_t position = 0; position < job->count; position++) {
            evaluate(plan, job, position, &all);
        }
        plan->worst = all.worst;
    } else {
#pragma omp parallel num_threads(threads)
        {
            point_outcome mine = {.status = LGF_OK};
#pragma omp for schedule(dynamic, job->count / (int64_t)shares) nowait
            for (int64_t position = 0; position < job->count; position++) {
                evaluate(plan, job, position, &mine);
            }
#pragma omp critical(lgf_pointwise)
            {
                lgf_worst_note(&plan->worst, mine.worst);
                if (outranks(mine.status, mine.position, &all)) {
                    all = mine;
                }
            }
        }
    }
    return all.status == LGF_OK ? LGF_OK : LGF_FAIL(all.status, "%s", all.message);
}

lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds) {
    const int64_t count = (int64_t)lgf_entries(window->axes, window->range);
    return run(plan, &(point_job){window, NULL, count, window->values, window->errors}, seconds);
}

lgf_status lgf_pointwise_list(lgf_plan *plan, const lgf_point_list *points, double seconds) {
    const int64_t count = (int64_t)points->count;
    return run(plan, &(point_job){NULL, points, count, points->values, points->errors}, seconds);
}
