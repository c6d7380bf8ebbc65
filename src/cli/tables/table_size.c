#include "cli/tables/table_size.h"

#include "io/file_format.h"

#include <math.h>

/* The time to format and write one entry, on one core of a Zen 3. */
#define CSV_ENTRY_SECONDS 1e-7
#define BINARY_ENTRY_SECONDS 1e-8

/* The least, the usual and the most entries in a chunk. The largest holds 128 MiB of values, and as
 * much again of errors. */
enum { CHUNK_MIN = 64, CHUNK_USUAL = 1 << 21, CHUNK_MAX = 1 << 24 };

/* Slow methods get chunks of about this long, so that progress shows. */
#define CHUNK_SECONDS 2.0

/* The factor by which working in chunks may lengthen the time. */
#define OVERHEAD_MAX 1.25

/* Estimates the cost of all the chunks from one at each end of the table and one in the middle. */
static lgf_cost chunked_cost(const table_request *request, const table_source *source,
                             int64_t limit) {
    enum { SAMPLES = 3 };
    chunk first = {.axes = request->axes};
    chunk_first(&first, request->ranges, limit);
    const double chunks = lgf_entries(request->axes, request->ranges) / (double)first.count;
    lgf_cost total = {0, 0};
    for (int sample = 0; sample < SAMPLES; sample++) {
        lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
        for (int axis = 0; axis < request->axes; axis++) {
            const lgf_range range = first.ranges[axis];
            const int64_t shift =
                (request->ranges[axis].last - range.last) * sample / (SAMPLES - 1);
            ranges[axis] = lgf_fold((lgf_range){range.first + shift, range.last + shift});
        }
        const lgf_cost cost = source->plan ? lgf_plan_cost(source->plan, ranges)
                                           : source->cost(source->context, ranges);
        total.seconds += cost.seconds * chunks / SAMPLES;
        total.bytes = fmax(total.bytes, cost.bytes);
    }
    return total;
}

/* Some methods repeat work in every chunk: the paper's FFT method does all its transforms. So a
 * chunk starts small, and doubles until that no longer matters. */
static int64_t choose_limit(const table_request *request, const table_source *source,
                            double writing) {
    const double entries = lgf_entries(request->axes, request->ranges);
    const double least = chunked_cost(request, source, CHUNK_MAX).seconds + writing;
    int64_t limit = CHUNK_USUAL;
    while (limit > CHUNK_MIN && least / entries * (double)limit > CHUNK_SECONDS) {
        limit /= 2;
    }
    while (limit < CHUNK_MAX &&
           chunked_cost(request, source, limit).seconds + writing > OVERHEAD_MAX * least) {
        limit *= 2;
    }
    return limit;
}

exit_status table_size_chunks(const table_request *request, const table_source *source,
                              int64_t *limit) {
    const double entries = lgf_entries(request->axes, request->ranges);
    const double writing =
        entries * (request->common.format == FORMAT_CSV ? CSV_ENTRY_SECONDS : BINARY_ENTRY_SECONDS);
    char task[LGF_MESSAGE_SIZE / 4];
    snprintf(task, sizeof task, "writing %.3g entries", entries);
    lgf_status status = lgf_check_cost((lgf_cost){writing, 0}, task, "ask for smaller ranges");
    if (status == LGF_OK && source->plan) {
        status = lgf_plan_check(source->plan, request->ranges);
    }
    if (status != LGF_OK) {
        return exit_status_of(status);
    }
    *limit = choose_limit(request, source, writing);
    lgf_cost cost = chunked_cost(request, source, *limit);
    status = source->plan ? lgf_method_afford(source->plan->method, cost)
                          : lgf_check_cost(cost, "the table", source->advice);
    if (status == LGF_OK) {
        cost.seconds *= (double)request->common.repeats;
        status = lgf_check_cost(cost, "so many repeats", "give --time a smaller count");
    }
    return exit_status_of(status);
}
