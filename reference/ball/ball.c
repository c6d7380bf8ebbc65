/* Goals and tasks: what accuracy a value needs, and the exact parameters of its kernel. */
#include "reference/ball/ball.h"

#include <pthread.h>
#include <stdlib.h>

enum { GUARD_BITS = 20 };

double ball_log_tolerance(const ball_goal *goal, double log_size) {
    return fmax(goal->log_absolute, log_size - M_LN2 * (double)goal->bits);
}

/* By Jensen's inequality the kernel exceeds 1 / (c^2 + the mean of the symbols), or for a complex
 * c^2 that over sqrt(2). No symbol's mean is over pi^2 / 3. */
double ball_log_scale(const lgf_problem *problem) {
    double sum = problem->c * problem->c;
    for (int axis = 0; axis < problem->axes; axis++) {
        sum += M_PI * M_PI / 3 * problem->axis[axis].coupling;
    }
    return -log(2 * sum);
}

/* ln of the radius that will do without a tolerance. */
static double default_log_absolute(const lgf_problem *problem) {
    const bool cancels = (lgf_demands(problem) & (LGF_HIGH_ORDER | LGF_COMPLEX | LGF_PERIOD)) ||
                         (problem->axes == 3 && problem->options.difference);
    return cancels ? ball_log_scale(problem) - DOUBLE_BITS * M_LN2 : -UNDERFLOW_BITS * M_LN2;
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

ball_goal ball_double_goal(const lgf_problem *problem, const int64_t *index) {
    /* Most of a tolerance is left for the rounding to a double. */
    const double tolerance = problem->options.tolerance;
    const double log_absolute = tolerance > 0 ? fmax(-UNDERFLOW_BITS * M_LN2, log(tolerance / 16))
                                              : default_log_absolute(problem);
    return (ball_goal){*problem,        llabs(index[0]), llabs(index[1]),
                       llabs(index[2]), DOUBLE_BITS,     log_absolute};
}

lgf_status ball_read_goal(const ball_route **route, lgf_lattice lattice, const lgf_options *options,
                          const int64_t *index, ball_goal *goal) {
    const lgf_method_def *method = (*route)->method;
    lgf_problem problem;
    lgf_status status = lgf_problem_read(&problem, &lattice, options);
    for (int axis = 0; axis < LGF_AXES_MAX && status == LGF_OK; axis++) {
        status = lgf_check_range(axis, (lgf_range){index[axis], index[axis]});
    }
    status = status == LGF_OK ? lgf_method_adopt(&method, &problem) : status;
    if (status == LGF_OK) {
        *route = method == (*route)->method ? *route : method->settings;
        *goal = ball_double_goal(&problem, index);
    }
    return status;
}

lgf_status ball_read_kernel(const ball_route **route, const lgf_lattice *lattice,
                            const lgf_options *options, const int64_t *index, ball_goal *goal) {
    lgf_problem problem;
    const lgf_status status = lgf_problem_read(&problem, lattice, options);
    if (status != LGF_OK) {
        return status;
    }
    lgf_options kernel = problem.options;
    kernel.tolerance = 0;
    kernel.forced_size = 0;
    kernel.fast = 0;
    const int64_t padded[] = {index[0], index[1], problem.axes == 3 ? index[2] : 0};
    return ball_read_goal(route, *lattice, &kernel, padded, goal);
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

void ball_use_thread(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, arrange_cleanup);
    if (has_cleanup_key) {
        pthread_setspecific(cleanup_key, &cleanup_key);
    }
}

void ball_task_init(ball_task *task, const ball_goal *goal) {
    ball_use_thread();
    task->goal = *goal;
    /* An index multiplies the rounding error of the exponent that it stands in. */
    const int64_t reach = task->goal.n + task->goal.m + task->goal.l;
    task->precision = goal->bits + GUARD_BITS + (slong)ceil(log2((double)reach + 1));
    arb_init(task->c);
    arb_init(task->alpha);
    arb_init(task->alpha3);
    arb_set_d(task->c, goal->problem.c);
    arb_set_d(task->alpha, lgf_alpha(&goal->problem));
    arb_set_d(task->alpha3, goal->problem.axis[2].coupling);
}

void ball_task_clear(ball_task *task) {
    arb_clear(task->c);
    arb_clear(task->alpha);
    arb_clear(task->alpha3);
}

void ball_screening(acb_t c_squared, const ball_task *task, slong precision) {
    const lgf_problem *problem = &task->goal.problem;
    if (problem->is_complex) {
        acb_set_d_d(c_squared, creal(problem->c_squared), cimag(problem->c_squared));
    } else {
        acb_set_arb(c_squared, task->c);
        acb_mul(c_squared, c_squared, c_squared, precision);
    }
}

void ball_store(arb_ptr parts, const acb_t value, const ball_task *task) {
    arb_set(parts, acb_realref(value));
    if (task->goal.problem.is_complex) {
        arb_set(parts + 1, acb_imagref(value));
    }
}

double ball_missing_bits(arb_srcptr value, const ball_goal *goal) {
    mag_t radius;
    mag_t allowed;
    mag_t size;
    mag_init(radius);
    mag_init(allowed);
    mag_init(size);
    ball_mag_from_log(allowed, goal->log_absolute);
    for (int part = 0; part < lgf_value_parts(&goal->problem); part++) {
        mag_max(radius, radius, arb_radref(value + part));
        if (!arb_is_finite(value + part)) {
            mag_inf(radius);
        }
        arb_get_mag_lower(size, value + part);
        mag_mul_2exp_si(size, size, -goal->bits);
        mag_max(allowed, allowed, size);
    }
    double missing = 0;
    if (!mag_is_finite(radius) || mag_cmp(radius, allowed) > 0) {
        mag_div(size, radius, allowed);
        missing = mag_is_finite(size) ? 1 + fmax(0, mag_get_d_log2_approx(size)) : INFINITY;
    }
    mag_clear(radius);
    mag_clear(allowed);
    mag_clear(size);
    return missing;
}
