#include "cli/tables/digits.h"

#include "io/file_format.h"
#include "lib/base/memory.h"

#include <stdlib.h>

typedef struct digits_task {
    const lgf_plan *plan;
    const decimal_request *problem;
} digits_task;

static lgf_cost cost(const void *context, const lgf_range *ranges) {
    const digits_task *task = context;
    const ball_entries entries = ball_entries_window(task->plan->problem.axes, ranges);
    return decimal_cost(task->plan->method, task->problem, &entries);
}

/* Reports the first entry whose error, as written, exceeds the tolerance. */
static lgf_status check_tolerance(const digits_task *task, const chunk *chunk) {
    const lgf_problem *problem = &task->plan->problem;
    for (size_t entry = 0; problem->promises_tolerance && entry < chunk->count; entry++) {
        const char *error = chunk->texts[2 * entry + 1];
        if (strtod(error, NULL) > problem->options.tolerance) {
            int64_t index[LGF_AXES_MAX];
            chunk_locate(chunk, entry, index);
            return LGF_FAIL(LGF_INACCURATE,
                            "the tolerance %g was missed: %d digits reached %s at %s",
                            problem->options.tolerance, task->problem->digits, error,
                            lgf_name_place(chunk->axes, index).text);
        }
    }
    return LGF_OK;
}

static lgf_status compute(const void *context, const chunk *chunk) {
    const digits_task *task = context;
    ball_entries entries = ball_entries_window(chunk->axes, chunk->ranges);
    int64_t(*points)[LGF_AXES_MAX] = NULL;
    if (chunk->indices[0]) {
        points = lgf_allocate(chunk->count + 1, sizeof *points);
        if (!points) {
            return LGF_NO_MEMORY;
        }
        for (size_t entry = 0; entry < chunk->count; entry++) {
            points[entry][LGF_AXES_MAX - 1] = 0;
            chunk_locate(chunk, entry, points[entry]);
        }
        entries = (ball_entries){.points = (const int64_t *)points, .count = chunk->count};
    }
    const lgf_status status =
        decimal_fill(task->plan->method, task->problem, &entries, chunk->texts);
    free(points);
    return status == LGF_OK ? check_tolerance(task, chunk) : status;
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
    const digits_task task = {plan, problem};
    return table_run(
        request, &(table_source){NULL, compute, cost, &task, plan->method->advice, .texts = true});
}
