/* The middle step of James's method (james.h). The first visit has left the faces of phi in modes.
 * They are transformed to the nodes, turned into the faces of b (coupling.h), and transformed back
 * for the second visit.
 *
 * The visits keep a face as pairs of doubles, in the order of the lines: [layer][v][u], where u and
 * v count the entries, lines or planes of the other two axes. Each parity has its own layers. An
 * axis is paired if each line holds two of its modes. Its two parities are then the two channels,
 * and with only one parity the channels are two halves of the sum. */
#include "lib/solver/james/coupling.h"
#include "lib/solver/james/face_sheet.h"

#include <limits.h>
#include <string.h>

typedef struct correction_job {
    const lgf_james *james;
    const lgf_decomposition *decomposition;
    double *from;
    double *to;
    bool to_nodes;
} correction_job;

/* Copies a layer between the order of the lines and that of the nodes. */
static inline void reorder(const lgf_james *james, int normal, int parity, double *pairs,
                           double *plain, bool to_plain) {
    const lgf_james_axis *axis = &james->axis[normal];
    const lgf_james_axis *u = &james->axis[lgf_face_axis(normal, 0)];
    const lgf_james_axis *v = &james->axis[lgf_face_axis(normal, 1)];
    const ptrdiff_t row = v->size * james->parts;
    const ptrdiff_t u_step = u->is_paired ? 2 * row : row;
    const ptrdiff_t v_step = v->is_paired ? 2 : james->parts;
    const ptrdiff_t second = u->is_paired ? row : 1;
    const int64_t count = u->extent;
    for (int64_t j = 0; j < v->extent; j++, plain += v_step) {
        for (int64_t i = 0; i < count; i++, pairs += 2) {
            double *at = plain + i * u_step;
            if (!axis->is_paired && to_plain) {
                at[0] = pairs[0];
                at[second] = pairs[1];
            } else if (!axis->is_paired) {
                pairs[0] = at[0];
                pairs[1] = at[second];
            } else if (to_plain) {
                at[0] = axis->parities == 2 ? pairs[parity] : pairs[0] + pairs[1];
            } else {
                pairs[parity] = pairs[parity + 2 - axis->parities] = at[0];
            }
        }
    }
}

/* From the nodes of the box to the half axis of each parity, or back. */
static inline void split(const lgf_james_axis *axis, const lgf_complex *from, lgf_complex *to,
                         bool to_halves) {
    const int64_t half = axis->half;
    for (int64_t j = 0; j < half && axis->parities == 1; j++) {
        to[j] = from[axis->is_reversed ? half - 1 - j : j];
    }
    for (int64_t j = 0; j < half && axis->parities == 2; j++) {
        const lgf_complex a = from[to_halves ? half + j : j];
        const lgf_complex b = from[to_halves ? half - 1 - j : half + j];
        to[to_halves ? j : half + j] = (a + b) * (to_halves ? 0.5 : 1);
        to[to_halves ? half + j : half - 1 - j] = (a - b) * (to_halves ? 0.5 : 1);
    }
}

static void rows_to_nodes(const lgf_james_axis *axis, const lgf_sheet *sheet, lgf_worker *worker) {
    const lgf_stage *box = &axis->box;
    lgf_complex *other = lgf_worker_buffer(worker, box, 0);
    lgf_complex *nodes = lgf_worker_buffer(worker, box, 1);
    for (int64_t line = 0; line < lgf_sheet_lines(sheet); line++) {
        lgf_sheet_load(sheet, line, box->span, axis->in_modes ? other : nodes);
        if (axis->in_modes) {
            box->transforms->backward(box, other, nodes);
        }
        split(axis, nodes, other, true);
        lgf_sheet_store(sheet, line, box->span, other);
    }
}

static void rows_to_modes(const lgf_james_axis *axis, const lgf_sheet *sheet, lgf_worker *worker) {
    const lgf_stage *box = &axis->box;
    lgf_complex *other = lgf_worker_buffer(worker, box, 0);
    lgf_complex *nodes = lgf_worker_buffer(worker, box, 1);
    for (int64_t line = 0; line < lgf_sheet_lines(sheet); line++) {
        lgf_sheet_load(sheet, line, box->span, other);
        split(axis, other, nodes, false);
        if (axis->in_modes) {
            box->transforms->forward(box, nodes, other);
            memset(other + box->modes, 0, (size_t)(box->span - box->modes) * sizeof *other);
        }
        lgf_sheet_store(sheet, line, box->span, axis->in_modes ? other : nodes);
    }
}

/* A task for each layer of each parity of each axis. */
static void convert_layer(const void *context, int64_t index, lgf_worker *worker) {
    const correction_job *job = context;
    const lgf_james *james = job->james;
    const int normal = (int)(index % LGF_AXES_MAX);
    const int64_t layer = index / LGF_AXES_MAX;
    const int parity = (int)(layer / james->layers);
    const lgf_james_axis *axis = &james->axis[normal];
    if (parity >= axis->parities) {
        return;
    }
    double *plain = (job->to_nodes ? job->to : job->from) + axis->face + layer * axis->layer_pitch;
    double *pairs = (job->to_nodes ? job->from : job->to) + axis->face +
                    (axis->is_paired ? 2 * (layer % james->layers) : layer) * axis->layer_pitch;
    const lgf_james_axis *u = &james->axis[lgf_face_axis(normal, 0)];
    const lgf_james_axis *v = &james->axis[lgf_face_axis(normal, 1)];
    const lgf_sheet along_v = {plain, james->parts, u->size, v->size * james->parts, james->parts};
    const lgf_sheet along_u = {plain, james->parts, v->size, along_v.step, along_v.pitch};
    if (job->to_nodes) {
        reorder(james, normal, parity, pairs, plain, true);
    }
    (job->to_nodes ? rows_to_nodes : rows_to_modes)(u, &along_u, worker);
    if (v->parities > 0) {
        (job->to_nodes ? rows_to_nodes : rows_to_modes)(v, &along_v, worker);
    }
    if (!job->to_nodes) {
        reorder(james, normal, parity, pairs, plain, false);
    }
}

/* A task for each open axis and each choice of parities. The ranks take them in turn. */
static void couple(const void *context, int64_t index, lgf_worker *worker) {
    const correction_job *job = context;
    const lgf_james *james = job->james;
    index = index * job->decomposition->ranks + job->decomposition->rank;
    int parity[LGF_AXES_MAX];
    for (int i = 0; i < LGF_AXES_MAX; i++) {
        const int64_t choices = lgf_max(james->axis[i].parities, 1);
        parity[i] = (int)(index % choices);
        index /= choices;
    }
    if (index < LGF_AXES_MAX && james->axis[index].parities > 0) {
        LGF_SIMD_SELECT(lgf_couple, james->layout->problem.options.isa)
        (james, parity, (int)index, job->from, job->to, worker);
    }
}

/* Sums the faces over all ranks. MPI does not say what a reduction sends, so the count of bytes
 * gets this rank's part of the least that it must. */
static void add_up_ranks(const correction_job *job, double *faces) {
    lgf_network *network = job->decomposition->network;
    if (!network) {
        return;
    }
    const lgf_range part =
        lgf_range_part((lgf_range){0, job->james->face_doubles - 1}, network->rank, network->ranks);
    network->bytes += 2 * (job->james->face_doubles - lgf_length(part)) * (int64_t)sizeof *faces;
    for (int64_t done = 0; done < job->james->face_doubles; done += INT_MAX) {
        lgf_ranks_reduce(job->decomposition, LGF_SCOPE_ALL, LGF_REDUCE_SUM, faces + done,
                         (int)lgf_min(job->james->face_doubles - done, INT_MAX));
    }
}

/* The faces of phi are in the field's first array, and those of b end in its second. */
void lgf_james_correct_faces(const lgf_james *james, const lgf_decomposition *decomposition,
                             lgf_team team, double *faces) {
    double *other = faces + james->face_doubles;
    const int64_t layers = (int64_t)2 * LGF_AXES_MAX * james->layers;
    correction_job job = {james, decomposition, faces, other, .to_nodes = true};
    add_up_ranks(&job, faces);
    lgf_team_run(team, convert_layer, &job, layers);
    memset(faces, 0, (size_t)james->face_doubles * sizeof *faces);
    lgf_team_run(team, couple, &(correction_job){james, decomposition, other, faces, false},
                 lgf_ceil_div(LGF_AXES_MAX << LGF_AXES_MAX, decomposition->ranks));
    add_up_ranks(&job, faces);
    job.to_nodes = false;
    lgf_team_run(team, convert_layer, &job, layers);
}
