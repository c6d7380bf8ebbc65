/* A task is a tile of lines that lie side by side. It is copied to the worker's scratch before any
 * of it is written, which is why the pass can work in place. */
#include "lib/solver/passes/axis_pass.h"

#include "lib/base/vector/underflow.h"
#include "lib/solver/images.h"
#include "lib/solver/passes/prefetch.h"
#include "lib/solver/passes/row_copy.h"

#include <stdlib.h>
#include <string.h>

/* Empirical: a tile of 256 KiB stays in the second cache. Runs of under 32 doubles make poor use of
 * each page that is visited. */
enum {
    TILE_DOUBLES = 1 << 15,
    WIDTH_MIN = 32,
    WIDTH_MAX = 128,
    BUFFERS_MIN = 4,
    PIECE_ROWS = 4 * LGF_FILTER_ROWS
};

typedef struct tile_job {
    const lgf_axis_pass *pass;
    int across;    /* the axis along which the lines of a tile lie side by side */
    int outer;     /* the third one */
    int64_t lines; /* in a full tile */
    int64_t count; /* of all tiles */
    int64_t tiles; /* along `across` */
    double weights[LGF_FILTER_RADIUS_MAX + 1]; /* with the gain */
} tile_job;

/* The starts of the first line of a tile. */
typedef struct line_tile {
    double *from;
    double *to;
    int64_t lines;
} line_tile;

static line_tile find_tile(const tile_job *job, int64_t index) {
    const lgf_view *from = &job->pass->from;
    const lgf_view *to = &job->pass->to;
    const int64_t i = index / job->tiles;
    const int64_t j = index % job->tiles * job->lines;
    return (line_tile){from->start + i * from->stride[job->outer] + j * from->stride[job->across],
                       to->start + i * to->stride[job->outer] + j * to->stride[job->across],
                       lgf_min(job->lines, lgf_length(to->box.range[job->across]) - j)};
}

/* ---- By a filter ---- */

void lgf_axis_kernel_find_halo(lgf_axis_kernel *kernel) {
    const lgf_stage *stage = kernel->stage;
    const lgf_range source = stage->source;
    const lgf_range sides[] = {{stage->result.first - kernel->radius, source.first - 1},
                               {source.last + 1, stage->result.last + kernel->radius}};
    kernel->halo_count = 0;
    for (int side = 0; side < 2; side++) {
        for (int64_t place = sides[side].first; place <= sides[side].last; place++) {
            const lgf_image image = lgf_axis_image(&stage->axis, place);
            const bool is_read = image.node >= source.first && image.node <= source.last;
            kernel->halo[kernel->halo_count++] =
                (lgf_halo_entry){place, is_read ? image.node : place, is_read ? image.sign : 0};
        }
    }
}

/* Row p of `nodes` holds place p of all the lines in a tile, in `width` doubles. */
static void fill_halo(const lgf_axis_kernel *kernel, double *nodes, ptrdiff_t pitch,
                      int64_t width) {
    for (int i = 0; i < kernel->halo_count; i++) {
        const lgf_halo_entry entry = kernel->halo[i];
        lgf_complex *row = (lgf_complex *)(nodes + entry.place * pitch);
        const lgf_complex *image = (const lgf_complex *)(nodes + entry.node * pitch);
        for (int64_t j = 0; 2 * j < width && entry.sign == 0; j++) {
            row[j] = (lgf_complex){0};
        }
        for (int64_t j = 0; 2 * j < width && entry.sign != 0; j++) {
            row[j] = entry.sign * image[j];
        }
    }
}

static int64_t tile_rows(const lgf_stage *stage) {
    return lgf_length(stage->result) + 2 * (int64_t)LGF_FILTER_RADIUS_MAX + LGF_FILTER_ROWS;
}

/* The doubles in a row of a tile whose lines are neighbours in memory. */
static int64_t tile_width(const lgf_stage *stage) {
    const int64_t fitting = TILE_DOUBLES / tile_rows(stage) / WIDTH_MIN * WIDTH_MIN;
    return lgf_min(lgf_max(fitting, WIDTH_MIN), WIDTH_MAX);
}

static ptrdiff_t tile_pitch(int64_t width) {
    return 2 * lgf_pitch(lgf_ceil_div(width, 2));
}

/* Copies `lines` lines of a view, from `start` on, to the columns of a tile, or `back`. Lines that
 * are no neighbours in memory go two real ones at a time. */
static inline void copy_tile(const tile_job *job, const lgf_view *view, double *start,
                             int64_t lines, double *rows, bool back) {
    const int64_t length = lgf_length(view->box.range[job->pass->axis]);
    const ptrdiff_t step = view->stride[job->pass->axis];
    const ptrdiff_t stride = view->stride[job->across];
    const int64_t width = lines * view->parts;
    const ptrdiff_t pitch = tile_pitch(width);
    for (int64_t i = 0; stride == view->parts && i < length; i++) {

        memcpy(back ? start + i * step : rows + i * pitch,
               back ? rows + i * pitch : start + i * step, (size_t)width * sizeof *rows);
    }
    for (int64_t column = 0; stride != view->parts && column < width; column += 2) {
        double *a = start + column / view->parts * stride;
        double *b = view->parts == 2 ? a + 1 : column + 1 < width ? a + stride : a;
#pragma GCC unroll 4
        for (int64_t i = 0; i < length; i++) {
            lgf_complex *pair = (lgf_complex *)(rows + i * pitch + column);
            if (back) {
                b[i * step] = (*pair)[1];
                a[i * step] = (*pair)[0];
            } else {
                *pair = (lgf_complex){a[i * step], b[i * step]};
            }
        }
    }
}

/* Prefetches some places of the lines that fill one cache line of each row of a tile. */
LGF_PREFETCHING void prefetch_piece(const tile_job *job, const lgf_view *view, const double *start,
                                    int64_t lines, int64_t column, int64_t place) {
    const ptrdiff_t step = view->stride[job->pass->axis];
    const ptrdiff_t stride = view->stride[job->across];
    const int64_t end = lgf_min(place + PIECE_ROWS, lgf_length(view->box.range[job->pass->axis]));
    const int64_t per_cache_line = LGF_CACHE_LINE_DOUBLES / view->parts;
    const int64_t first = column / view->parts;
    const int64_t count = lgf_min(lines - first, stride == view->parts ? 1 : per_cache_line);
    for (int64_t line = first; line < first + count; line++) {
        for (int64_t i = place; i < end; i += step == view->parts ? per_cache_line : 1) {
            __builtin_prefetch(start + line * stride + i * step, 0, 2);
        }
    }
}

/* The filter runs in pieces, between which the next tile and the place for this one's result are
 * prefetched. Otherwise the copies would wait for memory as long as the filter computes. */
static void filter_tile(const void *context, int64_t index, lgf_worker *worker) {
    const tile_job *job = context;
    const lgf_axis_pass *pass = job->pass;
    const lgf_axis_kernel *kernel = pass->kernel;
    const lgf_stage *stage = kernel->stage;
    const line_tile tile = find_tile(job, index);
    const int64_t width = tile.lines * pass->to.parts;
    const ptrdiff_t pitch = tile_pitch(width);
    double *rows = (double *)worker->scratch;
    double *nodes = rows + (kernel->radius - stage->result.first) * pitch;
    copy_tile(job, &pass->from, tile.from, tile.lines, nodes + stage->source.first * pitch, false);
    fill_halo(kernel, nodes, pitch, width);
    const unsigned mode = lgf_underflow_flush();
    lgf_filter_kernel *filter = LGF_SIMD_SELECT(lgf_filter, pass->isa);
    const line_tile next = find_tile(job, lgf_min(index + 1, job->count - 1));
    const int64_t length = lgf_length(stage->result);
    for (int64_t column = 0; column < width; column += LGF_CACHE_LINE_DOUBLES) {
        for (int64_t row = 0; row < length; row += PIECE_ROWS) {
            prefetch_piece(job, &pass->from, next.from, next.lines, column, row);
            if (tile.to != tile.from) {
                prefetch_piece(job, &pass->to, tile.to, tile.lines, column, row);
            }
            filter(job->weights, kernel->radius, rows + row * pitch + column, pitch,
                   lgf_min(width - column, LGF_CACHE_LINE_DOUBLES),
                   lgf_min(length - row, PIECE_ROWS));
        }
    }
    lgf_underflow_restore(mode);
    copy_tile(job, &pass->to, tile.to, tile.lines, rows, true);
}

/* ---- By a transform ---- */

static int64_t tile_buffers(const lgf_stage *stage) {
    return lgf_min(lgf_max(TILE_DOUBLES / 2 / stage->buffer_length, BUFFERS_MIN), LGF_BUFFERS_MAX);
}

/* Real lines go two to a buffer, and one without a partner fills both channels. */
static void find_lines(const tile_job *job, const lgf_view *view, double *start, int64_t lines,
                       lgf_row_set *rows) {
    const ptrdiff_t stride = view->stride[job->across];
    rows->are_real = view->parts == 1;
    rows->buffers = rows->are_real ? lgf_ceil_div(lines, 2) : lines;
    rows->length = lgf_length(view->box.range[job->pass->axis]);
    rows->step = view->stride[job->pass->axis];
    for (int64_t i = 0; i < rows->buffers; i++) {
        rows->start[i][0] = start + (rows->are_real ? 2 * i : i) * stride;
        rows->start[i][1] =
            rows->are_real ? start + lgf_min(2 * i + 1, lines - 1) * stride : rows->start[i][0] + 1;
    }
}

static void transform_tile(const void *context, int64_t index, lgf_worker *worker) {
    const tile_job *job = context;
    const lgf_axis_pass *pass = job->pass;
    const lgf_stage *stage = pass->kernel->stage;
    const line_tile tile = find_tile(job, index);
    lgf_row_set from;
    lgf_row_set to;
    find_lines(job, &pass->from, tile.from, tile.lines, &from);
    find_lines(job, &pass->to, tile.to, tile.lines, &to);
    const lgf_row_targets targets = {&to, &to, 1, 0};
    const lgf_factors factors = {.channel = {pass->kernel->multiplier, pass->kernel->multiplier},
                                 .step = 1,
                                 .gain = pass->gain / lgf_stage_gain(stage)};
    const bool across = llabs(pass->to.stride[job->across]) < llabs(to.step);
    lgf_complex *modes = lgf_worker_buffer(worker, stage, 0);
    lgf_complex *values = lgf_worker_buffer(worker, stage, 1);
    const ptrdiff_t source = stage->offset + stage->source.first;
    const ptrdiff_t result = stage->offset + stage->result.first;
    if (across) {
        lgf_row_load_across(&from, values + source, stage->buffer_length);
    }
    for (int64_t i = 0; i < to.buffers; i++) {
        lgf_complex *line = across ? values + i * stage->buffer_length : values;
        if (!across) {
            lgf_row_load(&from, i, line + source);
        }
        stage->transforms->forward(stage, line, modes);
        stage->transforms->multiply(stage, &factors, modes);
        stage->transforms->backward(stage, modes, line);
        if (!across) {
            lgf_row_store(&targets, i, line + result);
        }
    }
    if (across) {
        lgf_row_store_across(&targets, values + result, stage->buffer_length);
    }
}

/* ---- Either ---- */

int64_t lgf_axis_pass_room(const lgf_stage *stage, int64_t lines) {
    const int64_t across = tile_pitch(lgf_min(tile_width(stage), 2 * lines)) / 2;
    const int64_t filtered = tile_rows(stage) * across;
    const int64_t transformed =
        (lgf_min(tile_buffers(stage), lines) + 1) * stage->buffer_length + LGF_GHOSTS_MAX;
    return lgf_pitch(lgf_max(filtered, transformed));
}

void lgf_axis_pass_run(lgf_team team, const lgf_axis_pass *pass) {
    const lgf_axis_kernel *kernel = pass->kernel;
    if (lgf_box_entries(&pass->to.box) == 0) {
        return;
    }
    int order[LGF_AXES_MAX];
    lgf_view_axis_order(&pass->to, order);
    tile_job job = {.pass = pass, .across = order[order[2] == pass->axis ? 1 : 2]};
    job.outer = LGF_AXES_MAX - pass->axis - job.across;
    const int parts = pass->to.parts;
    const int64_t extent = lgf_length(pass->to.box.range[job.across]);
    lgf_task *task = transform_tile;
    job.lines = tile_buffers(kernel->stage) * 2 / parts;
    if (kernel->radius >= 0) {
        const bool are_neighbours = pass->to.stride[job.across] == parts;
        task = filter_tile;
        job.lines = (are_neighbours ? tile_width(kernel->stage) : LGF_CACHE_LINE_DOUBLES) / parts;
        for (int d = 0; d <= kernel->radius; d++) {
            job.weights[d] = pass->gain * kernel->weights[d];
        }
    }
    job.tiles = lgf_ceil_div(extent, job.lines);
    job.count = job.tiles * lgf_length(pass->to.box.range[job.outer]);
    lgf_team_run(team, task, &job, job.count);
}
