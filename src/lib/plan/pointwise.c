#include "lib/plan/pointwise.h"

#include "lib/base/stop.h"
#include "lib/base/threads.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The points to evaluate, numbered from 0 by their position: the entries of `window`, or if that is
 * NULL the list `points`. */
typedef struct point_job {
    const lgf_window *window;
    const lgf_point_list *points;
    int64_t count;
    double *values;
    double *errors;
} point_job;

/* The largest error and the failure to report, among the points that one thread has evaluated. */
typedef struct point_outcome {
    lgf_worst worst;
    lgf_status status;
    int64_t position; /* of the point that gave `status` */
    char message[LGF_MESSAGE_SIZE];
} point_outcome;

/* Whether a failure at this position is to be reported in place of the other's. */
static bool outranks(lgf_status status, int64_t position, const point_outcome *other) {
    return status > other->status ||
           (status != LGF_OK && status == other->status && position < other->position);
}

/* Finds the lattice indices of a position, and returns the offset of its value in job->values. */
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

/* `folded` has the absolute values of `index`. */
static void evaluate_point(const lgf_plan *plan, const int64_t *index, const int64_t *folded,
                           int64_t position, double *value, double *error, point_outcome *outcome) {
    *error = NAN;
    const lgf_status status = plan->method->point(&plan->problem, folded, value, error);
    if (outranks(status, position, outcome)) {
        outcome->status = status;
        outcome->position = position;
        snprintf(outcome->message, sizeof outcome->message, "at %s: %.400s",
                 lgf_name_place(plan->problem.axes, index).text, lgf_last_error());
    }
}

/* Evaluates up to `count` points from the position `first` on. The method may do some of them
 * together, in vectors, and the others go to its `point`. */
static void evaluate_batch(const lgf_plan *plan, const point_job *job, int64_t first, int count,
                           point_outcome *outcome) {
    const lgf_problem *problem = &plan->problem;
    lgf_batch batch;
    ptrdiff_t offsets[LGF_BATCH_MAX];
    count = job->count - first < count ? (int)(job->count - first) : count;
    batch.count = count;
    for (int i = 0; i < count; i++) {
        memset(batch.index[i], 0, sizeof batch.index[i]);
        batch.done[i] = false;
        offsets[i] = locate(job, problem->axes, first + i, batch.index[i]);
    }
    if (plan->method->shortcut) {
        plan->method->shortcut(problem, &batch);
    }
    for (int i = 0; i < count; i++) {
        const int64_t *index = batch.index[i];
        double *value = job->values + offsets[i] * lgf_value_parts(problem);
        const int64_t folded[] = {llabs(index[0]), llabs(index[1]), llabs(index[2])};
        if (plan->truncation.applies && lgf_is_negligible(&plan->truncation, problem, folded)) {
            memset(value, 0, sizeof *value * lgf_value_parts(problem));
            batch.errors[i] = problem->options.tolerance;
        } else if (batch.done[i]) {
            *value = batch.values[i];
        } else {
            evaluate_point(plan, index, folded, first + i, value, &batch.errors[i], outcome);
        }
        if (job->errors) {
            job->errors[offsets[i]] = batch.errors[i];
        }
        if (problem->promises_tolerance) {
            lgf_worst_note(&outcome->worst,
                           (lgf_worst){batch.errors[i], {index[0], index[1], index[2]}});
        }
    }
}

static lgf_status run(lgf_plan *plan, const point_job *job, double seconds) {
    /* The size of a batch does not depend on the threads, and so neither do the values. Slow points
     * go one at a time, which balances the load. */
    const bool are_quick = seconds * LGF_BATCH_MAX < BATCH_SECONDS_MAX * (double)job->count;
    const int size = are_quick ? LGF_BATCH_MAX : 1;
    const int64_t batches = (job->count + size - 1) / size;
    const double pieces = fmax(1, fmin(seconds / THREAD_SECONDS, (double)batches));
    const int threads = (int)fmin(pieces, plan->problem.options.threads);
    const atomic_int *stop = lgf_stop_flag();
    point_outcome all = {.status = LGF_OK};
    if (threads == 1) {
        for (int64_t batch = 0; batch < batches && !lgf_is_stopped(stop); batch++) {
            evaluate_batch(plan, job, batch * size, size, &all);
        }
        plan->worst = all.worst;
    } else {
        pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel num_threads(lgf_team_size(threads))
        {
            point_outcome mine = {.status = LGF_OK};
#pragma omp for schedule(dynamic, batches / (int64_t)pieces) nowait
            for (int64_t batch = 0; batch < batches; batch++) {
                if (!lgf_is_stopped(stop)) {
                    evaluate_batch(plan, job, batch * size, size, &mine);
                }
            }
            pthread_mutex_lock(&lock);
            lgf_worst_note(&plan->worst, mine.worst);
            if (outranks(mine.status, mine.position, &all)) {
                all = mine;
            }
            pthread_mutex_unlock(&lock);
        }
    }
    return all.status == LGF_OK ? lgf_stop_status(stop) : LGF_FAIL(all.status, "%s", all.message);
}

lgf_status lgf_pointwise_table(lgf_plan *plan, const lgf_window *window, double seconds) {
    const int64_t count = (int64_t)lgf_entries(window->axes, window->range);
    return run(plan, &(point_job){window, NULL, count, window->values, window->errors}, seconds);
}

lgf_status lgf_pointwise_list(lgf_plan *plan, const lgf_point_list *points, double seconds) {
    const int64_t count = (int64_t)points->count;
    return run(plan, &(point_job){NULL, points, count, points->values, points->errors}, seconds);
}
