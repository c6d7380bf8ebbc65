/* A worker's scratch has a buffer for the modes of each row or pair of rows, and a spare one before
 * them. Rows whose own entries lie close together are loaded into the spare buffer one by one.
 * Otherwise the whole tile is loaded at once, across the rows, and each transform writes to the
 * buffer after its input.
 */
#include "lib/solver/passes/rows.h"

#include "lib/solver/passes/row_copy.h"
#include "lib/solver/passes/transpose.h"

#include <stdlib.h>

/* Empirical: a tile of 256 KiB stays in the second cache, and gives each line a long run. */
enum { TILE_ENTRIES = 17280, BUFFERS_MIN = 2 };

typedef struct row_job {
    lgf_rows pass;
    const lgf_view *addend;
    double addend_gain;
    bool measures;
    bool across;
    int64_t count;       /* the rows of the whole pass */
    int64_t rows;        /* the rows in a full tile */
    int64_t length;      /* of a row */
    int64_t first;       /* the place in a buffer of a row's first entry */
    int rows_per_buffer; /* 2 if they are real */
    ptrdiff_t buffer_length;
} row_job;

int64_t lgf_scratch_room(ptrdiff_t buffer_length) {
    return lgf_max((BUFFERS_MIN + 1) * buffer_length, TILE_ENTRIES) + LGF_GHOSTS_MAX;
}

static void run(lgf_team team, lgf_task *task, row_job *job) {
    const lgf_rows *pass = &job->pass;
    const lgf_range *range = pass->view.box.range;
    const int outer = LGF_AXES_MAX - pass->axis - pass->inner;
    job->count = lgf_length(range[pass->inner]) * lgf_length(range[outer]);
    job->length = lgf_length(range[pass->axis]);
    job->first = pass->stage->offset + range[pass->axis].first;
    job->across = lgf_length(range[pass->inner]) > 1 &&
                  llabs(pass->view.stride[pass->inner]) < llabs(pass->view.stride[pass->axis]);
    job->rows_per_buffer = pass->stage->packing == LGF_PACKING_TWO_ROWS ? 2 : 1;
    job->buffer_length = pass->stage->buffer_length;
    const int64_t buffers =
        (lgf_scratch_room(job->buffer_length) - LGF_GHOSTS_MAX) / job->buffer_length - 1;
    job->rows = job->rows_per_buffer * lgf_min(buffers / 2 * 2, LGF_BUFFERS_MAX);
    lgf_team_run(team, task, job, lgf_ceil_div(job->count, job->rows));
}

static lgf_transposition describe_tile(const row_job *job, int64_t tile, lgf_worker *worker) {
    return (lgf_transposition){.stage = job->pass.stage,
                               .buffers = lgf_worker_buffer(worker, job->pass.stage, 1),
                               .lines = job->pass.lines + tile * job->rows,
                               .pitch = job->pass.pitch,
                               .rows = lgf_min(job->count - tile * job->rows, job->rows)};
}

/* Finds where the rows of a tile start in a view. A real row without a partner fills both
 * channels. */
static void find_rows(const row_job *job, const lgf_view *view, int64_t tile, int64_t rows,
                      lgf_row_set *found) {
    const int inner = job->pass.inner;
    const int outer = LGF_AXES_MAX - job->pass.axis - inner;
    const int64_t width = lgf_length(view->box.range[inner]);
    int64_t i = tile * job->rows / width;
    int64_t j = tile * job->rows % width;
    found->buffers = lgf_ceil_div(rows, job->rows_per_buffer);
    found->length = job->length;
    found->are_real = job->rows_per_buffer == 2;
    found->step = view->stride[job->pass.axis];
    for (int64_t row = 0; row < rows; row++) {
        double *start = view->start + i * view->stride[outer] + j * view->stride[inner];
        double **channels = found->start[job->rows_per_buffer == 2 ? row / 2 : row];
        channels[0] = job->rows_per_buffer == 2 && row % 2 ? channels[0] : start;
        channels[1] = job->rows_per_buffer == 2 ? start : start + 1;
        j = j + 1 < width ? j + 1 : 0;
        i += j == 0;
    }
}

/* Adds the source terms to the rows in one buffer, of which the first has the number `row`. */
static double add_terms(const row_job *job, int64_t row, lgf_complex *values) {
    const lgf_rows *pass = &job->pass;
    const lgf_range *range = pass->view.box.range;
    const int outer = LGF_AXES_MAX - pass->axis - pass->inner;
    const int64_t width = lgf_length(range[pass->inner]);
    double magnitudes = 0;
    for (int channel = 0; channel < job->rows_per_buffer && row < job->count; channel++, row++) {
        int64_t index[LGF_AXES_MAX];
        index[pass->axis] = range[pass->axis].first;
        index[pass->inner] = range[pass->inner].first + row % width;
        index[outer] = range[outer].first + row / width;
        magnitudes += pass->terms->add(pass->terms->context, index, (double *)values + channel);
    }
    return magnitudes;
}

static void forward(const void *context, int64_t tile, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = describe_tile(job, tile, worker);
    lgf_complex *spare = transposition.buffers - job->buffer_length;
    lgf_row_set rows;
    find_rows(job, &job->pass.view, tile, transposition.rows, &rows);
    if (job->across) {
        lgf_row_load_across(&rows, spare + job->first, job->buffer_length);
    }
    for (int64_t turn = 0; turn < rows.buffers; turn++) {
        const int64_t i = job->across ? rows.buffers - 1 - turn : turn;
        lgf_complex *values = job->across ? spare + i * job->buffer_length : spare;
        lgf_complex *row = values + job->first;
        if (!job->across) {
            lgf_row_load(&rows, i, row);
            lgf_row_prefetch(&rows, lgf_min(i + 1, rows.buffers - 1));
        }
        if (job->measures) {
            worker->magnitudes += lgf_magnitudes((const double *)row, 2 * job->length);
        }
        if (job->pass.terms) {
            worker->magnitudes += add_terms(job, tile * job->rows + i * job->rows_per_buffer, row);
        }
        job->pass.stage->transforms->forward(job->pass.stage, values,
                                             transposition.buffers + i * job->buffer_length);
    }
    lgf_buffers_to_lines(&transposition);
}

double lgf_rows_forward(lgf_team team, const lgf_rows *pass, bool measures) {
    for (int i = 0; measures && i < team.size; i++) {
        team.workers[i].magnitudes = 0;
    }
    run(team, forward, &(row_job){.pass = *pass, .measures = measures});
    double magnitudes = 0;
    for (int i = 0; measures && i < team.size; i++) {
        magnitudes += team.workers[i].magnitudes;
    }
    return magnitudes;
}

static void backward(const void *context, int64_t tile, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = describe_tile(job, tile, worker);
    lgf_complex *spare = transposition.buffers - job->buffer_length;
    lgf_row_set rows;
    lgf_row_set addends;
    find_rows(job, &job->pass.view, tile, transposition.rows, &rows);
    if (job->addend_gain != 0) {
        find_rows(job, job->addend, tile, transposition.rows, &addends);
    }
    const lgf_row_targets to = {&rows, job->addend_gain != 0 ? &addends : &rows, job->pass.gain,
                                job->addend_gain};
    lgf_lines_to_buffers(&transposition);
    for (int64_t i = 0; i < rows.buffers; i++) {
        lgf_complex *values = job->across ? spare + i * job->buffer_length : spare;
        if (!job->across) {
            lgf_row_prefetch(&rows, i);
        }
        job->pass.stage->transforms->backward(
            job->pass.stage, transposition.buffers + i * job->buffer_length, values);
        if (!job->across) {
            lgf_row_store(&to, i, values + job->first);
        }
    }
    if (job->across) {
        lgf_row_store_across(&to, spare + job->first, job->buffer_length);
    }
}

void lgf_rows_backward(lgf_team team, const lgf_rows *pass, const lgf_view *addend,
                       double addend_gain) {
    run(team, backward, &(row_job){.pass = *pass, .addend = addend, .addend_gain = addend_gain});
}
