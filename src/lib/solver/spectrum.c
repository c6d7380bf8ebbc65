/* The cosine transform of the kernel K errs by about eps |K| at every frequency, where |K| is the
 * 2-norm. At high frequencies that is thousands of roundings, and would show in the residual of any
 * rough f. There a second form takes over. On the padded, periodic grid the stencil turns K into
 * the unit source, plus a source on the seam at h = padded / 2 of each axis,
 *
 *   seam = coupling * (K(h + 1) - K(h - 1)),
 *
 * so the transform is (1 + the sum over the axes of (-1)^k * the seam's transform) / symbol. Errors
 * in a seam leave no residual, as it is outside the array or else negligible, but a small symbol
 * magnifies them. The two forms are equally good where symbol^2 |K| is the largest symbol.
 */
#include "lib/solver/spectrum.h"

#include "lib/plan/plan.h"

#include <math.h>

/* The lines of one task, which share cache lines where they are not contiguous. */
enum { GROUP = 8 };

/* An axis that is not in use has a half of 0 and an extent of 1. */
typedef struct spectrum_grid {
    const lgf_spectrum *spectrum;
    int64_t half[LGF_AXES_MAX];
    int64_t extent[LGF_AXES_MAX];
    ptrdiff_t stride[LGF_AXES_MAX];
    int axis;         /* that is being worked along */
    double threshold; /* the symbol from which the seams are used */
} spectrum_grid;

/* The axes that are not `axis`, the faster one first. */
static int nearer_axis(int axis) {
    return axis == 0 ? 1 : 0;
}

static int farther_axis(int axis) {
    return axis == 2 ? 1 : 2;
}

static lgf_status tabulate(const spectrum_grid *box, int threads) {
    lgf_problem kernel = box->spectrum->kernel;
    kernel.options.threads = threads;
    const lgf_range ranges[] = {
        {0, box->extent[0] - 1}, {0, box->extent[1] - 1}, {0, box->extent[2] - 1}};
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_make(&plan, &lgf_heat_method, &kernel);
    if (status == LGF_OK) {
        status = lgf_plan_fill(plan, ranges, box->spectrum->values, NULL, box->stride);
    }
    lgf_plan_destroy(plan);
    return status;
}

static double choose_threshold(const spectrum_grid *box) {
    const lgf_spectrum *spectrum = box->spectrum;
    const int64_t entries = box->stride[2] * box->extent[2];
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (int64_t i = 0; i < entries; i++) {
        squares += spectrum->values[i] * spectrum->values[i];
    }
    double largest_symbol = creal(spectrum->kernel.c_squared);
    for (int axis = 0; axis < spectrum->kernel.axes; axis++) {
        largest_symbol += 4 * spectrum->kernel.axis[axis].coupling;
        squares *= 2;
    }
    return sqrt(largest_symbol / sqrt(squares));
}

/* The seam takes the place of the layer h + 1, where the other axes' transforms reach it. */
static void form_seam(const spectrum_grid *box, int axis) {
    const int nearer = nearer_axis(axis);
    const int farther = farther_axis(axis);
    const ptrdiff_t step = box->stride[axis];
    double *layer = box->spectrum->values + (box->half[axis] + 1) * step;
    for (int64_t i = 0; i < box->extent[farther]; i++) {
        for (int64_t j = 0; j < box->extent[nearer]; j++) {
            double *at = layer + i * box->stride[farther] + j * box->stride[nearer];
            at[0] = box->spectrum->kernel.axis[axis].coupling * (at[0] - at[-2 * step]);
        }
    }
}

/* Two real, even lines as one complex line: both transforms are real, so they stay apart. */
static void transform_pair(const spectrum_grid *box, double *a, double *b, lgf_worker *worker) {
    const int64_t half = box->half[box->axis];
    const ptrdiff_t step = box->stride[box->axis];
    lgf_complex *in = worker->buffer;
    lgf_complex *out = worker->block;
    in[0] = (lgf_complex){a[0], b[0]};
    for (int64_t j = 1; j <= half; j++) {
        in[j] = in[2 * half - j] = (lgf_complex){a[j * step], b[j * step]};
    }
    lgf_dft_run(box->spectrum->dft[box->axis], in, out);
    for (int64_t k = 0; k <= half; k++) {
        b[k * step] = out[k][1];
        a[k * step] = out[k][0];
    }
}

static void transform_group(const void *context, int64_t index, lgf_worker *worker) {
    const spectrum_grid *box = context;
    const int nearer = nearer_axis(box->axis);
    const int64_t groups = lgf_parts(box->extent[nearer], GROUP);
    const int64_t first = index % groups * GROUP;
    double *slab = box->spectrum->values + index / groups * box->stride[farther_axis(box->axis)];
    for (int64_t j = first; j < first + GROUP && j < box->extent[nearer]; j++) {
        double *line = slab + j * box->stride[nearer];
        /* A seam takes no partner, whose rounding would swamp it where the kernel has died out. */
        j += j < box->half[nearer];
        transform_pair(box, line, slab + j * box->stride[nearer], worker);
    }
}

static double alternate(int64_t k) {
    return k % 2 ? -1 : 1;
}

/* Puts the second form in place along one line of the first axis. */
static void refine_line(const void *context, int64_t index, lgf_worker *worker) {
    (void)worker;
    const spectrum_grid *box = context;
    const lgf_spectrum *spectrum = box->spectrum;
    const int64_t k[LGF_AXES_MAX] = {0, index % (box->half[1] + 1), index / (box->half[1] + 1)};
    double *line = spectrum->values + k[1] * box->stride[1] + k[2] * box->stride[2];
    const double *seams[LGF_AXES_MAX] = {line, line, line};
    double signs[LGF_AXES_MAX] = {0};
    double rest = creal(spectrum->kernel.c_squared);
    for (int axis = 1; axis < spectrum->kernel.axes; axis++) {
        seams[axis] = line + (box->half[axis] + 1 - k[axis]) * box->stride[axis];
        signs[axis] = alternate(k[axis]);
        rest += spectrum->kernel.axis[axis].coupling * spectrum->dft[axis]->symbol[k[axis]];
    }
    const double own_seam = line[box->half[0] + 1];
    for (int64_t i = 0; i <= box->half[0]; i++) {
        const double symbol =
            rest + spectrum->kernel.axis[0].coupling * spectrum->dft[0]->symbol[i];
        if (symbol > box->threshold) {
            const double others = signs[1] * seams[1][i] + signs[2] * seams[2][i];
            line[i] = (1 + (alternate(i) * own_seam + others)) / symbol;
        }
    }
}

lgf_status lgf_spectrum_build(lgf_team team, const lgf_spectrum *spectrum) {
    spectrum_grid box = {.spectrum = spectrum, .extent = {1, 1, 1}};
    for (int axis = 0; axis < spectrum->kernel.axes; axis++) {
        box.half[axis] = spectrum->dft[axis]->length / 2;
        box.extent[axis] = lgf_spectrum_extent(spectrum->dft[axis]->length);
    }
    box.stride[0] = 1;
    box.stride[1] = box.extent[0];
    box.stride[2] = box.extent[0] * box.extent[1];
    const lgf_status status = tabulate(&box, team.size);
    if (status != LGF_OK) {
        return status;
    }
    box.threshold = choose_threshold(&box);
    for (int axis = 0; axis < spectrum->kernel.axes; axis++) {
        form_seam(&box, axis);
    }
    for (box.axis = 0; box.axis < spectrum->kernel.axes; box.axis++) {
        const int64_t groups = lgf_parts(box.extent[nearer_axis(box.axis)], GROUP);
        lgf_team_run(team, transform_group, &box, groups * box.extent[farther_axis(box.axis)]);
    }
    lgf_team_run(team, refine_line, &box, (box.half[1] + 1) * (box.half[2] + 1));
    return LGF_OK;
}
