#include "lib/solver/passes/columns.h"

#include "lib/solver/passes/prefetch.h"

#include <string.h>

static bool is_complex(const lgf_plane *plane) {
    return cimag(plane->c_squared[0]) != 0;
}

/* c^2 plus the eigenvalues of the modes that a channel of a line belongs to. */
static double complex line_screening(const lgf_plane *plane, int64_t line, int channel) {
    const lgf_stage *rows = plane->stage[1];
    return plane->c_squared[channel] + rows->symbols[lgf_stage_wavenumber(rows, line, channel)];
}

/* Points at the line's multiplier in the transform of a tabulated kernel. */
static void look_up_factors(const lgf_plane *plane, int64_t line, lgf_factors *factors) {
    const lgf_stage *rows = plane->stage[1];
    factors->step = is_complex(plane) ? 2 : 1;
    for (int channel = 0; channel < 2; channel++) {
        const int64_t frequency =
            lgf_stage_frequency(rows, lgf_stage_wavenumber(rows, line, channel));
        factors->channel[channel] = plane->spectrum[channel] +
                                    (frequency - plane->first) * plane->stride +
                                    lgf_stage_frequency(plane->stage[0], 0) * factors->step;
    }
}

/* Has the operator compute the line's multiplier in `space`, for each channel. */
static void compute_factors(const lgf_columns *pass, int64_t line, double *space,
                            lgf_factors *factors) {
    const lgf_operator *op = pass->op;
    const lgf_plane *plane = pass->plane;
    const lgf_stage *stage = plane->stage[0];
    const double complex c_squared[] = {line_screening(plane, line, 0),
                                        line_screening(plane, line, 1)};
    double *second = space + stage->wavenumbers;
    factors->step = 1;
    factors->channel[0] = space;
    factors->channel[1] = is_complex(plane) || c_squared[1] != c_squared[0] ? second : space;
    op->multiplier(op, stage, c_squared[0], space, is_complex(plane) ? second : NULL);
    if (c_squared[1] != c_squared[0]) {
        op->multiplier(op, stage, c_squared[1], second, NULL);
    }
}

/* Pads, transforms, multiplies, transforms back and crops, all while the line is in the cache. */
static void convolve_line(const lgf_columns *pass, int64_t index, const lgf_factors *factors,
                          lgf_worker *worker) {
    const lgf_stage *stage = pass->plane->stage[0];
    lgf_complex *line = pass->lines + (index - pass->range.first) * pass->pitch;
    lgf_complex *values = lgf_worker_buffer(worker, stage, 0);
    lgf_complex *modes = lgf_worker_buffer(worker, stage, 1);
    lgf_complex *nodes = values + stage->offset;
    memcpy(nodes + stage->source.first, line, (size_t)lgf_length(stage->source) * sizeof *line);
    lgf_prefetch_run(factors->channel[0], stage->wavenumbers * factors->step);
    stage->transforms->forward(stage, values, modes);
    if (pass->mean && index == 0) {
        *pass->mean = modes[0] * factors->gain;
    }
    stage->transforms->multiply(stage, factors, modes);
    if (index < pass->range.last) {
        lgf_prefetch_run(line + pass->pitch, 2 * pass->pitch);
    }
    stage->transforms->backward(stage, modes, values);
    memcpy(line, nodes + stage->result.first, (size_t)lgf_length(stage->result) * sizeof *line);
}

static void transform_lines(const lgf_columns *pass, lgf_range lines, lgf_worker *worker) {
    const lgf_plane *plane = pass->plane;
    const lgf_stage *rows = plane->stage[1];
    lgf_factors factors = {.local_part = pass->local_part,
                           .is_complex = is_complex(plane),
                           .gain = pass->gain / lgf_stage_gain(plane->stage[0])};
    for (int64_t line = lines.first; line <= lines.last; line++) {
        if (plane->spectrum[0]) {
            look_up_factors(plane, line, &factors);
        } else if (line == lines.first ||
                   lgf_stage_wavenumber(rows, line, 0) != lgf_stage_wavenumber(rows, line - 1, 0)) {
            compute_factors(pass, line, (double *)lgf_worker_buffer(worker, plane->stage[0], 2),
                            &factors);
        }
        convolve_line(pass, line, &factors, worker);
    }
}

/* Convolves LGF_SWEEP_LINES lines. c grows from line to line, so those that can be swept come last.
 */
static void convolve_group(const void *context, int64_t group, lgf_worker *worker) {
    const lgf_columns *pass = context;
    const lgf_plane *plane = pass->plane;
    const int64_t first = pass->range.first + group * LGF_SWEEP_LINES;
    const int64_t end = lgf_min(first + LGF_SWEEP_LINES, pass->range.last + 1);
    int64_t swept = plane->spectrum[0] ? end : first;
    while (swept < end && !lgf_operator_sweeps(pass->op, &plane->stage[0]->axis,
                                               line_screening(plane, swept, 0))) {
        swept++;
    }
    if (swept > first) {
        transform_lines(pass, (lgf_range){first, swept - 1}, worker);
    }
    lgf_complex c_squared[LGF_SWEEP_LINES];
    for (int64_t line = swept; line < end; line++) {
        c_squared[line - swept] = (lgf_complex){creal(line_screening(plane, line, 0)),
                                                creal(line_screening(plane, line, 1))};
    }
    if (swept < end) {
        pass->op->sweep(plane->stage[0], (int)(end - swept), c_squared, pass->gain,
                        pass->lines + (swept - pass->range.first) * pass->pitch, pass->pitch);
    }
}

void lgf_columns_convolve(lgf_team team, const lgf_columns *pass) {
    lgf_team_run(team, convolve_group, pass,
                 lgf_ceil_div(lgf_length(pass->range), LGF_SWEEP_LINES));
}
