#include "reference/ball.h"

#include "lib/base/status.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    DOUBLE_BITS = 67,    /* 2^-67 < 1e-20 */
    FLOOR_BITS = 1080,   /* past the least subnormal */
    FIRST_MARGIN = 7,    /* an attempt aims this much higher, for the errors that it adds up */
    MARGIN_MAX = 7 * 27, /* the fourth attempt's */
    GUARD_BITS = 20
};

double ball_log_tolerance(const ball_goal *goal, double log_size) {
    return fmax(goal->log_floor, log_size - M_LN2 * (double)goal->bits);
}

void ball_mag_from_log(mag_t result, double logarithm) {
    if (logarithm == -INFINITY) {
        mag_zero(result);
    } else {
        mag_set_ui_2exp_si(result, 1, (slong)floor(logarithm / M_LN2));
    }
}

double ball_slowdown(const ball_goal *goal) {
    return 1 + pow((double)goal->bits / 700, 1.6); /* empirical */
}

ball_goal ball_double_goal(double c, double alpha, bool difference, int64_t n, int64_t m) {
    return (ball_goal){.c = c,
                       .alpha = alpha,
                       .n = n,
                       .m = m,
                       .difference = difference,
                       .bits = DOUBLE_BITS,
                       .log_floor = -FLOOR_BITS * M_LN2};
}

static ball_goal fold(ball_goal goal) {
    goal.n = llabs(goal.n);
    goal.m = llabs(goal.m);
    goal.l = llabs(goal.l);
    return goal;
}

lgf_status ball_check(const ball_route *route, const ball_goal *goal) {
    lgf_range extent;
    if (lgf_check_indices("n", 1, &goal->n, &extent) != LGF_OK ||
        lgf_check_indices("m", 1, &goal->m, &extent) != LGF_OK ||
        lgf_check_indices("l", 1, &goal->l, &extent) != LGF_OK) {
        return LGF_INVALID;
    }
    if (!route->method) {
        bool valid = lgf_check_c(goal->c) == LGF_OK &&
                     lgf_check_alpha("alpha", goal->alpha) == LGF_OK &&
                     lgf_check_alpha("alpha3", goal->alpha3) == LGF_OK;
        return valid ? LGF_OK : LGF_INVALID;
    }
    lgf_options options = LGF_OPTIONS_INIT;
    options.difference = goal->difference;
    lgf_plan *plan = NULL;
    lgf_status status =
        lgf_plan_create_for(&plan, route->method, goal->c, goal->alpha, &options, NULL);
    lgf_plan_destroy(plan);
    return status;
}

static pthread_key_t cleanup_key;
static bool has_cleanup_key;

static void release_caches(void *unused) {
    (void)unused;
    flint_cleanup();
}

/* A key's destructor runs when a thread ends, but not when the process does. */
static void arrange_cleanup(void) {
    has_cleanup_key = pthread_key_create(&cleanup_key, release_caches) == 0;
    atexit(flint_cleanup);
}

void ball_task_init(ball_task *task, const ball_goal *goal) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, arrange_cleanup);
    if (has_cleanup_key) {
        pthread_setspecific(cleanup_key, &cleanup_key);
    }
    task->goal = fold(*goal);
    /* An index multiplies the rounding error of the exponent that it stands in. */
    const int64_t reach = task->goal.n + task->goal.m + task->goal.l;
    task->precision = goal->bits + GUARD_BITS + (slong)ceil(log2((double)reach + 1));
    arb_init(task->c);
    arb_init(task->alpha);
    arb_init(task->alpha3);
    arb_set_d(task->c, goal->c);
    arb_set_d(task->alpha, goal->alpha);
    arb_set_d(task->alpha3, goal->alpha3);
}

void ball_task_clear(ball_task *task) {
    arb_clear(task->c);
    arb_clear(task->alpha);
    arb_clear(task->alpha3);
}

static bool is_tight(const arb_t value, const ball_goal *goal) {
    mag_t floor_radius;
    mag_init(floor_radius);
    ball_mag_from_log(floor_radius, goal->log_floor);
    bool tight = arb_is_finite(value) && (arb_rel_accuracy_bits(value) >= goal->bits ||
                                          mag_cmp(arb_radref(value), floor_radius) <= 0);
    mag_clear(floor_radius);
    return tight;
}

static void attempt(arb_t value, const ball_route *route, const ball_task *task, slong margin) {
    ball_goal goal = task->goal;
    goal.bits += margin;
    goal.log_floor -= M_LN2 * (double)margin;
    ball_task raised;
    ball_task_init(&raised, &goal);
    arb_set_round(raised.c, task->c, raised.precision);
    arb_set_round(raised.alpha, task->alpha, raised.precision);
    arb_set_round(raised.alpha3, task->alpha3, raised.precision);
    route->attempt(value, &raised);
    ball_task_clear(&raised);
}

lgf_status ball_refine(arb_t value, const ball_route *route, const ball_task *task) {
    const char *title = route->method ? route->method->title : "the quadrature in 3D";
    lgf_status status =
        lgf_check_cost((lgf_cost){route->seconds(&task->goal), 0}, title,
                       route == &certified_route ? "ask for fewer digits"
                                                 : "use Arb's quadrature (lgf-certified)");
    if (status != LGF_OK) {
        return status;
    }
    for (slong margin = FIRST_MARGIN; margin <= MARGIN_MAX; margin *= 3) {
        attempt(value, route, task, margin);
        if (is_tight(value, &task->goal)) {
            return LGF_OK;
        }
    }
    return LGF_FAIL(LGF_INACCURATE, "%s did not reach %ld bits", title, (long)task->goal.bits);
}

/* Takes the nearest double out of the middle of a ball, exactly. */
static double split_off(arb_t ball) {
    const double part = arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    arb_t exact;
    arb_init(exact);
    arb_set_d(exact, part);
    arb_sub(ball, ball, exact, ARF_PREC_EXACT);
    arb_clear(exact);
    return part;
}

reference_value ball_round(const arb_t ball) {
    reference_value result;
    arb_t rest;
    arf_t bound;
    arb_init(rest);
    arf_init(bound);
    arb_set(rest, ball);
    result.value = split_off(rest);
    result.low = split_off(rest);
    arb_get_abs_ubound_arf(bound, rest, MAG_BITS);
    result.radius = arb_is_finite(ball) ? arf_get_d(bound, ARF_RND_UP) : INFINITY;
    arb_clear(rest);
    arf_clear(bound);
    return result;
}

static lgf_status refine_and_round(const ball_route *route, const ball_goal *goal,
                                   reference_value *result) {
    ball_task task;
    arb_t value;
    ball_task_init(&task, goal);
    arb_init(value);
    arb_indeterminate(value);
    lgf_status status = ball_refine(value, route, &task);
    *result = ball_round(value);
    arb_clear(value);
    ball_task_clear(&task);
    return status;
}

lgf_status ball_reference(const ball_route *route, ball_goal goal, reference_value *result) {
    *result = (reference_value){NAN, NAN, INFINITY};
    lgf_status status = ball_check(route, &goal);
    return status == LGF_OK ? refine_and_round(route, &goal, result) : status;
}

static ball_goal goal_of(const lgf_problem *problem, int64_t n, int64_t m) {
    ball_goal goal =
        ball_double_goal(problem->c, problem->alpha, problem->options.difference != 0, n, m);
    /* Most of a tolerance is left for the rounding to a double. */
    goal.log_floor = fmax(goal.log_floor, log(problem->options.tolerance / 16));
    return goal;
}

lgf_status ball_point(const ball_route *route, const lgf_problem *problem, int64_t n, int64_t m,
                      double *value, double *error) {
    const ball_goal goal = goal_of(problem, n, m);
    reference_value result;
    lgf_status status = refine_and_round(route, &goal, &result);
    *value = result.value;
    *error =
        result.low == 0 ? result.radius : nextafter(fabs(result.low) + result.radius, INFINITY);
    return status;
}

/* The indices from `first` to about twice as far from the start of the range. */
static lgf_range octave(lgf_range range, int64_t first) {
    const int64_t last = first + (first - range.first);
    return (lgf_range){first, last < range.last ? last : range.last};
}

/* The cost of a series changes with the indices, and ends where the values underflow. So the table
 * is cut into blocks that grow away from its corner, and the middle of each stands for it. */
lgf_cost ball_cost(const ball_route *route, const lgf_problem *problem, lgf_range n, lgf_range m) {
    lgf_cost cost = {0, 0};
    for (lgf_range i = octave(n, n.first); i.first <= n.last; i = octave(n, i.last + 1)) {
        for (lgf_range j = octave(m, m.first); j.first <= m.last; j = octave(m, j.last + 1)) {
            const ball_goal goal = goal_of(problem, (i.first + i.last) / 2, (j.first + j.last) / 2);
            cost.seconds += (double)lgf_length(i) * (double)lgf_length(j) * route->seconds(&goal);
        }
    }
    return cost;
}
