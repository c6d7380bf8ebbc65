/* Each line obeys
 *
 *   (2 + w) u(i) - u(i - 1) - u(i + 1) = f(i) / coupling,   w = c^2 / coupling.
 *
 * With r + 1/r = 2 + w and r < 1 that factors into y(i) = f(i) + r y(i - 1), which starts from an
 * open side, and u(i) = r y(i) / coupling + r u(i + 1), which starts from the other side's
 * condition. With transforms in place of the sweeps, such a solve takes half as long again.
 */
#include "lib/solver/sweep.h"

#include "lib/base/underflow.h"

#include <math.h>
#include <string.h>

/* A sweep gathers the roundings of 1 / sqrt(w) steps. */
#define SWEEP_W_MIN (1.0 / 1024)

bool lgf_sweep_serves(const lgf_axis *axis, double complex c_squared) {
    return axis->order == 2 && lgf_axis_is_open(axis) && cimag(c_squared) == 0 &&
           creal(c_squared) >= SWEEP_W_MIN * axis->coupling;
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

/* u at the last node, over r / coupling. Past that node u is r times it if the side is open, and
 * else the mirror image. `step` leads away from the open side, and there are `nodes` in all. */
static lgf_complex end_value(const lgf_axis *axis, lgf_complex r, const lgf_complex *y,
                             ptrdiff_t step, int64_t nodes) {
    const double wall = axis->wall[0] + axis->wall[1];
    if (wall != 0 && !axis->on_nodes) {
        return y[0] / (1 - wall * r);
    }
    if (wall < 0) {
        return y[0];
    }
    if (wall > 0 && nodes > 1) {
        return (y[0] + r * y[-step]) / ((1 - r) * (1 + r));
    }
    return y[0] / ((1 - r) * (1 + r));
}

/* Fills the ghosts past a wall. `edge` is the array's outermost node. */
static void reflect(const lgf_stage *stage, lgf_complex *edge, ptrdiff_t step) {
    const double wall = stage->axis.wall[0] + stage->axis.wall[1];
    for (int k = 1; wall != 0 && k <= lgf_stage_ghosts(stage); k++) {
        edge[k * step] = wall * edge[(!stage->axis.on_nodes - k) * step];
    }
}

void lgf_sweep(const lgf_stage *stage, int count, const lgf_complex *c_squared, double gain,
               lgf_complex *lines, ptrdiff_t pitch) {
    const lgf_axis *axis = &stage->axis;
    const int wall = axis->wall[0] + axis->wall[1];
    const ptrdiff_t step = axis->wall[0] ? -1 : 1;
    const int64_t edge = lgf_length(stage->result) - 1 - lgf_stage_ghosts(stage);
    const int64_t nodes = wall ? edge + !(wall < 0 && axis->on_nodes) : lgf_length(stage->result);
    lgf_complex *start = step > 0 ? lines : lines + lgf_length(stage->result) - 1;
    lgf_complex ratios[LGF_SWEEP_LINES];
    lgf_complex gains[LGF_SWEEP_LINES];
    for (int j = 0; j < count; j++) {
        const lgf_complex w = c_squared[j] / axis->coupling;
        const lgf_complex square = w * (w + 4); /* of 1/r - r */
        ratios[j] = 2 / (2 + w + (lgf_complex){sqrt(square[0]), sqrt(square[1])});
        gains[j] = ratios[j] * (gain / axis->coupling);
        spread(stage, lines + j * pitch);
    }
    const unsigned mode = lgf_underflow_flush();
    for (int64_t i = 1; i < nodes; i++) {
        for (int j = 0; j < count; j++) {
            lgf_complex *at = start + j * pitch + i * step;
            at[0] += ratios[j] * at[-step];
        }
    }
    for (int j = 0; j < count && nodes > 0; j++) {
        lgf_complex *at = start + j * pitch + (nodes - 1) * step;
        at[0] = gains[j] * end_value(axis, ratios[j], at, step, nodes);
    }
    for (int64_t i = nodes - 2; i >= 0; i--) {
        for (int j = 0; j < count; j++) {
            lgf_complex *at = start + j * pitch + i * step;
            at[0] = gains[j] * at[0] + ratios[j] * at[step];
        }
    }
    lgf_underflow_restore(mode);
    for (int j = 0; j < count; j++) {
        reflect(stage, start + j * pitch + edge * step, step);
    }
}
