/* A task is a tile of lines that lie side by side. It is copied to the worker's block before any of
 * it is written, which is why the pass can work in place. */
#include "lib/solver/passes/axis_pass.h"

#include "lib/base/vector/underflow.h"
#include "lib/solver/images.h"
#include "lib/solver/passes/prefetch.h"
#include "lib/solver/passes/row_copy.h"

#include <stdlib.h>
#include <string.h>

/* Empirical: a tile of 512 KiB stays in the second cache. Runs of under 32 doubles make poor use of
 * each page that is visited, and leave the filter waiting for its own sums. */
enum { TILE_DOUBLES = 1 << 16, WIDTH_MIN = 32, WIDTH_MAX = 128, BUFFERS_MIN = 4, PLACES_AHEAD = 4 };

typedef struct tile_job {
    const lgf_axis_pass *pass;
    int across;    /* the axis along which the lines of a tile lie side by side */
    int outer;     /* the third one */
    int64_t lines; /* in a full tile */
    int64_t tiles; /* along `across` */
    double weights[LGF_FILTER_RADIUS_MAX + 1]; /* with the gain */
} tile_job;

/* The starts of the first line of a tile. */
typedef struct line_tile {
    const double *from;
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
                (lgf_halo_entry){place, image.node, is_read ? image.sign : 0};
        }
    }
}

/* Each place of `nodes` has `width` doubles, and they are `pitch` apart. */
static inline void fill_halo(const lgf_axis_kernel *kernel, double *nodes, ptrdiff_t pitch,
                             int64_t width) {
    for (int i = 0; i < kernel->halo_count; i++) {
        const lgf_halo_entry entry = kernel->halo[i];
        for (int64_t j = 0; j < width; j++) {
            nodes[entry.place * pitch + j] =
                entry.sign != 0 ? entry.sign * nodes[entry.node * pitch + j] : 0;
        }
    }
}

static int64_t longest_line(const lgf_stage *stage) {
    return lgf_length(stage->result) + 2 * (int64_t)LGF_FILTER_RADIUS_MAX;
}

/* The doubles at each place of a tile that is filtered across its lines. */
static int64_t tile_width(const lgf_stage *stage) {
    const int64_t fitting = TILE_DOUBLES / longest_line(stage) / WIDTH_MIN * WIDTH_MIN;
    return lgf_min(lgf_max(fitting, WIDTH_MIN), WIDTH_MAX);
}

static ptrdiff_t tile_pitch(int64_t width) {
    return 2 * lgf_pitch(lgf_ceil_div(width, 2));
}

/* For lines that lie next to each other in memory: a vector holds one node of several. */
static void filter_across(const void *context, int64_t index, lgf_worker *worker) {
    const tile_job *job = context;
    const lgf_axis_pass *pass = job->pass;
    const lgf_axis_kernel *kernel = pass->kernel;
    const lgf_range source = kernel->stage->source;
    const lgf_range result = kernel->stage->result;
    const line_tile tile = find_tile(job, index);
    const int64_t width = tile.lines * pass->to.parts;
    const ptrdiff_t pitch = tile_pitch(width);
    const ptrdiff_t step = pass->from.stride[pass->axis];
    double *nodes = (double *)worker->block + (kernel->radius - result.first) * pitch;
    for (int64_t node = source.first; node <= source.last; node++) {
        const double *from = tile.from + (node - source.first) * step;
        if (node + PLACES_AHEAD <= source.last) {
            lgf_prefetch(from + PLACES_AHEAD * step, width);
        }
        memcpy(nodes + node * pitch, from, (size_t)width * sizeof *from);
    }
    fill_halo(kernel, nodes, pitch, width);
    lgf_filter_kernel *filter = LGF_SIMD_SELECT(lgf_filter, pass->isa);
    const unsigned mode = lgf_underflow_flush();
    for (int64_t node = result.first; node <= result.last; node++) {
        filter(job->weights, kernel->radius, nodes + node * pitch, pitch, width,
               tile.to + (node - result.first) * pass->to.stride[pass->axis]);
    }
    lgf_underflow_restore(mode);
}

static void copy_line(const double *from, ptrdiff_t from_step, double *to, ptrdiff_t to_step,
                      int64_t length, int parts) {
    if (from_step == parts && to_step == parts) {
        memcpy(to, from, (size_t)(length * parts) * sizeof *to);
        return;
    }
    for (int64_t j = 0; j < length; j++) {
        to[j * to_step] = from[j * from_step];
        to[j * to_step + parts - 1] = from[j * from_step + parts - 1];
    }
}

/* For any other lines: a vector holds neighbouring nodes of one. */
static void filter_along(const void *context, int64_t index, lgf_worker *worker) {
    const tile_job *job = context;
    const lgf_axis_pass *pass = job->pass;
    const lgf_axis_kernel *kernel = pass->kernel;
    const lgf_range source = kernel->stage->source;
    const lgf_range result = kernel->stage->result;
    const line_tile tile = find_tile(job, index);
    const int parts = pass->to.parts;
    const ptrdiff_t step = pass->to.stride[pass->axis];
    double *nodes = (double *)worker->block + (kernel->radius - result.first) * parts;
    double *spare = (double *)worker->block + longest_line(kernel->stage) * parts;
    lgf_filter_kernel *filter = LGF_SIMD_SELECT(lgf_filter, pass->isa);
    const unsigned mode = lgf_underflow_flush();
    for (int64_t line = 0; line < tile.lines; line++) {
        double *to = tile.to + line * pass->to.stride[job->across];
        copy_line(tile.from + line * pass->from.stride[job->across], pass->from.stride[pass->axis],
                  nodes + source.first * parts, parts, lgf_length(source), parts);
        if (parts == 1) {
            fill_halo(kernel, nodes, 1, 1);
        } else {
            fill_halo(kernel, nodes, 2, 2);
        }
        filter(job->weights, kernel->radius, nodes + result.first * parts, parts,
               lgf_length(result) * parts, step == parts ? to : spare);
        if (step != parts) {
            copy_line(spare, parts, to, step, lgf_length(result), parts);
        }
    }
    lgf_underflow_restore(mode);
}

/* ---- By a transform ---- */

static int64_t tile_buffers(const lgf_stage *stage) {
    return lgf_min(lgf_max(TILE_DOUBLES / 4 / stage->buffer_length, BUFFERS_MIN), LGF_BUFFERS_MAX);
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
    find_lines(job, &pass->from, (double *)tile.from, tile.lines, &from);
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
    const int64_t filtered = longest_line(stage) * lgf_max(across, 2) + LGF_FILTER_OVERRUN;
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
        const bool are_neighbours = pass->from.stride[job.across] == parts &&
                                    pass->to.stride[job.across] == parts &&
                                    extent * parts >= LGF_CACHE_LINE_DOUBLES;
        task = are_neighbours ? filter_across : filter_along;
        job.lines = tile_width(kernel->stage) / parts;
        for (int d = 0; d <= kernel->radius; d++) {
            job.weights[d] = pass->gain * kernel->weights[d];
        }
    }
    job.tiles = lgf_ceil_div(extent, job.lines);
    lgf_team_run(team, task, &job, job.tiles * lgf_length(pass->to.box.range[job.outer]));
}
