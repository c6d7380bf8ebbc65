#include "reference/quickest.h"

#include "lib/base/status.h"
#include "reference/heat_sum/heat_sum.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static lgf_status prove_point(const ball_route *route, const ball_task *task,
                              const ball_entries *entries, size_t place, ball_sink sink) {
    const int parts = lgf_value_parts(&task->goal.problem);
    int64_t index[LGF_AXES_MAX];
    ball_entries_index(entries, place, index);
    ball_task point = *task; /* it borrows the parameters */
    point.goal.n = llabs(index[0]);
    point.goal.m = llabs(index[1]);
    point.goal.l = llabs(index[2]);
    ball_use_thread();
    arb_ptr value = _arb_vec_init(parts);
    const lgf_status status = ball_refine(value, route, &point);
    if (lgf_has_values(status)) {
        sink.take(sink.target, place, value);
    }
    _arb_vec_clear(value, parts);
    return status;
}

/* Of several failures it reports the gravest. */
static lgf_status prove_points(const ball_route *route, const ball_task *task,
                               const ball_entries *entries, ball_sink sink) {
    const size_t count = (size_t)ball_entries_count(entries);
    const int threads = (int)FLINT_MIN(count, (size_t)task->goal.problem.options.threads);
    lgf_status worst = LGF_OK;
    char message[LGF_MESSAGE_SIZE] = "";
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(FLINT_MAX(1, threads)))
    for (size_t place = 0; place < count; place++) {
        const lgf_status status = prove_point(route, task, entries, place, sink);
        pthread_mutex_lock(&lock);
        if (status > worst) {
            worst = status;
            snprintf(message, sizeof message, "%s", lgf_last_error());
        }
        pthread_mutex_unlock(&lock);
    }
    return worst == LGF_OK ? LGF_OK : LGF_FAIL(worst, "%s", message);
}

/* Sets *by_points if that is the quicker way. No sum is quicker than one point in the plane, so
 * there the estimate of the sum is saved. */
static lgf_cost choose(const ball_route *point_route, const ball_task *task,
                       const ball_entries *entries, bool *by_points) {
    const lgf_cost points = {
        point_route ? ball_entries_count(entries) * point_route->seconds(&task->goal) : INFINITY,
        0};
    const lgf_cost sum = points.seconds < SUM_LEAST_SECONDS ? points : heat_sum_cost(task, entries);
    *by_points = point_route && points.seconds <= sum.seconds;
    return *by_points ? points : sum;
}

lgf_cost quickest_cost(const ball_route *point_route, const ball_task *task,
                       const ball_entries *entries) {
    bool by_points = false;
    return choose(point_route, task, entries, &by_points);
}

lgf_status quickest_prove(const ball_route *point_route, const ball_task *task,
                          const ball_entries *entries, ball_sink sink) {
    bool by_points = false;
    choose(point_route, task, entries, &by_points);
    return by_points ? prove_points(point_route, task, entries, sink)
                     : heat_sum_prove(task, entries, sink);
}
