/* Each line obeys
 *
 *   (2 + w) u(i) - u(i - 1) - u(i + 1) = f(i) / coupling,   w = c^2 / coupling.
 *
 * With r + 1/r = 2 + w and r < 1 that factors into y(i) = f(i) + r y(i - 1), and then
 * u(i) = r y(i) / coupling + r u(i + 1). The first sweep starts from an open side, or else from a
 * sum over the images of f. The second starts from the other side's condition. With transforms in
 * place of the sweeps, such a solve takes half as long again.
 */
#include "lib/solver/operators/sweep.h"

#include "lib/base/vector/underflow.h"

#include <math.h>
#include <string.h>

/* The least w that is swept. A sweep gathers the roundings of 1 / sqrt(w) steps. On a closed axis
 * of fewer steps than that, the sums over the images would cancel too.
 */
#define SWEEP_W_MIN (1.0 / 1024)

bool lgf_sweep_applies(const lgf_axis *axis, double complex c_squared) {
    const int64_t least = lgf_axis_is_open(axis) ? 1 : 2;
    const double length = lgf_axis_is_open(axis) ? INFINITY : (double)axis->length;
    const double w_min = fmax(SWEEP_W_MIN, 1 / (length * length));
    return lgf_is_three_point(axis->stencil) && lgf_length(lgf_axis_source(axis)) >= least &&
           cimag(c_squared) == 0 && creal(c_squared) >= w_min * axis->coupling;
}

/* Moves the source to its place among the nodes of the result. */
static void spread(const lgf_stage *stage, lgf_complex *line) {
    const size_t before = (size_t)(stage->source.first - stage->result.first);
    const size_t length = (size_t)lgf_length(stage->source);
    if (before > 0) {
        memmove(line + before, line, length * sizeof *line);
        memset(line, 0, before * sizeof *line);
    }
    for (int64_t i = (int64_t)(before + length); i < lgf_length(stage->result); i++) {
        line[i] = (lgf_complex){0};
    }
}

/* The lines of one call. `start` is the node of the first line where the first sweep begins. */
typedef struct sweep_lines {
    const lgf_stage *stage;
    int count;
    lgf_complex *start;
    ptrdiff_t pitch;
    ptrdiff_t step;
    int64_t nodes;
    int wall; /* the wall where the first sweep ends, or 0 */
    /* Loops of constant length keep their sums in registers, so missing lines repeat the last. */
    ptrdiff_t offsets[LGF_SWEEP_LINES];
    lgf_complex ratios[LGF_SWEEP_LINES];
} sweep_lines;

/* A place among the images of a closed axis, as the node that it copies and the sign of the copy.
 */
typedef struct image_walk {
    int64_t node;
    int direction; /* in which that node moves with the next step */
    double sign;
} image_walk;

static inline void step_on(const lgf_stage *stage, image_walk *walk) {
    walk->node += walk->direction;
    if (walk->node < 0 || walk->node >= stage->span) {
        int64_t node = walk->node;
        walk->sign *= lgf_stage_image(stage, &node);
        walk->node = node;
        walk->direction *= lgf_stage_is_fourier(stage) ? 1 : -1;
    }
}

/* On a closed axis: the sum over k >= 0 of r^k times the entry that lies k steps on from a node, to
 * the low or the high side, as the images repeat for ever. The first line has the largest r. */
static void sum_images(const sweep_lines *job, int64_t node, int direction, lgf_complex *sums) {
    const lgf_stage *stage = job->stage;
    const double reach = LGF_REACH_EXPONENT / -log(job->ratios[0][0]);
    const int64_t terms = reach < (double)stage->period ? (int64_t)reach + 1 : stage->period;
    /* Horner's rule begins at the far end. */
    image_walk walk = {node, direction, 1};
    for (int64_t k = 1; k < terms; k++) {
        step_on(stage, &walk);
    }
    walk.direction = -walk.direction;
    lgf_complex latest[LGF_SWEEP_LINES] = {0};
    for (int64_t k = 0; k < terms; k++, step_on(stage, &walk)) {
        const lgf_complex *at = job->start + (walk.node - stage->source.first);
        for (int j = 0; j < LGF_SWEEP_LINES; j++) {
            latest[j] = latest[j] * job->ratios[j] + walk.sign * at[job->offsets[j]];
        }
    }
    memcpy(sums, latest, sizeof latest);
    for (int j = 0; j < job->count && terms == stage->period; j++) {
        lgf_complex power = {1, 1};
        lgf_complex square = job->ratios[j];
        for (int64_t bits = terms; bits > 0; bits /= 2, square *= square) {
            if (bits % 2) {
                power *= square;
            }
        }
        sums[j] /= 1 - (stage->odd_walls == 1 ? -1.0 : 1.0) * power;
    }
}

/* u at the last node, over r / coupling, from the end `y` of the first sweep. One step further, u
 * is r times that if the side is open, and else its mirror image.
 */
static lgf_complex end_value(const sweep_lines *job, lgf_complex r, const lgf_complex *y) {
    if (job->wall != 0 && !job->stage->axis.on_nodes) {
        return y[0] / (1 - (double)job->wall * r);
    }
    if (job->wall < 0) {
        return y[0];
    }
    const double image = job->nodes > 1 ? job->wall : 0;
    return (y[0] + image * r * y[job->nodes > 1 ? -job->step : 0]) / ((1 - r) * (1 + r));
}

/* Sets the first entry of each line, and then x(i) = gains * x(i) + ratios * x(i - 1). */
static inline void sweep_from(const sweep_lines *job, lgf_complex *start, ptrdiff_t step,
                              const lgf_complex *firsts, const lgf_complex *gains) {
    ptrdiff_t offsets[LGF_SWEEP_LINES];
    lgf_complex latest[LGF_SWEEP_LINES];
    lgf_complex ratios[LGF_SWEEP_LINES];
    lgf_complex scales[LGF_SWEEP_LINES];
    for (int j = 0; j < LGF_SWEEP_LINES; j++) {
        const int line = j < job->count ? j : job->count - 1;
        offsets[j] = job->offsets[j];
        ratios[j] = job->ratios[j];
        scales[j] = *(gains ? gains + line : &(lgf_complex){1, 1});
        start[offsets[j]] = latest[j] = firsts[line];
    }
    for (int64_t left = job->nodes - 1; left > 0; left--) {
        start += step;
        for (int j = 0; j < LGF_SWEEP_LINES; j++) {
            latest[j] = scales[j] * start[offsets[j]] + ratios[j] * latest[j];
        }
        for (int j = 0; j < LGF_SWEEP_LINES; j++) {
            start[offsets[j]] = latest[j];
        }
    }
}

/* The forward sweep for y, and the backward one for u. */
static void sweep_twice(const sweep_lines *job, double gain) {
    const lgf_stage *stage = job->stage;
    lgf_complex *end = job->start + (job->nodes - 1) * job->step;
    lgf_complex firsts[LGF_SWEEP_LINES];
    lgf_complex gains[LGF_SWEEP_LINES];
    for (int j = 0; j < job->count; j++) {
        firsts[j] = job->start[j * job->pitch];
    }
    if (!lgf_axis_is_open(&stage->axis)) {
        sum_images(job, stage->source.first, -1, firsts);
    }
    sweep_from(job, job->start, job->step, firsts, NULL);
    if (stage->axis.periodic) {
        sum_images(job, stage->source.last, 1, firsts);
    }
    for (int j = 0; j < job->count; j++) {
        if (!stage->axis.periodic) {
            firsts[j] = end_value(job, job->ratios[j], end + j * job->pitch);
        }
        gains[j] = job->ratios[j] * gain;
        firsts[j] *= gains[j];
    }
    sweep_from(job, end, -job->step, firsts, gains);
}

/* Fills the ghosts past the wall of an axis whose other side is open. `edge` is the grid's node
 * next to that wall, or on it. */
static void reflect(const sweep_lines *job, lgf_complex *edge) {
    for (int k = 1; job->wall != 0 && k <= lgf_stage_ghosts(job->stage); k++) {
        edge[k * job->step] =
            (double)job->wall * edge[(!job->stage->axis.on_nodes - k) * job->step];
    }
}

void lgf_sweep(const lgf_stage *stage, int count, const lgf_complex *c_squared, double gain,
               lgf_complex *lines, ptrdiff_t pitch) {
    const lgf_axis *axis = &stage->axis;
    const bool is_open = lgf_axis_is_open(axis);
    const bool descends = is_open && axis->wall[0];
    const lgf_range swept = {is_open && !axis->wall[0] ? stage->result.first : stage->source.first,
                             is_open && !axis->wall[1] ? stage->result.last : stage->source.last};
    lgf_complex *nodes = lines - stage->result.first;
    sweep_lines job = {.stage = stage,
                       .count = count,
                       .start = nodes + (descends ? swept.last : swept.first),
                       .pitch = pitch,
                       .step = descends ? -1 : 1,
                       .nodes = lgf_length(swept),
                       .wall = axis->wall[!descends]};
    for (int j = 0; j < count; j++) {
        const lgf_complex w = c_squared[j] / axis->coupling;
        const lgf_complex square = w * (w + 4); /* of 1/r - r */
        job.ratios[j] = 2 / (2 + w + (lgf_complex){sqrt(square[0]), sqrt(square[1])});
        spread(stage, lines + j * pitch);
    }
    for (int j = 0; j < LGF_SWEEP_LINES; j++) {
        job.offsets[j] = lgf_min(j, count - 1) * pitch;
        job.ratios[j] = job.ratios[lgf_min(j, count - 1)];
    }
    const unsigned mode = lgf_underflow_flush();
    sweep_twice(&job, gain / axis->coupling);
    lgf_underflow_restore(mode);
    for (int j = 0; j < count; j++) {
        if (is_open) {
            reflect(&job, nodes + j * pitch + (descends ? 0 : axis->length - 1));
        } else if (lgf_stage_needs_extending(stage)) {
            lgf_stage_extend(stage, nodes + j * pitch);
        }
    }
}
