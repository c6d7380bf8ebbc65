/* The tables of K' G K - K' E of james.h. G is the heat-kernel sum of kernels/heat/: for each time
 * t_q of a quadrature rule, a weight times one factor h_n(t_q) for each axis, where n is the
 * distance along it. On a half axis, whose mirror is 1 if even and -1 if odd,
 *
 *   T_q(i, j) = h(i - j) + mirror * h(i + j + 1),   or h(i + j) if the mirror is on a node.
 *
 * Along a closed axis T_q is diagonal in the modes. The rule's weights are put in the T_q of axis
 * 2. The two channels of a line hold h for two neighbouring q, or the parts of a complex h. */
#include "lib/solver/james/coupling.h"

#include "lib/base/memory.h"
#include "lib/base/vector/underflow.h"
#include "lib/kernels/heat/rules/signed_terms.h"
#include "lib/solver/matrix_product.h"

#include <stdlib.h>

typedef struct heat_sum {
    const lgf_james *james;
    lgf_problem kernel; /* a closed axis counts as periodic */
    heat_rule rule;
    bool has_gauss_tail;
    int first; /* the rule's own number for q = 0 */
    int count; /* of the times, with those of the rule's tail */

    /* Work space. */
    double *t;
    double complex *weights;
    double complex *origins;           /* the product of h_0 over the open axes */
    double complex *own[LGF_AXES_MAX]; /* K' T_q K: [parity][pair of layers][q] */
    double *factors;                   /* h_n for HEAT_PADDING times */
    /* h_n - level for one or two of them, with the level of fill_line */
    lgf_complex *line;
    double *products;
} heat_sum;

/* The farthest that K reaches from the mirror image of a node, or the end of the period. */
static int64_t farthest(const lgf_james *james, const lgf_james_axis *axis) {
    return lgf_max(2 * (axis->half + james->layers), axis->frequencies - 1);
}

/* The tail of a rule is a few times that replace all from some time on. With three open axes and a
 * real c the weights are positive, and the tail can be a Gauss rule. That is shorter than the
 * general tail, but must start so many steps of the rule later. */
enum { GAUSS_TAIL_DELAY = 4 };

static heat_sum choose_rule(const lgf_james *james) {
    heat_sum sum = {.james = james, .kernel = james->layout->problem};
    sum.kernel.is_complex = james->kernel_parts == 2;
    heat_box box = {0};
    for (int i = 0; i < sum.kernel.axes; i++) {
        sum.kernel.axis[i].periodic = james->axis[i].parities == 0;
        box.far[i] = 2 * (double)(james->axis[i].half + james->layers);
    }
    sum.rule = lgf_signed_rule(&sum.kernel, &box, &sum.first);
    sum.has_gauss_tail = sum.rule.has_tail && sum.rule.open_axes == 3 && !sum.kernel.is_complex;
    sum.rule.end += sum.has_gauss_tail ? GAUSS_TAIL_DELAY : 0;
    const int tail = sum.has_gauss_tail ? HEAT_TAIL_NODES : SIGNED_TAIL_NODES;
    sum.count = sum.rule.end - sum.first + (sum.rule.has_tail ? tail : 0);
    return sum;
}

int LGF_SIMD(lgf_coupling_times)(const lgf_james *james) {
    const int count = choose_rule(james).count;
    return count + count % 2;
}

/* ---- The weights ---- */

/* Sets the times and the weights for a mode of a closed axis, whose eigenvalue adds to c^2. Where
 * that leaves c = 0 in two open axes, G is infinite, and the last weight is chosen to give G -
 * G(0). */
static void weigh(const heat_sum *sum, double eigenvalue) {
    lgf_problem kernel = sum->kernel;
    heat_rule rule = sum->rule;
    kernel.axes = rule.open_axes;
    rule.damping += eigenvalue * rule.ray;
    kernel.options.difference = kernel.axes == 2 && rule.damping == 0;
    const int head = rule.end - sum->first;
    for (int done = 0; done < head; done += HEAT_PADDING) {
        const node_run run = place_run(&rule, sum->first + done);
        for (int q = 0; q < HEAT_PADDING && done + q < head; q++) {
            sum->t[done + q] = run.t[q];
            sum->weights[done + q] = run.real[q] + run.imaginary[q] * I;
        }
    }
    if (sum->has_gauss_tail) {
        const heat_tail tail = LGF_SIMD(lgf_heat_tail)(&kernel, &rule);
        for (int q = 0; q < tail.count; q++) {
            sum->t[head + q] = tail.t[q];
            sum->weights[head + q] = tail.weight[q];
        }
    } else if (rule.has_tail) {
        double tail[2 * SIGNED_TAIL_NODES];
        LGF_SIMD(lgf_signed_tail)(&kernel, &rule, (lgf_range){0, 0}, sum->t + head, tail, 0, NULL);
        for (ptrdiff_t q = 0; q < SIGNED_TAIL_NODES; q++) {
            sum->weights[head + q] =
                kernel.is_complex ? tail[2 * q] + tail[2 * q + 1] * I : tail[q];
        }
    }
    for (int q = sum->count; q < heat_line_length(sum->count); q++) {
        sum->t[q] = sum->t[q - 1];
        sum->weights[q] = 0;
    }
    if (kernel.options.difference) {
        double complex origin = 0;
        for (int q = 0; q < sum->count - 1; q++) {
            origin += sum->weights[q] * sum->origins[q];
        }
        sum->weights[sum->count - 1] = -origin / sum->origins[sum->count - 1];
    }
}

static void put_spectrum(const lgf_james *james, const lgf_james_axis *axis, int q,
                         int64_t frequency, lgf_complex value) {
    if (james->kernel_parts == 1) {
        axis->spectra[q * axis->spectrum_pitch + frequency] = value[0];
        return;
    }
    lgf_complex *row = (lgf_complex *)(axis->spectra + 2 * (ptrdiff_t)q * axis->spectrum_pitch);
    row[frequency] = value;
    row[axis->spectrum_pitch / 2 + frequency] = lgf_times_i(value);
}

static lgf_complex as_pair(double complex z) {
    return (lgf_complex){creal(z), cimag(z)};
}

static void tabulate_closed_axis(const heat_sum *sum) {
    const lgf_james_axis *axis = &sum->james->axis[2];
    const lgf_stage *stage = &sum->james->layout->first;
    for (int64_t mode = 0; mode < axis->size; mode++) {
        const int64_t wavenumber =
            lgf_stage_wavenumber(stage, axis->is_paired ? mode / 2 : mode, (int)(mode % 2));
        weigh(sum, sum->kernel.axes == 3 ? lgf_stage_symbol(stage, wavenumber) : 0);
        for (int q = 0; q < sum->count; q++) {
            put_spectrum(sum->james, axis, q, mode, as_pair(sum->weights[q]));
        }
    }
}

/* ---- The factors of an open axis ---- */

/* At a time tau = coupling * t that is large, h_n hardly changes with n, and an odd mirror would
 * cancel its digits. So h_n - h_0 is found by itself, from the Taylor series of the cosine in
 *
 *   h_n = sqrt(4 pi |tau|) times the mean over theta of cos(n theta) exp(-tau symbol(theta)).
 *
 * From |tau| = n^2 on, the terms fall as 4^-m / m!. The mean is taken by the trapezoid rule, with a
 * period of so many sqrt |tau| that the images are negligible for any direction of tau. */
enum { TAYLOR_TERMS = 13, TAYLOR_PERIOD = 18, TAYLOR_ANGLES = 26 };

/* From this |tau| on, the coefficients of the series in n^2 / |tau| no longer change. */
#define TAYLOR_SETTLED 1e30

static void expand_factor(lgf_stencil stencil, double size, double complex ray,
                          double complex *coefficients) {
    memset(coefficients, 0, TAYLOR_TERMS * sizeof *coefficients);
    size = fmin(size, TAYLOR_SETTLED);
    const int64_t period = (int64_t)(TAYLOR_PERIOD * sqrt(size));
    const double step = 2 * M_PI * sqrt(size) / (double)period; /* of theta sqrt |tau| */
    for (int k = TAYLOR_ANGLES; k >= 1; k--) {
        const double angle = k * step;
        double complex term =
            M_2_SQRTPI * step * cexp(-size * lgf_symbol(stencil, k, period) * ray);
        for (int m = 1; m <= TAYLOR_TERMS; m++) {
            term *= -angle * angle / (2 * m * (2 * m - 1));
            coefficients[m - 1] += term;
        }
    }
}

/* Fills sum->line for q, and if h is real for q + 1 too, and returns a level such that h_n = level
 * + line[n] for n up to `far`. The level is h_0 at large times, and otherwise 0. */
static lgf_complex fill_line(const heat_sum *sum, int index, int q, int64_t far) {
    const lgf_axis *axis = &sum->kernel.axis[index];
    const int parts = sum->james->kernel_parts;
    const double *factors = sum->factors + (ptrdiff_t)(q % HEAT_PADDING) * parts;
    const lgf_complex origin = {factors[0], factors[1]};
    const lgf_complex size = axis->coupling * (lgf_complex){sum->t[q], sum->t[q + 2 - parts]};
    if (parts == 2) {
        sum->origins[q] *= origin[0] + origin[1] * I;
    } else {
        sum->origins[q] *= origin[0];
        sum->origins[q + 1] *= origin[1];
    }
    if (size[0] < (double)far * (double)far) {
        for (int64_t n = 0; n <= far; n++, factors += (ptrdiff_t)HEAT_PADDING * parts) {
            sum->line[n] = (lgf_complex){factors[0], factors[1]};
        }
        return (lgf_complex){0};
    }
    double complex series[2][TAYLOR_TERMS];
    lgf_complex coefficients[TAYLOR_TERMS];
    expand_factor(axis->stencil, size[0], sum->rule.ray, series[0]);
    expand_factor(axis->stencil, size[1], sum->rule.ray, series[1]);
    for (int m = 0; m < TAYLOR_TERMS; m++) {
        coefficients[m] = (lgf_complex){creal(series[0][m]),
                                        parts == 2 ? cimag(series[0][m]) : creal(series[1][m])};
    }
    const lgf_complex inverse = 1 / size;
    for (int64_t n = 0; n <= far; n++) {
        const lgf_complex x = (double)n * (double)n * inverse;
        lgf_complex value = {0};
        for (int m = TAYLOR_TERMS - 1; m >= 0; m--) {
            value = (value + coefficients[m]) * x;
        }
        sum->line[n] = value;
    }
    return origin;
}

static lgf_complex weighted(const heat_sum *sum, int q, lgf_complex factor) {
    if (sum->james->kernel_parts == 2) {
        return lgf_product(factor, as_pair(sum->weights[q]));
    }
    return factor * (lgf_complex){creal(sum->weights[q]), creal(sum->weights[q + 1])};
}

/* A column of K. Each weight of the stencil that reaches from the layer to the wall or past it
 * gives a source there, and one at its image. */
typedef struct layer_sources {
    int count;
    int64_t node[2 * LGF_LAYERS_MAX];
    double value[2 * LGF_LAYERS_MAX];
} layer_sources;

static layer_sources sources_of(const lgf_james *james, const lgf_james_axis *axis, int layer) {
    const lgf_axis *box = &axis->box.axis;
    layer_sources sources = {0};
    for (int distance = layer + 1; distance <= james->layers; distance++) {
        const int64_t outside = lgf_layer_node(axis, layer) + distance;
        const int64_t image = 2 * axis->half - 1 - box->on_nodes - outside;
        for (int i = 0; i < (image == outside ? 1 : 2); i++) {
            sources.node[sources.count] = i ? image : outside;
            sources.value[sources.count++] =
                -box->coupling * lgf_stencil_weights[james->layers - 1][distance - 1];
        }
    }
    return sources;
}

/* T_q K at a node of the half axis of a parity. */
static inline lgf_complex response(const lgf_complex *line, lgf_complex level,
                                   const lgf_stage *padded, const layer_sources *sources,
                                   int64_t node) {
    const double mirror = padded->wall[0];
    const int64_t gap = !padded->axis.on_nodes;
    lgf_complex sum = {0};
    for (int i = 0; i < sources->count; i++) {
        const int64_t source = sources->node[i];
        sum += sources->value[i] * (line[llabs(node - source)] +
                                    mirror * line[node + source + gap] + (1 + mirror) * level);
    }
    return sum;
}

/* T_q K for one parity, and from it K' T_q K between each pair of layers. */
static void tabulate_responses(const heat_sum *sum, int index, int parity, int q,
                               lgf_complex level) {
    const lgf_james *james = sum->james;
    const lgf_james_axis *axis = &james->axis[index];
    const lgf_stage *padded = &axis->padded[parity];
    const int parts = james->kernel_parts;
    const ptrdiff_t channel = (parts == 2 ? 1 : james->layers) * axis->half;
    for (int layer = 0; layer < james->layers; layer++) {
        const layer_sources sources = sources_of(james, axis, layer);
        double *row = axis->responses[parity] + (q * james->layers + layer) * axis->half * parts;
        for (int64_t node = lgf_first_reached(james, axis, q); node < axis->half; node++) {
            const lgf_complex value = response(sum->line, level, padded, &sources, node);
            row[node] = value[0];
            row[channel + node] = value[1];
        }
        for (int other = 0; other <= layer; other++) {
            const layer_sources targets = sources_of(james, axis, other);
            lgf_complex value = {0};
            for (int i = 0; i < targets.count; i++) {
                value += targets.value[i] *
                         response(sum->line, level, padded, &sources, targets.node[i]);
            }
            const ptrdiff_t pair =
                parity * lgf_layer_pair(james->layers, 0) + lgf_layer_pair(layer, other);
            double complex *own = sum->own[index] + pair * james->times + q;
            own[0] = parts == 2 ? value[0] + value[1] * I : value[0];
            own[2 - parts] = parts == 2 ? own[0] : value[1];
        }
    }
}

/* The spectrum of T_q along an open axis, over the gain of the padded transform. */
static void tabulate_spectrum(const heat_sum *sum, const lgf_james_axis *axis, int q,
                              lgf_complex level, lgf_worker *worker) {
    const lgf_stage *cosine = &axis->cosine;
    lgf_complex *values = lgf_worker_buffer(worker, cosine, 0);
    lgf_complex *modes = lgf_worker_buffer(worker, cosine, 1);
    memcpy(values, sum->line, (size_t)axis->frequencies * sizeof *values);
    cosine->transforms->forward(cosine, values, modes);
    const double gain = 1 / (double)cosine->period;
    for (int64_t k = 0; k < axis->frequencies; k++) {
        const lgf_complex value = k == 0 ? gain * modes[k] + level : gain * modes[k];
        put_spectrum(sum->james, axis, q, k, value);
        if (sum->james->kernel_parts == 1) {
            put_spectrum(sum->james, axis, q + 1, k, (lgf_complex){value[1], 0});
        }
    }
}

/* Keeps a short T_q as a filter too. Only the edges of a box with three open axes need filters. A
 * T_q with a level gets none, since it would lose digits at an odd mirror. */
static void tabulate_filters(const heat_sum *sum, lgf_james_axis *axis, int q, lgf_complex level) {
    if (sum->james->axis[2].parities == 0 || sum->james->kernel_parts == 2 || axis->filtered < q ||
        axis->reaches[q] > LGF_FILTER_MAX || level[0] != 0) {
        return;
    }
    for (int channel = 0; channel < 2; channel++, axis->filtered++) {
        for (int64_t n = 0; n <= axis->reaches[q]; n++) {
            axis->filters[(ptrdiff_t)axis->filtered * (LGF_FILTER_MAX + 1) + n] =
                sum->line[n][channel];
        }
    }
}

static void tabulate_open_axis(const heat_sum *sum, lgf_james_axis *axis, int index,
                               lgf_worker *worker) {
    const lgf_james *james = sum->james;
    const int64_t far = farthest(james, axis);
    const int together = 3 - james->kernel_parts;
    for (int q = 0; q < james->times; q += together) {
        if (q % HEAT_PADDING == 0) {
            LGF_SIMD(lgf_fourier_factors)
            (&sum->kernel, index, sum->rule.ray, sum->t + q, HEAT_PADDING, (lgf_range){0, far},
             sum->factors);
        }
        lgf_complex level = fill_line(sum, index, q, far);
        int64_t reach = far;
        while (reach > 0 && sum->line[reach][0] == 0 && sum->line[reach][1] == 0) {
            reach--;
        }
        axis->reaches[q] = axis->reaches[q + together - 1] = reach;
        if (index == 2) {
            level = weighted(sum, q, level);
            for (int64_t n = 0; n <= reach; n++) {
                sum->line[n] = weighted(sum, q, sum->line[n]);
            }
        }
        for (int parity = 0; parity < axis->parities; parity++) {
            tabulate_responses(sum, index, parity, q, level);
        }
        tabulate_filters(sum, axis, q, level);
        tabulate_spectrum(sum, axis, q, level, worker);
    }
}

/* ---- The faces of one axis, to themselves ---- */

/* -K' E between two layers: the stencil's weight from the one to the image of the other. */
static double local_coupling(const lgf_james *james, const lgf_james_axis *axis, int i, int j) {
    const int distance = i + j + 1 + axis->box.axis.on_nodes;
    return distance > james->layers
               ? 0
               : axis->box.axis.coupling * lgf_stencil_weights[james->layers - 1][distance - 1];
}

/* The spectrum by which layer j of an axis's faces acts on layer i. It is the sum over q of K' T_q
 * K along that axis times the spectra of T_q along the other two, which is a matrix product. */
static void tabulate_multiplier(const heat_sum *sum, int index, int parity, int i, int j) {
    const lgf_james *james = sum->james;
    const lgf_james_axis *axis = &james->axis[index];
    const lgf_james_axis *u = &james->axis[lgf_face_axis(index, 0)];
    const lgf_james_axis *v = &james->axis[lgf_face_axis(index, 1)];
    const ptrdiff_t parts = james->kernel_parts;
    const ptrdiff_t pair = lgf_layer_pair(i, j);
    const double complex *own =
        sum->own[index] +
        ((ptrdiff_t)parity * lgf_layer_pair(james->layers, 0) + pair) * james->times;
    for (int q = 0; q < james->times; q++) {
        const double *spectrum = v->spectra + q * parts * v->spectrum_pitch;
        for (int64_t k = 0; k < v->frequencies; k++) {
            const lgf_complex entry = {spectrum[k * parts], parts == 2 ? spectrum[2 * k + 1] : 0};
            const lgf_complex product = lgf_product(entry, as_pair(own[q]));
            for (ptrdiff_t part = 0; part < parts; part++) {
                sum->products[(k * james->times + q) * parts + part] = product[part];
            }
        }
    }
    double *table = axis->multipliers[parity] + pair * v->frequencies * u->spectrum_pitch;
    multiply_matrices(&(matrix_product){.rows = v->frequencies,
                                        .terms = james->times * parts,
                                        .columns = u->frequencies * parts,
                                        .a = sum->products,
                                        .a_row = james->times * parts,
                                        .a_term = 1,
                                        .b = u->spectra,
                                        .c = table,
                                        .pitch = u->spectrum_pitch});
    const double local = local_coupling(james, axis, i, j) / (double)u->cosine.period /
                         (v->parities ? (double)v->cosine.period : 1);
    for (int64_t k = 0; k < v->frequencies; k++) {
        for (int64_t l = 0; l < u->frequencies; l++) {
            table[k * u->spectrum_pitch + l * parts] += local;
        }
    }
}

/* ---- All of them ---- */

/* Returns the one allocation behind the work space, or NULL. It also holds the spectra of the axes
 * that are no edge, which only the multipliers need. */
static void *make_space(heat_sum *sum, lgf_james *james) {
    const int64_t spectra =
        lgf_is_edge(james, 0) ? 0 : (int64_t)james->times * james->kernel_parts / 2;
    const int64_t own_spectra[] = {spectra * james->axis[0].spectrum_pitch,
                                   spectra * james->axis[1].spectrum_pitch};
    const int64_t length = heat_line_length(sum->count);
    const int64_t own = 2 * (int64_t)lgf_layer_pair(james->layers, 0) * james->times;
    int64_t far = 0;
    for (int i = 0; i < LGF_AXES_MAX && james->axis[i].parities > 0; i++) {
        far = lgf_max(far, farthest(james, &james->axis[i]));
    }
    const int64_t factors = (far + 1 + HEAT_SPARE_LINES) * HEAT_PADDING;
    const int64_t rows = lgf_max(james->axis[2].frequencies,
                                 james->axis[2].parities ? james->axis[1].frequencies : 0);
    const int64_t cleared = own_spectra[0] + own_spectra[1];
    double complex *start = lgf_allocate(
        (size_t)(cleared + 3 * length + LGF_AXES_MAX * own + factors + far + 1 + rows * length),
        sizeof *start);
    if (start) {
        double complex *space = start + cleared;
        memset(start, 0, (size_t)cleared * sizeof *start);
        for (int i = 0; i < 2 && spectra > 0; i++) {
            james->axis[i].spectra = (double *)(start + i * own_spectra[0]);
        }
        sum->t = (double *)space;
        sum->weights = space + length;
        sum->origins = sum->weights + length;
        for (int i = 0; i < LGF_AXES_MAX; i++) {
            sum->own[i] = sum->origins + length + i * own;
        }
        sum->factors = (double *)(sum->own[0] + LGF_AXES_MAX * own);
        sum->line = (lgf_complex *)sum->factors + factors;
        sum->products = (double *)(sum->line + far + 1);
        for (int64_t q = 0; q < length; q++) {
            sum->origins[q] = 1;
        }
    }
    return start;
}

lgf_status LGF_SIMD(lgf_coupling_tabulate)(lgf_james *james, lgf_worker *worker) {
    heat_sum sum = choose_rule(james);
    void *space = make_space(&sum, james);
    if (!space) {
        return LGF_NO_MEMORY;
    }
    const unsigned mode = lgf_underflow_flush();
    weigh(&sum, 0);
    for (int index = 0; index < LGF_AXES_MAX; index++) {
        if (james->axis[index].parities > 0) {
            tabulate_open_axis(&sum, &james->axis[index], index, worker);
        } else {
            tabulate_closed_axis(&sum);
        }
    }
    for (int index = 0; index < LGF_AXES_MAX; index++) {
        for (int parity = 0; parity < james->axis[index].parities; parity++) {
            for (int i = 0; i < james->layers; i++) {
                for (int j = 0; j <= i; j++) {
                    tabulate_multiplier(&sum, index, parity, i, j);
                }
            }
        }
    }
    lgf_underflow_restore(mode);
    for (int index = 0; index < 2 && !lgf_is_edge(james, index); index++) {
        james->axis[index].spectra = NULL;
    }
    free(space);
    return LGF_OK;
}
