#include "cli/tables/tabulate.h"

#include "cli/command/progress.h"
#include "cli/tables/array_output.h"
#include "cli/tables/table_size.h"
#include "harness/timing.h"
#include "io/file_format.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct tabulation {
    const table_request *request;
    const table_source *source;
    double entries;
    int64_t limit; /* the most entries in a chunk */
    chunk chunk;
    output output;
    array_writer writer; /* for the binary formats */
    stopwatch watch;
    double worst_error;
    char miss[LGF_MESSAGE_SIZE]; /* about that error, if a chunk missed the tolerance */
} tabulation;

/* Touches the memory too, so that --time counts page faults as set-up. */
static void *allocate_zeros(size_t count, size_t size) {
    void *memory = lgf_allocate(count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

/* Allocates once, for the first chunk, since no later one is larger. */
static exit_status allocate_chunk(tabulation *job) {
    chunk *chunk = &job->chunk;
    const bool wants_errors = job->request->common.format == FORMAT_CSV;
    const double start = timing_now();
    if (job->source->texts) {
        chunk->texts = allocate_zeros(2 * chunk->count, sizeof(char *));
    } else {
        chunk->values =
            allocate_zeros(chunk_doubles(chunk) + wants_errors * chunk->count, sizeof(double));
        chunk->errors = chunk->values && wants_errors ? chunk->values + chunk_doubles(chunk) : NULL;
    }
    job->watch.setup += timing_now() - start;
    return chunk->texts || chunk->values ? STATUS_DONE : STATUS_FAILURE;
}

static void free_chunk(chunk *chunk, size_t allocated) {
    for (size_t i = 0; chunk->texts && i < 2 * allocated; i++) {
        free(chunk->texts[i]);
    }
    free(chunk->texts);
    free(chunk->values);
}

static lgf_status compute(const table_source *source, const chunk *chunk) {
    if (!source->plan) {
        return source->compute(source->context, chunk);
    }
    return chunk->indices[0]
               ? lgf_plan_evaluate(source->plan, chunk->count, chunk->indices, chunk->values,
                                   chunk->errors)
               : lgf_plan_fill(source->plan, chunk->ranges, chunk->values, chunk->errors, NULL);
}

/* A missed tolerance does not stop the table. Its message is kept in job->miss for the end. */
static exit_status compute_chunk(tabulation *job) {
    const table_source *source = job->source;
    const chunk *chunk = &job->chunk;
    lgf_status status = LGF_OK;
    if (source->plan && !chunk->indices[0]) {
        const double start = timing_now();
        status = lgf_plan_reserve(source->plan, chunk->ranges);
        job->watch.setup += timing_now() - start;
    }
    double best = INFINITY;
    for (int64_t run = 0;
         lgf_has_values(status) && (run == 0 || run < job->request->common.repeats); run++) {
        const double start = timing_now();
        status = compute(source, chunk);
        best = fmin(best, timing_now() - start);
    }
    job->watch.seconds += best;
    if (status != LGF_INACCURATE) {
        return exit_status_of(status);
    }
    const double error = source->plan ? source->plan->worst.error : 0;
    if (!job->miss[0] || error > job->worst_error) {
        job->worst_error = error;
        snprintf(job->miss, sizeof job->miss, "%s", lgf_last_error());
    }
    return STATUS_DONE;
}

static exit_status write_header(tabulation *job) {
    const table_request *request = job->request;
    array whole = {
        .axes = 1, .shape = {(int64_t)job->chunk.count}, .is_complex = job->chunk.is_complex};
    for (int axis = 0; axis < request->axes && !request->points.path; axis++) {
        whole.axes = axis + 1;
        whole.shape[axis] = lgf_length(request->ranges[axis]);
    }
    if (request->common.format == FORMAT_CSV) {
        chunk_write_header(&job->chunk, job->output.stream);
    }
    return array_writer_start(&job->writer, &whole);
}

/* The header waits for the first values, so that a refused request prints nothing. */
static exit_status write_chunk(tabulation *job, bool first) {
    if (first && write_header(job) != STATUS_DONE) {
        return STATUS_FAILURE;
    }
    if (job->request->common.format == FORMAT_CSV) {
        return chunk_write_rows(&job->chunk, &job->output);
    }
    return array_writer_add(&job->writer, chunk_doubles(&job->chunk), job->chunk.values);
}

static exit_status run_chunks(tabulation *job) {
    progress progress = progress_start(job->output.stream);
    exit_status status = STATUS_DONE;
    double done = 0;
    do {
        status = compute_chunk(job);
        if (status == STATUS_DONE) {
            status = write_chunk(job, done == 0);
        }
        done += (double)job->chunk.count;
        progress_update(&progress, done / job->entries);
    } while (status == STATUS_DONE && chunk_next(&job->chunk, job->request->ranges, job->limit));
    progress_end(&progress);
    return status == STATUS_DONE && job->miss[0] ? LGF_FAIL(STATUS_MISSED, "%s", job->miss)
                                                 : status;
}

static exit_status run_job(tabulation *job) {
    const common_flags *common = &job->request->common;
    const size_t allocated = job->chunk.count;
    exit_status status = file_format_open(
        &job->output, common->path, common->format,
        job->entries * (1 + (job->chunk.is_complex && common->format != FORMAT_CSV)),
        job->request->axes + 2);
    if (status == STATUS_DONE) {
        status = allocate_chunk(job);
    }
    if (status == STATUS_DONE) {
        job->writer = (array_writer){&job->output, common, .name = "value"};
        status = array_writer_end(&job->writer, run_chunks(job));
    }
    status = output_close(&job->output, status);
    free_chunk(&job->chunk, allocated);
    if (has_results(status)) {
        common_report_time(common, job->watch);
    }
    return status;
}

/* Points are one chunk, so that the library sees them all when it weighs their cost. */
static exit_status run_points(tabulation *job) {
    csv_column columns[] = {
        {"n", .type = CSV_INDEX}, {"m", .type = CSV_INDEX}, {"l", .type = CSV_INDEX}};
    const size_t axes = (size_t)job->request->axes;
    exit_status status = array_read_points(&job->request->points, columns, axes, &job->chunk.count);
    if (status == STATUS_DONE) {
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            job->chunk.indices[axis] = columns[axis].indices;
        }
        job->entries = (double)job->chunk.count;
        status = run_job(job);
    }
    csv_free_columns(columns, axes);
    return status;
}

exit_status table_run(const table_request *request, const table_source *source) {
    tabulation job = {.request = request, .source = source, .chunk = {.axes = request->axes}};
    job.chunk.is_complex = source->plan && source->plan->problem.is_complex;
    if (request->points.path) {
        return run_points(&job);
    }
    exit_status status = table_size_chunks(request, source, &job.limit);
    if (status != STATUS_DONE) {
        return status;
    }
    job.entries = lgf_entries(request->axes, request->ranges);
    chunk_first(&job.chunk, request->ranges, job.limit);
    return run_job(&job);
}
