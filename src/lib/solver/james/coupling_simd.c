/* Applies K' G K - K' E of james.h to the faces of one parity along each axis.
 *
 * The faces of an axis act on themselves by a padded convolution in their plane. On those of
 * another axis they act through each time t_q of the quadrature rule in three steps. A matrix
 * product with T_q K sums them towards the edge where the two meet, T_q is applied along that edge,
 * and a second product spreads the result over the other face. At small times T_q is a short
 * filter, and the products leave out the nodes far from the edge. */
#include "lib/solver/james/coupling.h"

#include "lib/base/vector/underflow.h"
#include "lib/solver/james/face_sheet.h"
#include "lib/solver/matrix_product.h"

enum { FILTER_VECTORS = 8 }; /* whose sums stay in registers */

typedef struct coupling_job {
    const lgf_james *james;
    const int *parity;
    int target;
    double *phi;
    double *b;
    lgf_complex *buffers;
    double *room;
} coupling_job;

static lgf_complex *buffer(const coupling_job *job, int index) {
    return job->buffers + index * job->james->buffer_length;
}

static const lgf_stage *padded_stage(const coupling_job *job, int index) {
    return &job->james->axis[index].padded[job->parity[index]];
}

/* A layer of the faces of an axis, with its rows along the axis `along`. */
static lgf_sheet layer_of(const coupling_job *job, double *faces, int normal, int layer,
                          int along) {
    const lgf_james *james = job->james;
    const lgf_james_axis *axis = &james->axis[normal];
    lgf_sheet sheet = {.start = faces + axis->face +
                                (job->parity[normal] * james->layers + layer) * axis->layer_pitch,
                       .parts = james->parts};
    ptrdiff_t stride = james->parts;
    for (int which = 1; which >= 0; which--) {
        const int index = lgf_face_axis(normal, which);
        sheet.start += job->parity[index] * james->axis[index].half * stride;
        if (index == along) {
            sheet.step = stride;
        } else {
            sheet.rows = james->axis[index].half;
            sheet.pitch = stride;
        }
        stride *= james->axis[index].size;
    }
    return sheet;
}

/* Adds the first `length` entries of each row of one sheet to another, or copies them. */
static inline void move_rows(const lgf_sheet *from, const lgf_sheet *to, int64_t length,
                             bool adds) {
    const ptrdiff_t from_step = from->step;
    const ptrdiff_t to_step = to->step;
    const int parts = from->parts;
    for (int64_t row = 0; row < from->rows; row++) {
        const double *restrict source = from->start + row * from->pitch;
        double *restrict target = to->start + row * to->pitch;
        if (from_step == to_step && from_step == parts && length > 1) {
            for (int64_t j = 0; j < length * parts; j++) {
                target[j] = source[j] + (adds ? target[j] : -0.0);
            }
            continue;
        }
        for (int part = 0; part < parts; part++, source++, target++) {
            for (int64_t j = 0; j < length; j++) {
                target[j * to_step] = source[j * from_step] + (adds ? target[j * to_step] : -0.0);
            }
        }
    }
}

/* ---- The faces of one axis, to themselves ---- */

/* Takes the rows of a sheet from the nodes of an axis to its frequencies, or back. */
static void transform_rows(const coupling_job *job, int index, const lgf_sheet *from,
                           const lgf_sheet *to, bool forward) {
    const lgf_james_axis *axis = &job->james->axis[index];
    const lgf_stage *stage = padded_stage(job, index);
    if (axis->parities == 0) {
        move_rows(from, to, axis->half, false);
        return;
    }
    for (int64_t line = 0; line < lgf_sheet_lines(from); line++) {
        lgf_sheet_load(from, line, forward ? axis->half : stage->modes, buffer(job, 0));
        (forward ? stage->transforms->forward : stage->transforms->backward)(stage, buffer(job, 0),
                                                                             buffer(job, 1));
        lgf_sheet_store(to, line, forward ? stage->modes : axis->half, buffer(job, 1));
    }
}

/* Multiplies the modes by a real factor for each channel, or by the complex one of channel 0. */
static inline void multiply(const lgf_complex *modes, const double *const *channel, int64_t count,
                            bool is_complex, bool adds, lgf_complex *products) {
    const double *restrict x = (const double *)modes;
    const double *restrict a = channel[0];
    const double *restrict b = channel[1];
    double *restrict y = (double *)products;
    if (is_complex) {
        for (int64_t k = 0; k < 2 * count; k += 2) {
            y[k] = a[k] * x[k] - a[k + 1] * x[k + 1] + (adds ? y[k] : -0.0);
            y[k + 1] = a[k] * x[k + 1] + a[k + 1] * x[k] + (adds ? y[k + 1] : -0.0);
        }
        return;
    }
    for (int64_t k = 0; k < count; k++) {
        y[2 * k] = a[k] * x[2 * k] + (adds ? y[2 * k] : -0.0);
        y[2 * k + 1] = b[k] * x[2 * k + 1] + (adds ? y[2 * k + 1] : -0.0);
    }
}

/* Convolves a line along u in all layers. `columns` is layer 0, in the frequencies of v. */
static void convolve_column(const coupling_job *job, const lgf_sheet *columns,
                            ptrdiff_t layer_pitch, int64_t line) {
    const lgf_james *james = job->james;
    const lgf_james_axis *u = &james->axis[lgf_face_axis(job->target, 0)];
    const lgf_james_axis *v = &james->axis[lgf_face_axis(job->target, 1)];
    const lgf_stage *stage = padded_stage(job, lgf_face_axis(job->target, 0));
    const int64_t lowest = lgf_stage_frequency(padded_stage(job, lgf_face_axis(job->target, 1)), 0);
    const double *tables = james->axis[job->target].multipliers[job->parity[job->target]] +
                           lgf_stage_frequency(stage, 0) * james->kernel_parts;
    lgf_sheet layer = *columns;
    for (int i = 0; i < james->layers; i++, layer.start += layer_pitch) {
        lgf_sheet_load(&layer, line, u->half, buffer(job, 0));
        stage->transforms->forward(stage, buffer(job, 0), buffer(job, 2 + i));
    }
    layer = *columns;
    for (int i = 0; i < james->layers; i++, layer.start += layer_pitch) {
        for (int j = 0; j < james->layers; j++) {
            const int64_t first = lgf_layer_pair(i, j) * v->frequencies + lowest;
            const double *channel[] = {
                tables + (first + lgf_sheet_row(columns, line, 0)) * u->spectrum_pitch,
                tables + (first + lgf_sheet_row(columns, line, 1)) * u->spectrum_pitch};
            multiply(buffer(job, 2 + j), channel, stage->modes, james->kernel_parts == 2, j > 0,
                     buffer(job, 0));
        }
        stage->transforms->backward(stage, buffer(job, 0), buffer(job, 1));
        lgf_sheet_store(&layer, line, u->half, buffer(job, 1));
    }
}

/* What the faces of the target axis give to themselves. It sets b, and the other axes then add to
 * it. */
static void couple_to_itself(const coupling_job *job) {
    const lgf_james *james = job->james;
    const int v = lgf_face_axis(job->target, 1);
    const int64_t modes =
        james->axis[v].parities ? padded_stage(job, v)->modes : james->axis[v].half;
    const lgf_sheet first = {
        job->room, james->parts, james->axis[lgf_face_axis(job->target, 0)].half,
        james->layout->problem.axes == 2 ? james->parts : lgf_row_pitch(modes * james->parts),
        james->parts};
    const ptrdiff_t layer_pitch = first.rows * first.pitch;
    lgf_sheet spectrum = first;
    for (int i = 0; i < james->layers; i++, spectrum.start += layer_pitch) {
        const lgf_sheet layer = layer_of(job, job->phi, job->target, i, v);
        transform_rows(job, v, &layer, &spectrum, true);
    }
    const lgf_sheet columns = {first.start, first.parts, modes, first.step, first.pitch};
    for (int64_t line = 0; line < lgf_sheet_lines(&columns); line++) {
        convolve_column(job, &columns, layer_pitch, line);
    }
    spectrum = first;
    for (int i = 0; i < james->layers; i++, spectrum.start += layer_pitch) {
        const lgf_sheet layer = layer_of(job, job->b, job->target, i, v);
        transform_rows(job, v, &spectrum, &layer, false);
    }
}

/* ---- The faces of another axis ---- */

/* Every array here has rows along the edge that the two faces share. */
typedef struct edge_job {
    const coupling_job *job;
    int source; /* the axis whose faces act */
    int edge;
    ptrdiff_t pitch;
    double *phi;       /* [source layer][node along the target axis] */
    double *b;         /* [target layer][node along the source axis] */
    double *summed;    /* [source layer][q][target layer][part], for a block of q */
    double *convolved; /* [target layer][q][source layer][part] */
} edge_job;

/* Applies T_q along the edge to the line in buffer 0, with q[0] and q[1] for its two channels. */
static const lgf_complex *apply_along_edge(const edge_job *pass, const int64_t *q) {
    const coupling_job *job = pass->job;
    const lgf_james_axis *axis = &job->james->axis[pass->edge];
    const lgf_stage *stage = padded_stage(job, pass->edge);
    const int parts = job->james->kernel_parts;
    const double *spectra = axis->spectra + lgf_stage_frequency(stage, 0) * parts;
    const double *channel[] = {spectra + q[0] * parts * axis->spectrum_pitch,
                               spectra + q[1] * parts * axis->spectrum_pitch};
    const int64_t modes = axis->parities ? stage->modes : axis->half;
    if (axis->parities) {
        stage->transforms->forward(stage, buffer(job, 0), buffer(job, 1));
    }
    multiply(buffer(job, axis->parities ? 1 : 0), channel, modes, parts == 2, false,
             buffer(job, 2));
    if (!axis->parities) {
        return buffer(job, 2);
    }
    stage->transforms->backward(stage, buffer(job, 2), buffer(job, 0));
    return buffer(job, 0);
}

/* Applies a symmetric filter to `vectors` whole SIMD vectors, from the doubles at `in` on. */
static inline __attribute__((always_inline)) void filter_run(const double *filter, int64_t reach,
                                                             const double *in, ptrdiff_t step,
                                                             int vectors, double *out) {
    vec sums[FILTER_VECTORS] = {{0}};
    for (int64_t n = reach; n > 0; n--) {
        for (ptrdiff_t i = 0; i < vectors; i++) {
            sums[i] += filter[n] *
                       (vec_load(in + i * LANES - n * step) + vec_load(in + i * LANES + n * step));
        }
    }
    for (ptrdiff_t i = 0; i < vectors; i++) {
        vec_store(out + i * LANES, sums[i] + filter[0] * vec_load(in + i * LANES));
    }
}

/* Applies a short T_q to one row, which first gets its mirror image and a margin of zeros. */
static void filter_row(const edge_job *pass, int q, const double *in, double *out) {
    const lgf_james_axis *axis = &pass->job->james->axis[pass->edge];
    const lgf_stage *stage = padded_stage(pass->job, pass->edge);
    const ptrdiff_t parts = pass->job->james->parts;
    const int64_t reach = axis->reaches[q];
    const int64_t doubles = axis->half * parts;
    const ptrdiff_t first_image = stage->axis.on_nodes * parts;
    const int64_t images = lgf_min(reach * parts, doubles - first_image);
    const double mirror = stage->wall[0];
    double *row = (double *)buffer(pass->job, 0) + reach * parts;
    memcpy(row, in, (size_t)doubles * sizeof *row);
    memset(row + doubles, 0, (size_t)(reach * parts + LANES) * sizeof *row);
    memset(row - reach * parts, 0, (size_t)(reach * parts - images) * sizeof *row);
    for (int64_t j = 0; j < images; j++) {
        row[-1 - j] = mirror * in[first_image + (parts == 2 ? j ^ 1 : j)];
    }
    const double *filter = axis->filters + (ptrdiff_t)q * (LGF_FILTER_MAX + 1);
    int64_t j = 0;
    for (; j + (int64_t)FILTER_VECTORS * LANES <= doubles; j += (int64_t)FILTER_VECTORS * LANES) {
        filter_run(filter, reach, row + j, parts, FILTER_VECTORS, out + j);
    }
    for (; j + (int64_t)2 * LANES <= doubles; j += (int64_t)2 * LANES) {
        filter_run(filter, reach, row + j, parts, 2, out + j);
    }
    for (; j < doubles; j += LANES) {
        filter_run(filter, reach, row + j, parts, 1, out + j);
    }
}

/* Applies T_q along the edge, from `summed` to `convolved`, for `count` times from q = `first` on
 * and one pair of layers. With a complex c^2 the matrix products are still real. So `summed` has
 * the products with the real and the imaginary part of T_q K apart, which are joined here, and
 * `convolved` gets both the result and i times it. */
static void convolve_edge(const edge_job *pass, int first, int count, int from, int to) {
    const lgf_james *james = pass->job->james;
    const int64_t length = james->axis[pass->edge].half;
    const ptrdiff_t layer = james->kernel_parts * pass->pitch;
    const ptrdiff_t node = james->layers * layer;
    const lgf_sheet in = {pass->summed + node * from * LGF_JAMES_BLOCK + to * layer, james->parts,
                          count, node, james->parts};
    lgf_sheet out = in;
    out.start = pass->convolved + node * to * LGF_JAMES_BLOCK + from * layer;
    const int filtered = (int)lgf_max(lgf_min(james->axis[pass->edge].filtered - first, count), 0);
    for (int q = 0; q < filtered; q++) {
        filter_row(pass, first + q, in.start + q * node, out.start + q * node);
    }
    for (int64_t line = filtered * james->parts / 2; line < lgf_sheet_lines(&in); line++) {
        lgf_complex *values = buffer(pass->job, 0);
        lgf_sheet_load(&in, line, length, values);
        for (int64_t j = 0; james->kernel_parts == 2 && j < length; j++) {
            values[j] += lgf_times_i(((lgf_complex *)(in.start + line * node + pass->pitch))[j]);
        }
        const int64_t q[] = {first + lgf_sheet_row(&in, line, 0),
                             first + lgf_sheet_row(&in, line, 1)};
        const lgf_complex *result = apply_along_edge(pass, q);
        lgf_sheet_store(&out, line, length, result);
        for (int64_t j = 0; james->kernel_parts == 2 && j < length; j++) {
            ((lgf_complex *)(out.start + line * node + pass->pitch))[j] = lgf_times_i(result[j]);
        }
    }
}

/* The three steps across an edge, for `count` times from q = `first` on. */
static void couple_block(const edge_job *pass, int first, int count) {
    const coupling_job *job = pass->job;
    const lgf_james *james = job->james;
    const lgf_james_axis *target = &james->axis[job->target];
    const lgf_james_axis *source = &james->axis[pass->source];
    const int64_t rows = (int64_t)james->layers * james->kernel_parts; /* for each q */
    const int64_t columns = james->axis[pass->edge].half * james->parts;
    const ptrdiff_t block = LGF_JAMES_BLOCK * rows * pass->pitch;
    int64_t skip = lgf_first_reached(james, target, first + count - 1);
    for (int i = 0; i < james->layers; i++) {
        multiply_matrices(&(matrix_product){
            .rows = count * rows,
            .terms = target->half - skip,
            .columns = columns,
            .a = target->responses[job->parity[job->target]] + first * rows * target->half + skip,
            .a_row = target->half,
            .a_term = 1,
            .b = pass->phi + (i * target->half + skip) * pass->pitch,
            .c = pass->summed + i * block,
            .pitch = pass->pitch});
        for (int j = 0; j < james->layers; j++) {
            convolve_edge(pass, first, count, i, j);
        }
    }
    skip = lgf_first_reached(james, source, first + count - 1);
    for (int j = 0; j < james->layers; j++) {
        multiply_matrices(&(matrix_product){.rows = source->half - skip,
                                            .terms = count * rows,
                                            .columns = columns,
                                            .a = source->responses[job->parity[pass->source]] +
                                                 first * rows * source->half + skip,
                                            .a_row = 1,
                                            .a_term = source->half,
                                            .b = pass->convolved + j * block,
                                            .c = pass->b + (j * source->half + skip) * pass->pitch,
                                            .pitch = pass->pitch,
                                            .adds = true});
    }
}

static void couple_across_edge(const coupling_job *job, int source) {
    const lgf_james *james = job->james;
    const int edge = LGF_AXES_MAX - source - job->target;
    const int64_t length = james->axis[edge].half;
    const int64_t across[] = {james->axis[job->target].half, james->axis[source].half};
    edge_job pass = {job, source, edge, lgf_row_pitch(length * james->parts), .phi = job->room};
    const ptrdiff_t layers = james->layers * pass.pitch;
    const ptrdiff_t block = layers * LGF_JAMES_BLOCK * james->layers * james->kernel_parts;
    pass.b = pass.phi + layers * across[0];
    pass.summed = pass.b + layers * across[1];
    pass.convolved = pass.summed + block;
    memset(job->room, 0, (size_t)(pass.convolved + block - job->room) * sizeof(double));
    lgf_sheet packed = {pass.phi, james->parts, across[0], pass.pitch, james->parts};
    for (int i = 0; i < james->layers; i++, packed.start += across[0] * pass.pitch) {
        const lgf_sheet layer = layer_of(job, job->phi, source, i, edge);
        move_rows(&layer, &packed, length, false);
        /* A node on the mirror is its own image, and counts half. */
        for (int64_t j = 0; padded_stage(job, job->target)->axis.on_nodes && j < pass.pitch; j++) {
            packed.start[j] /= 2;
        }
    }
    for (int first = 0; first < james->times; first += LGF_JAMES_BLOCK) {
        couple_block(&pass, first, (int)lgf_min(james->times - first, LGF_JAMES_BLOCK));
    }
    packed.rows = across[1];
    for (int i = 0; i < james->layers; i++, packed.start += across[1] * pass.pitch) {
        const lgf_sheet layer = layer_of(job, job->b, job->target, i, edge);
        move_rows(&packed, &layer, length, true);
    }
}

void LGF_SIMD(lgf_couple)(const lgf_james *james, const int *parity, int target, const double *phi,
                          double *b, lgf_worker *worker) {
    coupling_job job = {james, parity, target, (double *)phi, b, worker->scratch + LGF_GHOSTS_MAX,
                        NULL};
    job.room = (double *)buffer(&job, LGF_COUPLING_BUFFERS);
    const unsigned mode = lgf_underflow_flush();
    couple_to_itself(&job);
    for (int source = 0; source < LGF_AXES_MAX; source++) {
        if (source != target && james->axis[source].parities > 0) {
            couple_across_edge(&job, source);
        }
    }
    lgf_underflow_restore(mode);
}
