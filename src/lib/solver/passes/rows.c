/* A block has a slot for the modes of each line, and one more before them. Rows whose own entries
 * lie together go through that first slot one by one. Otherwise the whole block is read at once,
 * across the rows, and each line moves on by one slot as it is transformed. */
#include "lib/solver/passes/rows.h"

#include "lib/solver/passes/row_copy.h"
#include "lib/solver/passes/transpose.h"

#include <stdlib.h>

/* Empirical: a block of 256 KiB stays in the second cache, and gives each line a long run. */
enum { BLOCK_ENTRIES = 17280, SLOTS_MIN = 2 };

typedef struct row_job {
    lgf_rows pass;
    const lgf_view *addend;
    double share;
    bool measures;
    bool across;
    int64_t count;  /* of all rows */
    int64_t rows;   /* in a full block */
    int64_t length; /* of a row */
    int64_t first;  /* the place in a slot of a row's first entry */
    int in_slot;    /* rows */
    ptrdiff_t slot;
} row_job;

int64_t lgf_block_room(ptrdiff_t slot) {
    return lgf_greatest((SLOTS_MIN + 1) * slot, BLOCK_ENTRIES) + LGF_GHOSTS_MAX;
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
    job->in_slot = pass->stage->lanes == LGF_LANES_ROWS ? 2 : 1;
    job->slot = pass->stage->slot;
    const int64_t slots = (lgf_block_room(job->slot) - LGF_GHOSTS_MAX) / job->slot - 1;
    job->rows = job->in_slot * lgf_least(slots / 2 * 2, LGF_SLOTS_MAX);
    lgf_team_run(team, task, job, lgf_parts(job->count, job->rows));
}

static lgf_transposition outline_block(const row_job *job, int64_t block, lgf_worker *worker) {
    return (lgf_transposition){.stage = job->pass.stage,
                               .slots = lgf_worker_slot(worker, job->pass.stage, 1),
                               .lines = job->pass.lines + block * job->rows,
                               .pitch = job->pass.pitch,
                               .rows = lgf_least(job->count - block * job->rows, job->rows)};
}

/* A real row without a partner fills both lanes. */
static void find_rows(const row_job *job, const lgf_view *view, int64_t block, int64_t rows,
                      lgf_lane_rows *found) {
    const int inner = job->pass.inner;
    const int outer = LGF_AXES_MAX - job->pass.axis - inner;
    const int64_t width = lgf_length(view->box.range[inner]);
    int64_t i = block * job->rows / width;
    int64_t j = block * job->rows % width;
    found->slots = lgf_parts(rows, job->in_slot);
    found->length = job->length;
    found->are_real = job->in_slot == 2;
    found->step = view->stride[job->pass.axis];
    for (int64_t row = 0; row < rows; row++) {
        double *start = view->start + i * view->stride[outer] + j * view->stride[inner];
        double **lanes = found->start[job->in_slot == 2 ? row / 2 : row];
        lanes[0] = job->in_slot == 2 && row % 2 ? lanes[0] : start;
        lanes[1] = job->in_slot == 2 ? start : start + 1;
        j = j + 1 < width ? j + 1 : 0;
        i += j == 0;
    }
}

static void forward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = outline_block(job, block, worker);
    lgf_complex *spare = transposition.slots - job->slot;
    lgf_lane_rows rows;
    find_rows(job, &job->pass.view, block, transposition.rows, &rows);
    if (job->across) {
        lgf_lanes_load_across(&rows, spare + job->first, job->slot);
    }
    for (int64_t turn = 0; turn < rows.slots; turn++) {
        const int64_t i = job->across ? rows.slots - 1 - turn : turn;
        lgf_complex *values = job->across ? spare + i * job->slot : spare;
        lgf_complex *row = values + job->first;
        if (!job->across) {
            lgf_lanes_load(&rows, i, row);
            lgf_lanes_fetch(&rows, lgf_least(i + 1, rows.slots - 1));
        }
        for (int64_t j = 0; job->pass.gain != 1 && j < job->length; j++) {
            row[j] *= job->pass.gain;
        }
        if (job->measures) {
            worker->magnitudes += lgf_magnitudes((const double *)row, 2 * job->length);
        }
        job->pass.stage->transforms->forward(job->pass.stage, values,
                                             transposition.slots + i * job->slot);
    }
    lgf_slots_to_lines(&transposition);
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

static void backward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = outline_block(job, block, worker);
    lgf_complex *spare = transposition.slots - job->slot;
    lgf_lane_rows rows;
    lgf_lane_rows addends;
    find_rows(job, &job->pass.view, block, transposition.rows, &rows);
    if (job->share != 0) {
        find_rows(job, job->addend, block, transposition.rows, &addends);
    }
    const lgf_lane_targets to = {&rows, job->share != 0 ? &addends : &rows, job->pass.gain,
                                 job->share};
    lgf_lines_to_slots(&transposition);
    for (int64_t i = 0; i < rows.slots; i++) {
        lgf_complex *values = job->across ? spare + i * job->slot : spare;
        if (!job->across) {
            lgf_lanes_fetch(&rows, i);
        }
        job->pass.stage->transforms->backward(job->pass.stage, transposition.slots + i * job->slot,
                                              values);
        if (!job->across) {
            lgf_lanes_store(&to, i, values + job->first);
        }
    }
    if (job->across) {
        lgf_lanes_store_across(&to, spare + job->first, job->slot);
    }
}

void lgf_rows_backward(lgf_team team, const lgf_rows *pass, const lgf_view *addend, double share) {
    run(team, backward, &(row_job){.pass = *pass, .addend = addend, .share = share});
}
