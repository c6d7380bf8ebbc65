/* One value by one route: attempts with ever more bits, until the ball is tight enough. */
#include "lib/base/status.h"
#include "reference/ball/ball.h"

enum {
    FIRST_MARGIN = 7
}; /* the first attempt has this many bits to spare, for errors that add up */

typedef struct point_target {
    arb_ptr value;
    int parts;
} point_target;

static void take_point(void *target, size_t place, arb_srcptr value) {
    const point_target *point = target;
    (void)place;
    _arb_vec_set(point->value, value, point->parts);
}

static void attempt(arb_ptr value, const ball_route *route, const ball_task *task, slong margin) {
    ball_goal goal = task->goal;
    goal.bits += margin;
    goal.log_absolute -= M_LN2 * (double)margin;
    ball_task raised;
    ball_task_init(&raised, &goal);
    arb_set_round(raised.c, task->c, raised.precision);
    arb_set_round(raised.alpha, task->alpha, raised.precision);
    arb_set_round(raised.alpha3, task->alpha3, raised.precision);
    route->attempt(value, &raised);
    ball_task_clear(&raised);
}

lgf_status ball_refine(arb_ptr value, const ball_route *route, const ball_task *task) {
    const ball_goal *goal = &task->goal;
    if (route->prove) {
        const ball_entries point = {.points = (int64_t[]){goal->n, goal->m, goal->l}, .count = 1};
        point_target target = {value, lgf_value_parts(&goal->problem)};
        ball_task alone = *task; /* it borrows the parameters */
        alone.goal.problem.options.threads = 1;
        return route->prove(&alone, &point, (ball_sink){take_point, &target});
    }
    const char *title = route->method->title;
    const lgf_status status =
        lgf_method_afford(route->method, (lgf_cost){route->seconds(&task->goal), 0});
    if (status != LGF_OK) {
        return status;
    }
    for (slong margin = FIRST_MARGIN; margin <= MARGIN_MAX; margin *= 3) {
        attempt(value, route, task, margin);
        if (ball_missing_bits(value, goal) <= 0) {
            return LGF_OK;
        }
    }
    return LGF_FAIL(LGF_INACCURATE, "%s did not reach %ld bits", title, (long)task->goal.bits);
}

/* A failure leaves balls that hold every number. */
static lgf_status refine_goal(arb_ptr value, const ball_route *route, const ball_goal *goal) {
    ball_task task;
    ball_task_init(&task, goal);
    _arb_vec_indeterminate(value, lgf_value_parts(&goal->problem));
    const lgf_status status = ball_refine(value, route, &task);
    ball_task_clear(&task);
    return status;
}

lgf_status ball_evaluate(const ball_route *route, const ball_goal *goal, reference_value *parts) {
    const int count = lgf_value_parts(&goal->problem);
    arb_ptr value = _arb_vec_init(count);
    const lgf_status status = refine_goal(value, route, goal);
    for (int part = 0; part < count; part++) {
        parts[part] = ball_round(value + part);
    }
    _arb_vec_clear(value, count);
    return status;
}

lgf_status ball_reference(const ball_route *route, lgf_lattice lattice, bool difference,
                          const int64_t *index, reference_value *result) {
    *result = (reference_value){NAN, NAN, INFINITY};
    ball_goal goal;
    const lgf_options options = {sizeof options, .difference = difference};
    const lgf_status status = ball_read_goal(&route, lattice, &options, index, &goal);
    return status == LGF_OK ? ball_evaluate(route, &goal, result) : status;
}

lgf_status ball_point(const lgf_problem *problem, const int64_t *index, double *value,
                      double *error) {
    const ball_goal goal = ball_double_goal(problem, index);
    const int parts = lgf_value_parts(problem);
    arb_ptr ball = _arb_vec_init(parts);
    const lgf_status status = refine_goal(ball, problem->settings, &goal);
    *error = ball_to_doubles(value, ball, parts);
    _arb_vec_clear(ball, parts);
    return status;
}

/* The indices from `first` to about twice as far from the start of the range. */
static lgf_range octave(lgf_range range, int64_t first) {
    const int64_t last = first + (first - range.first);
    return (lgf_range){first, last < range.last ? last : range.last};
}

/* The cost of a table, point by point. That of a series changes with the indices, and ends where
 * the values underflow. So the table is cut into blocks that grow away from its corner, and the
 * middle of each stands for it. */
lgf_cost ball_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const ball_route *route = problem->settings;
    const lgf_range n = ranges[0];
    const lgf_range m = ranges[1];
    lgf_cost cost = {0, 0};
    for (lgf_range i = octave(n, n.first); i.first <= n.last; i = octave(n, i.last + 1)) {
        for (lgf_range j = octave(m, m.first); j.first <= m.last; j = octave(m, j.last + 1)) {
            const int64_t middle[] = {(i.first + i.last) / 2, (j.first + j.last) / 2,
                                      ranges[2].first};
            const ball_goal goal = ball_double_goal(problem, middle);
            cost.seconds += lgf_entries(3, (lgf_range[]){i, j, ranges[2]}) * route->seconds(&goal);
        }
    }
    return cost;
}
