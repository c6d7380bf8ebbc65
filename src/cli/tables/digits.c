#include "cli/tables/digits.h"

#include "io/file_format.h"
#include "lib/base/threads.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct digits_task {
    const lgf_plan *plan;
    decimal_request problem;
} digits_task;

static decimal_request request_for(const digits_task *task, const chunk *chunk, size_t entry) {
    int64_t point[LGF_AXES_MAX];
    chunk_locate(chunk, entry, point);
    decimal_request request = task->problem;
    request.n = point[0];
    request.m = point[1];
    return request;
}

/* The ranges for a method that fills whole windows: those of the chunk, or in a list of points the
 * one point at `entry`. */
static const lgf_range *window_of(const chunk *chunk, size_t entry, lgf_range *point) {
    for (int axis = 0; chunk->indices[0] && axis < chunk->axes; axis++) {
        point[axis].first = point[axis].last = chunk->indices[axis][entry];
    }
    return chunk->indices[0] ? point : chunk->ranges;
}

static lgf_cost piece_cost(const digits_task *task, const chunk *chunk, size_t entry) {
    const lgf_method_def *method = task->plan->method;
    const decimal_request request = request_for(task, chunk, entry);
    lgf_range point[LGF_AXES_MAX];
    return method->table ? decimal_fill_cost(method, &request, &task->plan->problem.options,
                                             window_of(chunk, entry, point))
                         : decimal_cost(method, &request);
}

static lgf_status compute_piece(const digits_task *task, const chunk *chunk, size_t entry) {
    const lgf_method_def *method = task->plan->method;
    const decimal_request request = request_for(task, chunk, entry);
    char **texts = chunk->texts + 2 * entry;
    if (method->table) {
        lgf_range point[LGF_AXES_MAX];
        return decimal_fill(method, &request, &task->plan->problem.options,
                            window_of(chunk, entry, point), texts);
    }
    free(texts[0]);
    free(texts[1]);
    return decimal_evaluate(method, &request, &texts[0], &texts[1]);
}

/* Whether the chunk is one piece of work. Otherwise each entry is. */
static bool is_window(const digits_task *task, const chunk *chunk) {
    return task->plan->method->table && !chunk->indices[0];
}

/* Estimates the cost of a chunk from some of its entries, spread evenly from the first to the last.
 */
static lgf_cost chunk_cost(const digits_task *task, const chunk *chunk) {
    enum { SAMPLES_MAX = 17 };
    if (is_window(task, chunk)) {
        return piece_cost(task, chunk, 0);
    }
    const size_t samples = chunk->count < SAMPLES_MAX ? chunk->count : SAMPLES_MAX;
    lgf_cost total = {0, 0};
    for (size_t i = 0; i < samples; i++) {
        const size_t entry = i == 0 ? 0 : i * (chunk->count - 1) / (samples - 1);
        const lgf_cost cost = piece_cost(task, chunk, entry);
        total.seconds += cost.seconds * (double)chunk->count / (double)samples;
        total.bytes = fmax(total.bytes, cost.bytes);
    }
    return total;
}

static lgf_cost cost(const void *context, const lgf_range *ranges) {
    const chunk box = {2, (size_t)lgf_entries(2, ranges), .ranges = {ranges[0], ranges[1]}};
    return chunk_cost(context, &box);
}

static lgf_status compute_entry(const digits_task *task, const chunk *chunk, size_t entry) {
    const lgf_status status = is_window(task, chunk) ? LGF_OK : compute_piece(task, chunk, entry);
    const lgf_problem *problem = &task->plan->problem;
    const char *error = chunk->texts[2 * entry + 1];
    if (status == LGF_OK && problem->promises_tolerance &&
        strtod(error, NULL) > problem->options.tolerance) {
        const decimal_request request = request_for(task, chunk, entry);
        return LGF_FAIL(LGF_INACCURATE,
                        "the tolerance %g was missed: %d digits reached %s at (%" PRId64
                        ", %" PRId64 ")",
                        problem->options.tolerance, request.digits, error, request.n, request.m);
    }
    return status;
}

/* Fills the texts of a chunk. Of several failures it reports the gravest, and of those the first.
 */
static lgf_status compute(const void *context, const chunk *chunk) {
    const digits_task *task = context;
    lgf_status worst = lgf_method_afford(task->plan->method, chunk_cost(task, chunk));
    if (worst == LGF_OK && is_window(task, chunk)) {
        worst = compute_piece(task, chunk, 0);
    }
    if (worst != LGF_OK) {
        return worst;
    }
    size_t worst_entry = 0;
    char message[LGF_MESSAGE_SIZE] = "";
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(lgf_team_size(task->plan->problem.options.threads))
    for (size_t entry = 0; entry < chunk->count; entry++) {
        const lgf_status status = compute_entry(task, chunk, entry);
        pthread_mutex_lock(&lock);
        if (status > worst || (status == worst && entry < worst_entry)) {
            worst = status;
            worst_entry = entry;
            snprintf(message, sizeof message, "%s", lgf_last_error());
        }
        pthread_mutex_unlock(&lock);
    }
    return worst == LGF_OK ? LGF_OK : LGF_FAIL(worst, "%s", message);
}

exit_status digits_run(const table_request *request, const lgf_plan *plan,
                       const decimal_request *problem) {
    if (request->common.format != FORMAT_CSV) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--digits needs CSV output, because %s holds doubles",
                        file_format_names[request->common.format]);
    }
    if (plan->problem.is_complex) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--digits cannot take a complex c^2 (--c-squared)");
    }
    const digits_task task = {plan, *problem};
    return table_run(
        request, &(table_source){NULL, compute, cost, &task, plan->method->advice, .texts = true});
}
