/* The two visits of a plane's lines in James's method (james.h): the first finds phi = W^-1 f and
 * sums its faces, and the second adds W^-1 b. Each solves along axis 0, between the walls of the
 * box.
 *
 * Where most lines can be swept, phi is stored on the nodes of axis 0, and the few other lines are
 * transformed there and back in each visit. Otherwise phi is stored in modes. correction.c
 * describes how the faces are kept. */
#include "lib/base/vector/underflow.h"
#include "lib/solver/james/james.h"
#include "lib/solver/passes/prefetch.h"
#include "lib/solver/transform/complex_vector.h"

/* A stored line has a multiple of RUN entries, of which the spare ones are 0. Threads split the sum
 * over a plane's lines into parts of so many entries. */
enum { RUN = 4, PART_ENTRIES = 256 };

static inline void add_multiple(lgf_complex *sums, lgf_complex weight, const lgf_complex *line,
                                int64_t count) {
    const vec weights = cvec_all(weight);
    for (int64_t j = 0; j < count; j += CVEC_ENTRIES) {
        cvec_store(sums + j, cvec_load(sums + j) + weights * cvec_load(line + j));
    }
}

static void clear_entries(lgf_complex *line, int64_t first, int64_t end) {
    if (first < end) {
        memset(line + first, 0, (size_t)(end - first) * sizeof *line);
    }
}

/* ---- Where things lie ---- */

static lgf_complex *stored_line(const lgf_james_lines *pass, int64_t line) {
    return pass->stored + (line - pass->range.first) * pass->james->pitch;
}

static lgf_complex *given_line(const lgf_james_lines *pass, int64_t line) {
    return pass->lines + (line - pass->range.first) * pass->pitch;
}

/* Room for a line on the nodes of the box. That is the given line itself, if the grid fills the box
 * and the transform can run there. */
static lgf_complex *box_nodes(const lgf_james_lines *pass, int64_t line, lgf_complex *buffer) {
    const lgf_stage *stage = pass->plane->stage[0];
    const bool fits = lgf_length(stage->source) == stage->span && stage->result.first == 0 &&
                      pass->pitch % RUN == 0 && pass->pitch >= stage->buffer_length;
    return fits ? given_line(pass, line) : buffer;
}

/* One layer of the faces of the axis `normal`, for the parity that one of its modes has. `of_b`
 * chooses between the faces of phi and those of b. */
static lgf_complex *face_layer(const lgf_james_lines *pass, bool of_b, int normal, int64_t mode,
                               int layer) {
    const lgf_james *james = pass->james;
    const lgf_james_axis *axis = &james->axis[normal];
    const int64_t place = axis->is_paired ? 2 * (int64_t)layer
                                          : (mode & (axis->parities - 1)) * james->layers + layer;
    return (lgf_complex *)(pass->faces + (of_b ? james->face_doubles : 0) + axis->face +
                           place * axis->layer_pitch);
}

/* The row of a layer of axis 1 or 2 that lies beside a line. */
static lgf_complex *face_row(const lgf_james_lines *pass, bool of_b, int normal, int64_t line,
                             int layer) {
    return face_layer(pass, of_b, normal, normal == 1 ? line : pass->index, layer) +
           (normal == 1 ? pass->index : line) * pass->james->axis[0].extent;
}

/* The entry of a layer of axis 0 at which a line ends. */
static lgf_complex *line_end(const lgf_james_lines *pass, bool of_b, int64_t line, int parity,
                             int layer) {
    return face_layer(pass, of_b, 0, parity, layer) + pass->index * pass->james->axis[1].extent +
           line;
}

/* The node of the box on which a layer of axis 0 lies, at its low or its high side. */
static int64_t box_node(const lgf_james_axis *axis, int layer, bool is_low) {
    return is_low ? axis->box.source.first + layer : axis->box.source.last - layer;
}

/* ---- Solving between the walls of axis 0 ---- */

static double complex screening(const lgf_james_lines *pass, int64_t line, int channel) {
    const lgf_stage *rows = pass->plane->stage[1];
    return pass->plane->c_squared[channel] +
           rows->symbols[lgf_stage_wavenumber(rows, line, channel)];
}

static lgf_complex real_screening(const lgf_james_lines *pass, int64_t line) {
    return (lgf_complex){creal(screening(pass, line, 0)), creal(screening(pass, line, 1))};
}

/* The lines of a task. c grows from line to line, so those that are swept come last. */
typedef struct line_group {
    int64_t first;
    int64_t swept;
    int64_t end;
} line_group;

static line_group find_group(const lgf_james_lines *pass, int64_t index) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    const int64_t first = pass->range.first + index * LGF_SWEEP_LINES;
    const int64_t end = lgf_min(first + LGF_SWEEP_LINES, pass->range.last + 1);
    int64_t swept = axis->in_modes ? end : first;
    while (swept < end &&
           !lgf_james_sweeps(pass->james->layout->op, &axis->box.axis, screening(pass, swept, 0))) {
        swept++;
    }
    return (line_group){first, swept, end};
}

/* Solves those lines of a group that are swept. They start at `lines`, and each holds all the nodes
 * of the box. */
static void sweep_group(const lgf_james_lines *pass, line_group group, double gain,
                        lgf_complex *lines) {
    /* A sweep takes lines that start with the source, past any node on an odd wall. */
    lgf_stage box = pass->james->axis[0].box;
    box.result.first = box.source.first;
    lgf_complex c_squared[LGF_SWEEP_LINES];
    for (int64_t line = group.swept; line < group.end; line++) {
        c_squared[line - group.swept] = real_screening(pass, line);
        clear_entries(lines + (line - group.swept) * pass->james->pitch, 0, box.source.first);
    }
    if (group.swept < group.end) {
        pass->james->layout->op->sweep(&box, (int)(group.end - group.swept), c_squared, gain,
                                       lines + box.source.first, pass->james->pitch);
    }
}

/* Division by the eigenvalues of a line, and by the gains of the transforms. */
typedef struct line_divisor {
    vec real;
    const lgf_complex *symbols;
    double imaginary;
    double gain;
} line_divisor;

static line_divisor divisor_of(const lgf_james_lines *pass, int64_t line, double gain) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    return (line_divisor){cvec_all(real_screening(pass, line)), axis->symbols,
                          cimag(pass->plane->c_squared[0]), gain / (double)axis->box.period};
}

/* `modes` is the vector from mode k on. */
static inline vec divide(const line_divisor *by, int64_t k, vec modes) {
    const vec real = by->real + cvec_load(by->symbols + k);
    if (by->imaginary == 0) {
        return modes * by->gain / real;
    }
    return (modes * real - vec_times_i(modes) * by->imaginary) *
           (by->gain / (real * real + by->imaginary * by->imaginary));
}

/* ---- The first visit ---- */

/* Sums phi on the faces of axis 0, at the two ends of a line, from the line's modes. Even and odd
 * wavenumbers give the two parities. */
static void sum_ends_of_modes(const lgf_james_lines *pass, int64_t line, const lgf_complex *modes) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    for (int layer = 0; layer < pass->james->layers; layer++) {
        const lgf_complex *weights = axis->to_layer + layer * axis->extent;
        vec sums[RUN / CVEC_ENTRIES] = {{0}};
        for (int64_t k = axis->extent - RUN; k >= 0; k -= RUN) {
            for (ptrdiff_t i = 0; i < RUN / CVEC_ENTRIES; i++) {
                sums[i] += cvec_load(weights + k + i * CVEC_ENTRIES) *
                           cvec_load(modes + k + i * CVEC_ENTRIES);
            }
        }
        lgf_complex parts[RUN];
        memcpy(parts, sums, sizeof parts);
        *line_end(pass, false, line, 0, layer) += parts[0] + parts[2];
        *line_end(pass, false, line, 1, layer) += parts[1] + parts[3];
    }
}

/* The same from a line that is stored on the nodes. */
static void read_ends_of_nodes(const lgf_james_lines *pass, int64_t line) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    const lgf_complex *phi = stored_line(pass, line);
    for (int layer = 0; layer < pass->james->layers; layer++) {
        const lgf_complex high = phi[box_node(axis, layer, axis->is_reversed)];
        const lgf_complex low =
            phi[box_node(axis, layer, axis->is_reversed || axis->parities == 2)];
        *line_end(pass, false, line, 0, layer) = (high + low) / 2;
        if (axis->parities == 2) {
            *line_end(pass, false, line, 1, layer) = (high - low) / 2;
        }
    }
}

/* Adds some entries of a stored line to the faces of axis 1 or 2. */
static inline void add_to_faces(const lgf_james_lines *pass, int normal, int64_t line,
                                int64_t first, int64_t count) {
    const lgf_james_axis *axis = &pass->james->axis[normal];
    for (int layer = 0; layer < pass->james->layers && axis->parities > 0; layer++) {
        add_multiple(face_row(pass, false, normal, line, layer) + first,
                     axis->to_layer[layer * axis->extent + (normal == 1 ? line : pass->index)],
                     stored_line(pass, line) + first, count);
    }
}

static void add_to_last_faces(const lgf_james_lines *pass, int64_t group) {
    const int64_t first = pass->range.first + group * LGF_SWEEP_LINES;
    const unsigned mode = lgf_underflow_flush();
    for (int64_t line = first; line < first + LGF_SWEEP_LINES && line <= pass->range.last; line++) {
        add_to_faces(pass, 2, line, 0, pass->james->axis[0].extent);
    }
    lgf_underflow_restore(mode);
}

/* Puts a line's source at its nodes of the box, with 0 at the others. */
static void place_source(const lgf_james_lines *pass, int64_t line, lgf_complex *nodes) {
    const lgf_stage *stage = pass->plane->stage[0];
    const int64_t first = stage->offset + stage->source.first;
    const int64_t length = lgf_length(stage->source);
    if (nodes + first != given_line(pass, line)) {
        memmove(nodes + first, given_line(pass, line), (size_t)length * sizeof *nodes);
    }
    clear_entries(nodes, 0, first);
    clear_entries(nodes, first + length, pass->james->axis[0].extent);
}

static void solve_group(const lgf_james_lines *pass, line_group group, lgf_worker *worker) {
    const lgf_layout *layout = pass->james->layout;
    const lgf_james_axis *axis = &pass->james->axis[0];
    const lgf_stage *box = &axis->box;
    const double gain = 1 / (lgf_stage_gain(pass->plane->stage[1]) *
                             (layout->problem.axes == 3 ? lgf_stage_gain(&layout->first) : 1));
    lgf_complex *modes = lgf_worker_buffer(worker, box, 1);
    for (int64_t line = group.first; line < group.swept; line++) {
        lgf_complex *nodes = box_nodes(pass, line, lgf_worker_buffer(worker, box, 0));
        place_source(pass, line, nodes);
        box->transforms->forward(box, nodes, modes);
        clear_entries(modes, box->modes, axis->extent);
        const line_divisor by = divisor_of(pass, line, gain);
        lgf_complex *phi = axis->in_modes ? stored_line(pass, line) : modes;
        for (int64_t k = 0, extent = axis->extent; k < extent; k += CVEC_ENTRIES) {
            cvec_store(phi + k, divide(&by, k, cvec_load(modes + k)));
        }
        sum_ends_of_modes(pass, line, phi);
        if (!axis->in_modes) {
            box->transforms->backward(box, modes, nodes);
            clear_entries(nodes, box->span, axis->extent);
            memmove(stored_line(pass, line), nodes, (size_t)axis->extent * sizeof *nodes);
        }
    }
    for (int64_t line = group.swept; line < group.end; line++) {
        place_source(pass, line, stored_line(pass, line));
    }
    sweep_group(pass, group, gain, stored_line(pass, group.swept));
    for (int64_t line = group.swept; line < group.end; line++) {
        read_ends_of_nodes(pass, line);
    }
}

static void solve_task(const void *pass, int64_t index, lgf_worker *worker) {
    const unsigned mode = lgf_underflow_flush();
    solve_group(pass, find_group(pass, index), worker);
    lgf_underflow_restore(mode);
}

static void sum_lines_task(const void *context, int64_t part, lgf_worker *worker) {
    (void)worker;
    const lgf_james_lines *pass = context;
    const int64_t first = part * PART_ENTRIES;
    const int64_t count = lgf_min(pass->james->axis[0].extent - first, PART_ENTRIES);
    const unsigned mode = lgf_underflow_flush();
    for (int64_t line = pass->range.first; line <= pass->range.last; line++) {
        add_to_faces(pass, 1, line, first, count);
    }
    lgf_underflow_restore(mode);
}

/* One thread sums the faces while the lines are in its cache. Several take a pass of their own,
 * which adds the same numbers in the same order. */
static void first_visit(lgf_team team, const lgf_james_lines *pass) {
    const int64_t groups = lgf_ceil_div(lgf_length(pass->range), LGF_SWEEP_LINES);
    const int64_t extent = pass->james->axis[0].extent;
    if (team.size > 1) {
        lgf_team_run(team, solve_task, pass, groups);
        lgf_team_run(team, sum_lines_task, pass, lgf_ceil_div(extent, PART_ENTRIES));
        return;
    }
    const unsigned mode = lgf_underflow_flush();
    for (int64_t index = 0; index < groups; index++) {
        const line_group group = find_group(pass, index);
        solve_group(pass, group, team.workers);
        for (int64_t line = group.first; line < group.end; line++) {
            add_to_faces(pass, 1, line, 0, extent);
            if (pass->is_only_task) {
                add_to_faces(pass, 2, line, 0, extent);
            }
        }
    }
    lgf_underflow_restore(mode);
}

/* ---- The second visit ---- */

static inline __attribute__((always_inline)) void combine_rows(const lgf_complex *const *rows,
                                                               const vec *weights, int terms,
                                                               int64_t count, lgf_complex *sums) {
    for (int64_t j = 0; j < count; j += CVEC_ENTRIES) {
        vec sum = weights[0] * cvec_load(rows[0] + j);
        for (int i = 1; i < terms; i++) {
            sum += weights[i] * cvec_load(rows[i] + j);
        }
        cvec_store(sums + j, sum);
    }
}

/* The part of b that a line has from the faces of axes 1 and 2. */
static void gather_faces(const lgf_james_lines *pass, int64_t line, lgf_complex *source) {
    const lgf_james *james = pass->james;
    const int64_t extent = james->axis[0].extent;
    const lgf_complex *rows[2 * LGF_LAYERS_MAX] = {NULL};
    vec weights[2 * LGF_LAYERS_MAX];
    const int terms = james->layers * (james->axis[2].parities > 0 ? 2 : 1);
    int i = 0;
    do {
        const int normal = i < james->layers ? 1 : 2;
        const int layer = i < james->layers ? i : i - james->layers;
        const lgf_james_axis *axis = &james->axis[normal];
        rows[i] = face_row(pass, true, normal, line, layer);
        weights[i] =
            cvec_all(axis->from_layer[layer * axis->extent + (normal == 1 ? line : pass->index)]);
    } while (++i < terms);
    lgf_prefetch_run(stored_line(pass, line), 2 * extent);
    /* A constant count of terms keeps them in registers. */
    if (terms == 1) {
        combine_rows(rows, weights, 1, extent, source);
    } else if (terms == 2) {
        combine_rows(rows, weights, 2, extent, source);
    } else if (terms == 4) {
        combine_rows(rows, weights, 4, extent, source);
    } else {
        combine_rows(rows, weights, terms, extent, source);
    }
}

/* Adds the faces of axis 0 to the modes, and divides. Then adds `phi`, unless that is NULL. */
static inline __attribute__((always_inline)) void
correct_modes_of(const lgf_james_lines *pass, int64_t line, int layers, line_divisor by,
                 const lgf_complex *phi, lgf_complex *modes) {
    const lgf_complex *weights = pass->james->axis[0].from_layer;
    const int64_t extent = pass->james->axis[0].extent;
    lgf_complex ends[LGF_LAYERS_MAX][RUN];
    for (int layer = 0; layer < layers; layer++) {
        for (int i = 0; i < RUN; i++) {
            ends[layer][i] = *line_end(pass, true, line, i % 2, layer);
        }
    }
    for (int64_t k = 0; k < extent; k += RUN) {
        for (int i = 0; i < RUN; i += CVEC_ENTRIES) {
            vec sum = cvec_load(modes + k + i);
            for (int layer = 0; layer < layers; layer++) {
                sum += cvec_load(weights + layer * extent + k + i) * cvec_load(ends[layer] + i);
            }
            sum = divide(&by, k + i, sum);
            cvec_store(modes + k + i, phi ? sum + cvec_load(phi + k + i) : sum);
        }
    }
}

static void correct_modes(const lgf_james_lines *pass, int64_t line, double gain,
                          const lgf_complex *phi, lgf_complex *modes) {
    const line_divisor by = divisor_of(pass, line, gain);
    if (pass->james->layers == 2 && phi) {
        correct_modes_of(pass, line, 2, by, phi, modes);
    } else {
        correct_modes_of(pass, line, pass->james->layers, by, phi, modes);
    }
}

static void add_ends_to_nodes(const lgf_james_lines *pass, int64_t line, lgf_complex *nodes) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    for (int layer = 0; layer < pass->james->layers; layer++) {
        const lgf_complex even = *line_end(pass, true, line, 0, layer);
        const lgf_complex odd = *line_end(pass, true, line, 1, layer);
        nodes[box_node(axis, layer, axis->is_reversed)] += even;
        if (axis->parities == 2) {
            nodes[box_node(axis, layer, false)] += odd;
            nodes[box_node(axis, layer, true)] += even - odd;
        }
    }
}

/* Copies u from the nodes of the box to the pass's line, with its ghosts. `nodes` has room for
 * those on both sides. */
static void write_result(const lgf_james_lines *pass, int64_t line, lgf_complex *nodes) {
    const lgf_stage *stage = pass->plane->stage[0];
    if (stage->result.first < 0) {
        lgf_stage_extend(stage, nodes);
    }
    if (nodes != given_line(pass, line)) {
        memcpy(given_line(pass, line), nodes + stage->offset + stage->result.first,
               (size_t)lgf_length(stage->result) * sizeof *nodes);
    }
}

/* sum = correction + phi - local_part * f. f is no longer at hand, and is found again as W phi. */
static void add_phi_less_source(const lgf_james_lines *pass, int64_t line,
                                const lgf_complex *correction, lgf_complex *sum) {
    const lgf_james_axis *axis = &pass->james->axis[0];
    const lgf_complex *phi = stored_line(pass, line);
    const lgf_complex own = pass->local_part * real_screening(pass, line);
    const double beside = pass->local_part * axis->box.axis.coupling;
    const int64_t last = axis->box.span - 1;
    if (axis->in_modes) {
        for (int64_t k = 0; k <= last; k++) {
            sum[k] = correction[k] + (phi[k] - (own + beside * axis->box.three_point[k]) * phi[k]);
        }
        return;
    }
    const vec owns = cvec_all(own);
    for (int64_t j = 0; j <= last;) {
        if (j > 0 && j + CVEC_ENTRIES <= last) {
            const vec here = cvec_load(phi + j);
            const vec bend = (here - cvec_load(phi + j - 1)) + (here - cvec_load(phi + j + 1));
            cvec_store(sum + j, cvec_load(correction + j) + (here - (owns * here + beside * bend)));
            j += CVEC_ENTRIES;
        } else {
            const lgf_complex before = phi[j > 0 ? j - 1 : j] * (j > 0 ? 1.0 : -1.0);
            const lgf_complex after = phi[j < last ? j + 1 : j] * (j < last ? 1.0 : -1.0);
            const lgf_complex bend = (phi[j] - before) + (phi[j] - after);
            sum[j] = correction[j] + (phi[j] - (own * phi[j] + beside * bend));
            j++;
        }
    }
}

static void add_phi(const lgf_james_lines *pass, int64_t line, const lgf_complex *correction,
                    lgf_complex *sum) {
    const lgf_complex *phi = stored_line(pass, line);
    if (pass->local_part != 0) {
        add_phi_less_source(pass, line, correction, sum);
        return;
    }
    for (int64_t j = 0, extent = pass->james->axis[0].extent; j < extent; j += CVEC_ENTRIES) {
        cvec_store(sum + j, cvec_load(phi + j) + cvec_load(correction + j));
    }
}

static void correct_task(const void *context, int64_t index, lgf_worker *worker) {
    const lgf_james_lines *pass = context;
    const lgf_james *james = pass->james;
    const lgf_james_axis *axis = &james->axis[0];
    const lgf_stage *box = &axis->box;
    const line_group group = find_group(pass, index);
    /* The gain of a closed axis was divided out of phi, and so of b. */
    const double gain = 1 / ((double)james->axis[1].box.period *
                             (james->axis[2].parities ? (double)james->axis[2].box.period : 1));
    lgf_complex *buffer = worker->scratch + LGF_GHOSTS_MAX;
    lgf_complex *modes = buffer + james->buffer_length;
    lgf_complex *swept = modes + james->buffer_length;
    const unsigned mode = lgf_underflow_flush();
    for (int64_t line = group.first; line < group.swept; line++) {
        lgf_complex *nodes = axis->in_modes ? box_nodes(pass, line, buffer) : buffer;
        gather_faces(pass, line, axis->in_modes ? modes : nodes);
        if (!axis->in_modes) {
            box->transforms->forward(box, nodes, modes);
            clear_entries(modes, box->modes, axis->extent);
        }
        const bool adds_at_once = axis->in_modes && pass->local_part == 0;
        correct_modes(pass, line, gain, adds_at_once ? stored_line(pass, line) : NULL, modes);
        if (axis->in_modes && !adds_at_once) {
            add_phi(pass, line, modes, modes);
        }
        box->transforms->backward(box, modes, nodes);
        if (!axis->in_modes) {
            clear_entries(nodes, box->span, axis->extent);
            add_phi(pass, line, nodes, nodes);
        }
        write_result(pass, line, nodes);
    }
    for (int64_t line = group.swept; line < group.end; line++) {
        gather_faces(pass, line, swept + (line - group.swept) * james->pitch);
        add_ends_to_nodes(pass, line, swept + (line - group.swept) * james->pitch);
    }
    sweep_group(pass, group, gain, swept);
    for (int64_t line = group.swept; line < group.end; line++) {
        lgf_complex *nodes = pass->local_part == 0 ? box_nodes(pass, line, buffer) : buffer;
        add_phi(pass, line, swept + (line - group.swept) * james->pitch, nodes);
        write_result(pass, line, nodes);
    }
    lgf_underflow_restore(mode);
}

static void second_visit(lgf_team team, const lgf_james_lines *pass) {
    lgf_team_run(team, correct_task, pass, lgf_ceil_div(lgf_length(pass->range), LGF_SWEEP_LINES));
}

const lgf_james_visits LGF_SIMD(lgf_visits) = {first_visit, add_to_last_faces, second_visit};
