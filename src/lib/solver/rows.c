/* A block has a slot for the modes of each line, and one more before them. Rows whose own entries
 * lie together go through that first slot one by one. Otherwise the whole block is read at once,
 * across the rows, and each line moves on by one slot as it is transformed. */
#include "lib/solver/rows.h"

#include "lib/solver/fetch.h"
#include "lib/solver/transpose.h"

#include <stdlib.h>
#include <string.h>

/* Empirical: a block of 256 KiB stays in the second cache, and gives each line a long run. */
enum { BLOCK_ENTRIES = 17280, SLOTS_MIN = 2, SLOTS_MAX = 32 };

/* Across rows, the entries of each that are moved together, and how far on the next are fetched. */
enum { CHUNK = 4, ENTRIES_AHEAD = 8 };

typedef struct row_job {
    lgf_rows pass;
    lgf_view addend;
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

/* Where the two lanes of each slot of a block come from, or go to. */
typedef struct lane_rows {
    double *start[SLOTS_MAX][2];
    ptrdiff_t step;
} lane_rows;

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
    job->rows = job->in_slot * lgf_least(slots / 2 * 2, SLOTS_MAX);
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
                      lane_rows *found) {
    const int inner = job->pass.inner;
    const int outer = LGF_AXES_MAX - job->pass.axis - inner;
    const int64_t width = lgf_length(view->box.range[inner]);
    int64_t i = block * job->rows / width;
    int64_t j = block * job->rows % width;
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

/* The processor cannot foresee the entries across rows, and is told. */
LGF_FETCHING void fetch_ahead(const row_job *job, const lane_rows *rows, int64_t slots, int64_t j) {
    const int64_t end = lgf_least(j + ENTRIES_AHEAD + CHUNK, job->length);
    for (j += ENTRIES_AHEAD; j < end; j++) {
        for (int64_t i = 0; i < slots; i += LGF_CACHE_LINE_DOUBLES / 2) {
            __builtin_prefetch(rows->start[i][0] + j * rows->step);
        }
        __builtin_prefetch(rows->start[slots - 1][1] + j * rows->step);
    }
}

/* Nor does it run ahead along rows while it transforms, so the start of the next is fetched. */
LGF_FETCHING void fetch_row(const row_job *job, const lane_rows *rows, int64_t slot) {
    for (int lane = 0; lane < job->in_slot; lane++) {
        lgf_fetch(rows->start[slot][lane], lgf_least(job->length * rows->step, LGF_DOUBLES_AHEAD));
    }
}

/* ---- Forward ---- */

static inline void load(double *const *lanes, ptrdiff_t step, int64_t first, int64_t end,
                        lgf_complex *values) {
    const double *a = lanes[0];
    const double *b = lanes[1];
    double *pairs = (double *)values;
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        pairs[2 * j] = a[j * step];
        pairs[2 * j + 1] = b[j * step];
    }
}

static void load_along(const row_job *job, double *const *lanes, ptrdiff_t step,
                       lgf_complex *values) {
    if (step == 1) {
        load(lanes, 1, 0, job->length, values);
    } else if (step == 2 && job->in_slot == 1) {
        memcpy(values, lanes[0], (size_t)job->length * sizeof *values);
    } else {
        load(lanes, step, 0, job->length, values);
    }
}

static void load_across(const row_job *job, const lane_rows *rows, int64_t slots,
                        lgf_complex *values) {
    const int64_t whole = job->length / CHUNK * CHUNK;
    const ptrdiff_t slot = job->slot;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        fetch_ahead(job, rows, slots, j);
        for (int64_t i = 0; i < slots; i++) {
            load(rows->start[i], rows->step, j, j + CHUNK, values + i * slot);
        }
    }
    for (int64_t i = 0; i < slots; i++) {
        load(rows->start[i], rows->step, whole, job->length, values + i * slot);
    }
}

static void forward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = outline_block(job, block, worker);
    const int64_t slots = lgf_parts(transposition.rows, job->in_slot);
    lgf_complex *spare = transposition.slots - job->slot;
    lane_rows rows;
    find_rows(job, &job->pass.view, block, transposition.rows, &rows);
    if (job->across) {
        load_across(job, &rows, slots, spare + job->first);
    }
    for (int64_t turn = 0; turn < slots; turn++) {
        const int64_t i = job->across ? slots - 1 - turn : turn;
        lgf_complex *values = job->across ? spare + i * job->slot : spare;
        lgf_complex *row = values + job->first;
        if (!job->across) {
            load_along(job, rows.start[i], rows.step, row);
            fetch_row(job, &rows, lgf_least(i + 1, slots - 1));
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

/* ---- Backward ---- */

/* The rows that a block writes, and those that it adds to them. */
typedef struct row_targets {
    lane_rows rows;
    lane_rows addends;
    double gain;
    double share;
} row_targets;

static inline void store(const row_targets *to, int64_t slot, ptrdiff_t step, ptrdiff_t addend_step,
                         int64_t first, int64_t end, const lgf_complex *values) {
    double *a = to->rows.start[slot][0];
    double *b = to->rows.start[slot][1];
    const double *pairs = (const double *)values;
    const double gain = to->gain;
    const double share = to->share;
    if (share == 0) {
#pragma omp simd
        for (int64_t j = first; j < end; j++) {
            a[j * step] = gain * pairs[2 * j];
            b[j * step] = gain * pairs[2 * j + 1];
        }
        return;
    }
    double *const *addends = to->addends.start[slot];
#pragma omp simd
    for (int64_t j = first; j < end; j++) {
        const double second = gain * pairs[2 * j + 1] + share * addends[1][j * addend_step];
        a[j * step] = gain * pairs[2 * j] + share * addends[0][j * addend_step];
        b[j * step] = second;
    }
}

static void store_along(const row_job *job, const row_targets *to, int64_t slot,
                        const lgf_complex *values) {
    if (to->rows.step == 1 && to->addends.step == 1) {
        store(to, slot, 1, 1, 0, job->length, values);
    } else if (to->rows.step == 2 && job->in_slot == 1 && to->gain == 1 && to->share == 0) {
        memcpy(to->rows.start[slot][0], values, (size_t)job->length * sizeof *values);
    } else {
        store(to, slot, to->rows.step, to->addends.step, 0, job->length, values);
    }
}

static void store_across(const row_job *job, const row_targets *to, int64_t slots,
                         const lgf_complex *values) {
    const int64_t whole = job->length / CHUNK * CHUNK;
    const ptrdiff_t slot = job->slot;
    for (int64_t j = 0; j < whole; j += CHUNK) {
        fetch_ahead(job, &to->rows, slots, j);
        for (int64_t i = 0; i < slots; i++) {
            store(to, i, to->rows.step, to->addends.step, j, j + CHUNK, values + i * slot);
        }
    }
    for (int64_t i = 0; i < slots; i++) {
        store(to, i, to->rows.step, to->addends.step, whole, job->length, values + i * slot);
    }
}

static void backward(const void *context, int64_t block, lgf_worker *worker) {
    const row_job *job = context;
    const lgf_transposition transposition = outline_block(job, block, worker);
    const int64_t slots = lgf_parts(transposition.rows, job->in_slot);
    lgf_complex *spare = transposition.slots - job->slot;
    row_targets to;
    to.gain = job->pass.gain;
    to.share = job->share;
    find_rows(job, &job->pass.view, block, transposition.rows, &to.rows);
    find_rows(job, &job->addend, block, transposition.rows, &to.addends);
    lgf_lines_to_slots(&transposition);
    for (int64_t i = 0; i < slots; i++) {
        lgf_complex *values = job->across ? spare + i * job->slot : spare;
        if (!job->across) {
            fetch_row(job, &to.rows, i);
        }
        job->pass.stage->transforms->backward(job->pass.stage, transposition.slots + i * job->slot,
                                              values);
        if (!job->across) {
            store_along(job, &to, i, values + job->first);
        }
    }
    if (job->across) {
        store_across(job, &to, slots, spare + job->first);
    }
}

void lgf_rows_backward(lgf_team team, const lgf_rows *pass, const lgf_view *addend, double share) {
    run(team, backward,
        &(row_job){.pass = *pass, .addend = share != 0 ? *addend : pass->view, .share = share});
}
