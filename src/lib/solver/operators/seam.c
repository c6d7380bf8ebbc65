/* The cosine transform of the kernel K errs by about eps |K| at every frequency, where |K| is the
 * 2-norm. At high frequencies that is thousands of roundings, and would show in the residual of any
 * rough f. There a second form takes over. On the padded, periodic grid the stencil turns K into
 * the unit source, plus sources on the seam at half the period h of each axis. With the stencil's
 * weight w_d at the distance d, the source at i steps from h is
 *
 *   seam_i = coupling * the sum over d > i of w_d (K(h + d - i) - K(h - d + i)).
 *
 * So the transform is (1 + the sum over the axes of the seam's transform) / symbol. Errors in a
 * seam leave no residual, as it is outside the array or else negligible, but a small symbol
 * magnifies them. The two forms are equally good where symbol^2 |K| is the largest symbol.
 *
 * The spectral stencil has no radius, and so no seam. Its table has no margin, and keeps the first
 * form.
 */
#include "lib/solver/operators/seam.h"

#include <math.h>

enum { RADIUS_MAX = LGF_ORDER_MAX / 2 };

typedef struct refinement {
    lgf_kernel_table table;
    int64_t kept[LGF_AXES_MAX]; /* the frequencies before the margin */
    double threshold;           /* the square of the symbol from which the seams are used */
} refinement;

static void form_at(double *middle, ptrdiff_t step, int radius, double coupling) {
    double jumps[RADIUS_MAX];
    for (int e = 0; e < radius; e++) {
        jumps[e] = middle[(e + 1) * step] - middle[-(e + 1) * step];
    }
    for (int i = 0; i < radius; i++) {
        double sum = 0;
        for (int e = 0; i + e < radius; e++) {
            sum += lgf_stencil_weights[radius - 1][i + e] * jumps[e];
        }
        middle[(i + 1) * step] = coupling * sum;
    }
}

void lgf_seam_form(const lgf_kernel_table *table, int axis) {
    const lgf_view *view = &table->view;
    const int nearer = axis == 0 ? 1 : 0;
    const int farther = LGF_AXES_MAX - axis - nearer;
    const ptrdiff_t middle = table->cosine[axis]->period / 2 * view->stride[axis];
    for (int64_t i = 0; i < lgf_length(view->box.range[farther]); i++) {
        for (int64_t j = 0; j < lgf_length(view->box.range[nearer]); j++) {
            double *at =
                view->start + middle + i * view->stride[farther] + j * view->stride[nearer];
            for (int part = 0; part < view->parts; part++) {
                form_at(at + part, view->stride[axis], table->margin,
                        table->kernel->axis[axis].coupling);
            }
        }
    }
}

/* The transform of unit sources at i steps to either side of the seam: (-1)^q times 1 for i = 0,
 * and else times 2 cos(i theta). */
static void seam_waves(const lgf_stage *cosine, int64_t q, double waves[RADIUS_MAX]) {
    const double twice_cosine = 2 - cosine->three_point[q];
    waves[0] = q % 2 ? -1 : 1;
    waves[1] = twice_cosine * waves[0];
    waves[2] = twice_cosine * waves[1] - 2 * waves[0];
    waves[3] = twice_cosine * waves[2] - waves[1];
}

/* The transform of the seam of axis 0, along a line of that axis. */
static void own_seam(const refinement *job, const double *line, double *sources) {
    const int parts = job->table.view.parts;
    for (int part = 0; part < parts; part++) {
        double seam[RADIUS_MAX] = {0};
        for (int i = 0; i < job->table.margin; i++) {
            seam[i] = line[(job->kept[0] + i) * parts + part];
        }
        for (int64_t q = 0; q < job->kept[0] && job->table.margin == 1; q += 2) {
            sources[q * parts + part] = seam[0];
            sources[(q + 1) * parts + part] = -seam[0];
        }
        for (int64_t q = 0; q < job->kept[0] && job->table.margin > 1; q++) {
            double waves[RADIUS_MAX];
            seam_waves(job->table.cosine[0], q, waves);
            sources[q * parts + part] =
                waves[0] * seam[0] + waves[1] * seam[1] + waves[2] * seam[2] + waves[3] * seam[3];
        }
    }
}

static void divide_line(const refinement *job, double complex rest, const double *sources,
                        double *line) {
    const double *symbols = job->table.cosine[0]->symbols;
    const double threshold = job->threshold - cimag(rest) * cimag(rest);
    int64_t q = 0;
    while (q < job->kept[0] && pow(creal(rest) + symbols[q], 2) <= threshold) {
        q++;
    }
    if (job->table.view.parts == 1) {
#pragma omp simd
        for (int64_t i = q; i < job->kept[0]; i++) {
            line[i] = (1 + sources[i]) / (creal(rest) + symbols[i]);
        }
        return;
    }
    for (; q < job->kept[0]; q++) {
        const lgf_complex conjugate = {creal(rest) + symbols[q], -cimag(rest)};
        const lgf_complex source = {1 + sources[2 * q], sources[2 * q + 1]};
        const lgf_complex ratio = lgf_product(source, conjugate) /
                                  (conjugate[0] * conjugate[0] + conjugate[1] * conjugate[1]);
        line[2 * q] = ratio[0];
        line[2 * q + 1] = ratio[1];
    }
}

/* Puts the second form in place along one line of axis 0. */
static void refine_line(const void *context, int64_t index, lgf_worker *worker) {
    const refinement *job = context;
    const lgf_kernel_table *table = &job->table;
    const lgf_view *view = &table->view;
    const int64_t k[LGF_AXES_MAX] = {0, index % job->kept[1], index / job->kept[1]};
    double *line = view->start + k[1] * view->stride[1] + k[2] * view->stride[2];
    double *sources = (double *)worker->scratch;
    own_seam(job, line, sources);
    double complex rest = table->kernel->c_squared;
    for (int axis = 1; axis < LGF_AXES_MAX && table->cosine[axis]; axis++) {
        const int64_t q = view->box.range[axis].first + k[axis];
        double waves[RADIUS_MAX];
        seam_waves(table->cosine[axis], q, waves);
        for (int i = 0; i < table->margin; i++) {
            const double *seam = line + (job->kept[axis] + i - k[axis]) * view->stride[axis];
            const double wave = waves[i];
#pragma omp simd
            for (int64_t j = 0; j < job->kept[0] * view->parts; j++) {
                sources[j] += wave * seam[j];
            }
        }
        rest += table->cosine[axis]->symbols[q];
    }
    divide_line(job, rest, sources, line);
}

void lgf_seam_refine(lgf_team team, const lgf_kernel_table *table, double squares) {
    if (table->margin == 0) {
        return;
    }
    refinement job = {.table = *table, .kept = {1, 1, 1}};
    double largest_symbol = cabs(table->kernel->c_squared);
    for (int axis = 0; axis < table->kernel->axes; axis++) {
        const lgf_stage *cosine = table->cosine[axis];
        job.kept[axis] = lgf_length(table->view.box.range[axis]) - table->margin;
        largest_symbol += cosine->symbols[cosine->wavenumbers - 1];
        squares *= 2;
    }
    job.threshold = largest_symbol / sqrt(squares);
    lgf_team_run(team, refine_line, &job, job.kept[1] * job.kept[2]);
}
