/* Windows and lists of reference values: by recurrence, by the heat sum or point by point. */
#include "lib/base/status.h"
#include "reference/ball/ball_window.h"
#include "reference/quickest.h"

enum { RELATIVE_BITS_MAX = 101 }; /* two doubles hold little more */

/* A request that has been checked, with its route. */
typedef struct table_job {
    ball_goal goal;
    ball_entries entries;
    const ball_route *point_route; /* the one that has adopted the problem */
    bool by_recurrence;
    lgf_cost cost;
    reference_value *values;
} table_job;

static lgf_status read_entries(ball_entries *entries, const reference_request *request, int axes) {
    static const int64_t no_points[LGF_AXES_MAX];
    if (!request->ranges && request->count > 0 && !request->points) {
        return LGF_FAIL(LGF_INVALID, "the request has neither ranges nor points");
    }
    *entries = request->ranges
                   ? ball_entries_window(axes, request->ranges)
                   : (ball_entries){.points = request->count ? request->points : no_points,
                                    .count = request->count};
    return ball_entries_check(entries, axes);
}

/* Half of each allowed radius is left for the rounding to doubles. */
static lgf_status read_accuracy(ball_goal *goal, const reference_request *request) {
    if (!(request->absolute >= 0 && request->relative >= 0)) {
        return LGF_FAIL(LGF_INVALID, "the accuracy of a proof must not be negative or NaN");
    }
    goal->bits = (slong)fmax(2, fmin(RELATIVE_BITS_MAX, ceil(1 - log2(request->relative))));
    goal->log_absolute = fmax(-UNDERFLOW_BITS * M_LN2, fmin(700, log(request->absolute / 2)));
    return LGF_OK;
}

static void recurrence_window(ball_window *window, const table_job *job) {
    ball_window_init(window, &job->goal.problem, job->entries.ranges);
    window->goal.bits = FLINT_MAX(DOUBLE_BITS, job->goal.bits);
}

static void choose_route(table_job *job) {
    job->cost = (lgf_cost){INFINITY, 0};
    if (!job->entries.points && !(lgf_demands(&job->goal.problem) & ~recurrence_method.meets)) {
        const ball_route *route = recurrence_method.settings;
        ball_window window;
        recurrence_window(&window, job);
        job->cost = route->fill_cost(&window);
        job->by_recurrence = true;
        ball_window_clear(&window);
    }
    if (!(job->cost.seconds < SUM_LEAST_SECONDS)) {
        ball_task task;
        ball_task_init(&task, &job->goal);
        const lgf_cost cost = quickest_cost(job->point_route, &task, &job->entries);
        if (!(job->cost.seconds <= cost.seconds)) {
            job->cost = cost;
            job->by_recurrence = false;
        }
        ball_task_clear(&task);
    }
}

/* Checks a request and chooses its route. Without `has_accuracy`, the accuracy is that of
 * reference_kernel. */
static lgf_status read_job(table_job *job, const reference_request *request, bool has_accuracy) {
    *job = (table_job){.point_route = &quadrature_2d_route};
    lgf_status status = ball_read_kernel(&job->point_route, request->lattice, request->options,
                                         (int64_t[LGF_AXES_MAX]){0}, &job->goal);
    if (status == LGF_OK) {
        status = read_entries(&job->entries, request, job->goal.problem.axes);
    }
    if (status == LGF_OK && has_accuracy) {
        status = read_accuracy(&job->goal, request);
    }
    if (status != LGF_OK) {
        return status;
    }
    choose_route(job);
    return lgf_check_cost(job->cost, "certifying every entry",
                          "take a sample of the entries, or ask for less accuracy");
}

static bool take_from_recurrence(const ball_window *window, int64_t n, int64_t m,
                                 const arb_t ball) {
    const table_job *job = window->target;
    return ball_round_proved(ball, job->values + ball_window_place(window, n, m)) &&
           (job->goal.bits <= DOUBLE_BITS || ball_missing_bits(ball, &job->goal) <= 0);
}

static void take_rounded(void *target, size_t place, arb_srcptr value) {
    const table_job *job = target;
    const int parts = lgf_value_parts(&job->goal.problem);
    for (int part = 0; part < parts; part++) {
        job->values[place * (size_t)parts + (size_t)part] = ball_round_quickly(value + part);
    }
}

static lgf_status run_job(table_job *job) {
    lgf_status status = LGF_OK;
    if (job->by_recurrence) {
        const ball_route *route = recurrence_method.settings;
        ball_window window;
        recurrence_window(&window, job);
        window.take = take_from_recurrence;
        window.target = job;
        status = route->fill(&window);
        ball_window_clear(&window);
    } else {
        ball_task task;
        ball_task_init(&task, &job->goal);
        status =
            quickest_prove(job->point_route, &task, &job->entries, (ball_sink){take_rounded, job});
        ball_task_clear(&task);
    }
    return status;
}

static lgf_status prove(const reference_request *request, bool has_accuracy,
                        reference_value *values) {
    table_job job;
    const lgf_status status = read_job(&job, request, has_accuracy);
    job.values = values;
    return status == LGF_OK ? run_job(&job) : status;
}

static double seconds(const reference_request *request, bool has_accuracy) {
    table_job job;
    return read_job(&job, request, has_accuracy) == LGF_OK ? job.cost.seconds : INFINITY;
}

lgf_status reference_prove(const reference_request *request, reference_value *values) {
    return prove(request, true, values);
}

double reference_prove_seconds(const reference_request *request) {
    return seconds(request, true);
}

lgf_status reference_window(const lgf_lattice *lattice, const lgf_options *options,
                            const lgf_range *ranges, reference_value *values) {
    return prove(&(reference_request){lattice, options, .ranges = ranges}, false, values);
}

double reference_window_seconds(const lgf_lattice *lattice, const lgf_options *options,
                                const lgf_range *ranges) {
    return seconds(&(reference_request){lattice, options, .ranges = ranges}, false);
}
