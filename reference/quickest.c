#include "reference/quickest.h"

#include "lib/base/status.h"
#include "reference/heat_sum/heat_sum.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { COST_SAMPLES = 17 };

static ball_goal goal_at(const ball_task *task, const ball_entries *entries, size_t place) {
    int64_t index[LGF_AXES_MAX];
    ball_entries_index(entries, place, index);
    ball_goal goal = task->goal;
    goal.n = llabs(index[0]);
    goal.m = llabs(index[1]);
    goal.l = llabs(index[2]);
    return goal;
}

static lgf_status prove_point(const ball_route *route, const ball_task *task,
                              const ball_entries *entries, size_t place, ball_sink sink) {
    const int parts = lgf_value_parts(&task->goal.problem);
    ball_task point = *task; /* it borrows the parameters */
    point.goal = goal_at(task, entries, place);
    ball_use_thread();
    arb_ptr value = _arb_vec_init(parts);
    lgf_status status = ball_refine(value, route, &point);
    if (status == LGF_INACCURATE && route->rivals_heat_sum) {
        status = ball_refine(value, &heat_sum_route, &point);
    }
    if (lgf_has_values(status)) {
        sink.take(sink.target, place, value);
    }
    _arb_vec_clear(value, parts);
    return status;
}

static int threads_for(const ball_task *task, size_t count) {
    return lgf_useful_threads(task->goal.problem.options.threads, (double)count, INFINITY);
}

/* Each entry by itself, over the threads. Of several failures it reports the gravest, and of those
 * the first. */
static lgf_status prove_points(const ball_route *route, const ball_task *task,
                               const ball_entries *entries, ball_sink sink) {
    const size_t count = (size_t)ball_entries_count(entries);
    lgf_status worst = LGF_OK;
    size_t worst_place = 0;
    char message[LGF_MESSAGE_SIZE] = "";
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(threads_for(task, count)))
    for (size_t place = 0; place < count; place++) {
        const lgf_status status = prove_point(route, task, entries, place, sink);
        pthread_mutex_lock(&lock);
        if (status > worst || (status == worst && place < worst_place)) {
            worst = status;
            worst_place = place;
            snprintf(message, sizeof message, "%s", lgf_last_error());
        }
        pthread_mutex_unlock(&lock);
    }
    return worst == LGF_OK ? LGF_OK : LGF_FAIL(worst, "%s", message);
}

static bool is_out_of_reach(const ball_route *route, const ball_task *point) {
    const ball_goal *goal = &point->goal;
    const double absolute_bits = (ball_log_scale(&goal->problem) - goal->log_absolute) / M_LN2;
    return route->cancels && absolute_bits > (double)(goal->bits + MARGIN_MAX) &&
           heat_sum_decay_bits(point) > MARGIN_MAX;
}

/* The time that the route needs point by point, from entries spread evenly from the first to the
 * last. */
static double seconds_by_points(const ball_route *route, const ball_task *task,
                                const ball_entries *entries) {
    const double count = ball_entries_count(entries);
    const int samples = (int)fmin(count, COST_SAMPLES);
    double seconds = 0;
    for (int i = 0; i < samples; i++) {
        const double place = i == 0 ? 0 : fmin(count - 1, 1e18) * i / (samples - 1);
        ball_task point = *task;
        point.goal = goal_at(task, entries, (size_t)place);
        seconds += is_out_of_reach(route, &point) ? INFINITY
                                                  : route->seconds(&point.goal) * count / samples;
    }
    return seconds;
}

/* The cost of the quicker way. Sets *by_points unless that is the heat sum. */
static lgf_cost choose(const ball_route *route, const ball_task *task, const ball_entries *entries,
                       bool *by_points) {
    const lgf_cost points = {route->attempt ? seconds_by_points(route, task, entries) : INFINITY,
                             0};
    *by_points = route->attempt && (!route->rivals_heat_sum || points.seconds < SUM_LEAST_SECONDS);
    const lgf_cost sum = *by_points ? points : heat_sum_cost(task, entries);
    *by_points = route->attempt && points.seconds <= sum.seconds;
    return *by_points ? points : sum;
}

lgf_cost quickest_cost(const ball_route *route, const ball_task *task,
                       const ball_entries *entries) {
    bool by_points = false;
    return choose(route, task, entries, &by_points);
}

lgf_status quickest_prove(const ball_route *route, const ball_task *task,
                          const ball_entries *entries, ball_sink sink) {
    bool by_points = false;
    choose(route, task, entries, &by_points);
    return by_points ? prove_points(route, task, entries, sink)
                     : heat_sum_prove(task, entries, sink);
}

/* ---- As a method of the plan ---- */

typedef struct strided_target {
    const lgf_window *table;
    ball_entries entries;
    double tolerance; /* infinity if there is none to judge */
    lgf_worst *worst;
    pthread_mutex_t lock;
} strided_target;

static void take_strided(void *context, size_t place, arb_srcptr value) {
    strided_target *target = context;
    const lgf_window *table = target->table;
    lgf_worst entry = {0};
    ball_entries_index(&target->entries, place, entry.index);
    ptrdiff_t offset = 0;
    for (int axis = 0; axis < table->axes; axis++) {
        offset += (entry.index[axis] - table->range[axis].first) * table->stride[axis];
    }
    entry.error = ball_to_doubles(table->values + offset * table->parts, value, table->parts);
    if (table->errors) {
        table->errors[offset] = entry.error;
    }
    if (entry.error > target->tolerance) {
        pthread_mutex_lock(&target->lock);
        lgf_worst_note(target->worst, entry);
        pthread_mutex_unlock(&target->lock);
    }
}

static void task_for(ball_task *task, const lgf_problem *problem) {
    const ball_goal goal = ball_double_goal(problem, (int64_t[LGF_AXES_MAX]){0});
    ball_task_init(task, &goal);
}

lgf_status quickest_table(const lgf_problem *problem, void *state, const lgf_window *table,
                          lgf_worst *worst) {
    (void)state;
    strided_target target = {table, ball_entries_window(table->axes, table->range),
                             problem->promises_tolerance ? problem->options.tolerance : INFINITY,
                             worst, PTHREAD_MUTEX_INITIALIZER};
    ball_task task;
    task_for(&task, problem);
    const lgf_status status = quickest_prove(problem->settings, &task, &target.entries,
                                             (ball_sink){take_strided, &target});
    ball_task_clear(&task);
    return status;
}

lgf_cost quickest_table_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const ball_entries entries = ball_entries_window(problem->axes, ranges);
    ball_task task;
    task_for(&task, problem);
    const lgf_cost cost = quickest_cost(problem->settings, &task, &entries);
    ball_task_clear(&task);
    return cost;
}

const lgf_method_def heat_sum_method = {
    QUICKEST_METHOD(heat_sum_route), .title = "the heat sum in balls",
    .advice = "ask for fewer entries or digits, or a shorter spectral period",
    .meets = LGF_PLANE | LGF_UNSCREENED | LGF_HIGH_ORDER | LGF_COMPLEX | LGF_THIRD_AXIS |
             LGF_PERIOD | LGF_SPECTRAL_STENCIL | LGF_MEHRSTELLEN};

const ball_route heat_sum_route = {&heat_sum_method, .prove = heat_sum_prove,
                                   .prove_cost = heat_sum_cost};
