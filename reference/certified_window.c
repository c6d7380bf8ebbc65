/* Certified windows: by recurrence, or point by point where that is quicker or the only way. */
#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/base/threads.h"
#include "reference/ball_window.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

/* The entries that reference_rows holds at once, unless one row has more: 48 MiB. */
enum { BAND_ENTRIES = 1 << 21 };

typedef struct window_request {
    lgf_problem problem; /* adopted by the quicker route, which is its settings */
    lgf_range ranges[LGF_AXES_MAX];
    lgf_cost cost;
} window_request;

/* Keeps the method if it takes the problem, and is quicker than the request's. */
static lgf_status consider(window_request *request, const lgf_method_def *method,
                           lgf_problem problem) {
    const lgf_status status = lgf_method_adopt(&method, &problem);
    if (status != LGF_OK) {
        return status;
    }
    lgf_range folded[LGF_AXES_MAX];
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        folded[axis] = lgf_fold(request->ranges[axis]);
    }
    lgf_cost cost = method->cost(&problem, folded);
    if (!method->table) {
        cost.seconds *= lgf_entries(3, request->ranges) / lgf_entries(3, folded);
    }
    if (!(cost.seconds >= request->cost.seconds)) {
        request->problem = problem;
        request->cost = cost;
    }
    return LGF_OK;
}

static lgf_status read_window(window_request *request, const lgf_lattice *lattice,
                              const lgf_options *options, const lgf_range *ranges) {
    *request = (window_request){.cost = {NAN, 0}};
    lgf_problem problem;
    lgf_status status = lgf_problem_read(&problem, lattice, options);
    for (int axis = 0; status == LGF_OK && axis < problem.axes; axis++) {
        request->ranges[axis] = ranges[axis];
        status = lgf_check_range(axis, ranges[axis]);
    }
    if (status != LGF_OK) {
        return status;
    }
    problem.options.tolerance = 0;
    problem.options.forced_size = 0;
    problem.options.fast = 0;
    status = consider(request, &certified_method, problem);
    if (status == LGF_OK && !(lgf_demands(&problem) & ~recurrence_method.meets)) {
        status = consider(request, &recurrence_method, problem);
    }
    return status;
}

static bool take_reference(const ball_window *window, int64_t n, int64_t m, const arb_t ball) {
    reference_value *values = window->target;
    return ball_round_proved(ball, values + ball_window_place(window, n, m));
}

static lgf_status fill_at_once(const window_request *request, reference_value *values) {
    const ball_route *route = request->problem.settings;
    ball_window window;
    ball_window_init(&window, &request->problem, request->ranges);
    window.take = take_reference;
    window.target = values;
    const lgf_status status = route->fill(&window);
    ball_window_clear(&window);
    return status;
}

static lgf_status fill_by_points(const window_request *request, reference_value *values) {
    const lgf_problem *problem = &request->problem;
    const int64_t count = (int64_t)lgf_entries(3, request->ranges);
    lgf_status worst = LGF_OK;
    char message[LGF_MESSAGE_SIZE] = "";
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic) num_threads(lgf_team_size(problem->options.threads))
    for (int64_t entry = 0; entry < count; entry++) {
        int64_t index[LGF_AXES_MAX];
        int64_t rest = entry;
        for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
            index[axis] = request->ranges[axis].first + rest % lgf_length(request->ranges[axis]);
            rest /= lgf_length(request->ranges[axis]);
        }
        const ball_goal goal = ball_double_goal(problem, index);
        const lgf_status status =
            ball_evaluate(problem->settings, &goal, values + entry * lgf_value_parts(problem));
        pthread_mutex_lock(&lock);
        if (status > worst) {
            worst = status;
            snprintf(message, sizeof message, "%s", lgf_last_error());
        }
        pthread_mutex_unlock(&lock);
    }
    return worst == LGF_OK ? LGF_OK : LGF_FAIL(worst, "%s", message);
}

static lgf_status read_affordable(window_request *request, const lgf_lattice *lattice,
                                  const lgf_options *options, const lgf_range *ranges) {
    const lgf_status status = read_window(request, lattice, options, ranges);
    return status == LGF_OK ? lgf_check_cost(request->cost, "certifying every entry",
                                             "take a sample of the entries")
                            : status;
}

double reference_window_seconds(const lgf_lattice *lattice, const lgf_options *options,
                                const lgf_range *ranges) {
    window_request request;
    return read_affordable(&request, lattice, options, ranges) == LGF_OK ? request.cost.seconds
                                                                         : INFINITY;
}

lgf_status reference_window(const lgf_lattice *lattice, const lgf_options *options,
                            const lgf_range *ranges, reference_value *values) {
    window_request request;
    const lgf_status status = read_affordable(&request, lattice, options, ranges);
    if (status != LGF_OK) {
        return status;
    }
    const ball_route *route = request.problem.settings;
    return route->fill ? fill_at_once(&request, values) : fill_by_points(&request, values);
}

lgf_status reference_rows(const lgf_lattice *lattice, const lgf_options *options,
                          const lgf_range *ranges, reference_visitor *visit, void *context) {
    window_request request;
    lgf_status status = read_affordable(&request, lattice, options, ranges);
    if (status != LGF_OK) {
        return status;
    }
    const int64_t width =
        (int64_t)lgf_entries(2, request.ranges + 1) * lgf_value_parts(&request.problem);
    const int64_t height = FLINT_MIN(lgf_length(ranges[0]), FLINT_MAX(1, BAND_ENTRIES / width));
    reference_value *band = lgf_allocate((size_t)(height * width), sizeof *band);
    status = band ? LGF_OK : LGF_NO_MEMORY;
    for (int64_t n = ranges[0].first; status == LGF_OK && n <= ranges[0].last; n += height) {
        request.ranges[0] = (lgf_range){n, FLINT_MIN(n + height - 1, ranges[0].last)};
        status = reference_window(lattice, options, request.ranges, band);
        for (int64_t row = 0; status == LGF_OK && row < lgf_length(request.ranges[0]); row++) {
            visit(context, n + row, band + row * width);
        }
    }
    free(band);
    return status;
}
