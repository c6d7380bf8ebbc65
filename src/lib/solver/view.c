#include "lib/solver/view.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

lgf_view lgf_view_packed(double *start, const lgf_box *box, int parts, const int *axis_order) {
    lgf_view view = {.box = *box, .parts = parts, .start = start};
    ptrdiff_t stride = parts;
    for (int level = LGF_AXES_MAX - 1; level >= 0; level--) {
        view.stride[axis_order[level]] = stride;
        stride *= lgf_length(box->range[axis_order[level]]);
    }
    return view;
}

static int64_t count_rows(const lgf_view *view, const int *axis_order) {
    const int64_t entries = lgf_box_entries(&view->box);
    return entries ? entries / lgf_length(view->box.range[axis_order[2]]) : 0;
}

/* The start of a row along the fastest axis, and its index. */
static double *find_row(const lgf_view *view, const int *axis_order, int64_t row, int64_t *index) {
    const int64_t middle = lgf_length(view->box.range[axis_order[1]]);
    const int64_t steps[LGF_AXES_MAX] = {row / middle, row % middle, 0};
    double *start = view->start;
    for (int level = 0; level < LGF_AXES_MAX; level++) {
        index[axis_order[level]] = view->box.range[axis_order[level]].first + steps[level];
        start += steps[level] * view->stride[axis_order[level]];
    }
    return start;
}

void lgf_view_clear(const lgf_view *view, const int *axis_order) {
    int64_t length[LGF_AXES_MAX];
    ptrdiff_t stride[LGF_AXES_MAX];
    for (int level = 0; level < LGF_AXES_MAX; level++) {
        length[level] = lgf_length(view->box.range[axis_order[level]]);
        stride[level] = view->stride[axis_order[level]];
    }
    const int last_part = view->parts - 1;
    for (int64_t i = 0; i < length[0]; i++) {
        for (int64_t j = 0; j < length[1]; j++) {
            for (int64_t k = 0; k < length[2]; k++) {
                double *at = view->start + i * stride[0] + j * stride[1] + k * stride[2];
                at[0] = at[last_part] = 0;
            }
        }
    }
}

lgf_extreme lgf_view_extreme(const lgf_view *view, const int *axis_order) {
    lgf_extreme extreme = {0};
    for (int64_t row = 0; row < count_rows(view, axis_order); row++) {
        lgf_extreme here;
        const double *start = find_row(view, axis_order, row, here.index);
        for (int64_t j = 0; j < lgf_length(view->box.range[axis_order[2]]);
             j++, here.index[axis_order[2]]++) {
            for (int part = 0; part < view->parts; part++) {
                here.value = start[j * view->stride[axis_order[2]] + part];
                if (!isfinite(here.value)) {
                    return here;
                }
                if (fabs(here.value) > fabs(extreme.value)) {
                    extreme = here;
                }
            }
        }
    }
    return extreme;
}

static ptrdiff_t slowness(const lgf_view *view, int axis) {
    return lgf_length(view->box.range[axis]) > 1 ? llabs(view->stride[axis]) : PTRDIFF_MAX;
}

void lgf_view_axis_order(const lgf_view *view, int *axis_order) {
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        int level = axis;
        for (; level > 0 && slowness(view, axis_order[level - 1]) < slowness(view, axis); level--) {
            axis_order[level] = axis_order[level - 1];
        }
        axis_order[level] = axis;
    }
}

void lgf_view_scale(const lgf_view *from, lgf_scale scale, const lgf_view *to) {
    const lgf_view part = lgf_view_part(to, &from->box);
    int axis_order[LGF_AXES_MAX];
    lgf_view_axis_order(&part, axis_order);
    const int fastest = axis_order[2];
    const double real = creal(scale.mantissa);
    const double imaginary = cimag(scale.mantissa);
    /* A product is many times as quick as ldexp, but needs the power of two to be a double. */
    const double power = abs(scale.exponent) < -DBL_MIN_EXP ? ldexp(1, scale.exponent) : 0;
    for (int64_t row = 0; row < count_rows(from, axis_order); row++) {
        int64_t index[LGF_AXES_MAX];
        const double *in = find_row(from, axis_order, row, index);
        double *out = find_row(&part, axis_order, row, index);
        for (int64_t j = 0; j < lgf_length(from->box.range[fastest]); j++) {
            const double a = in[j * from->stride[fastest]];
            const double b = from->parts == 2 ? in[j * from->stride[fastest] + 1] : 0;
            const double product[] = {real * a - imaginary * b, real * b + imaginary * a};
            for (int k = 0; k < 2 && k < from->parts; k++) {
                out[j * part.stride[fastest] + k] =
                    power != 0 ? product[k] * power : ldexp(product[k], scale.exponent);
            }
        }
    }
}

double lgf_view_magnitudes(const lgf_view *view) {
    int axis_order[LGF_AXES_MAX];
    lgf_view_axis_order(view, axis_order);
    const int64_t length = lgf_length(view->box.range[axis_order[2]]);
    const ptrdiff_t stride = view->stride[axis_order[2]];
    const int64_t run = stride == view->parts ? length : 1;
    double sum = 0;
    for (int64_t row = 0; row < count_rows(view, axis_order); row++) {
        int64_t index[LGF_AXES_MAX];
        const double *start = find_row(view, axis_order, row, index);
        for (int64_t j = 0; j < length; j += run) {
            sum += lgf_magnitudes(start + j * stride, run * view->parts);
        }
    }
    return sum;
}

double lgf_magnitudes(const double *numbers, int64_t count) {
    /* Four sums at once hide the latency of an addition. */
    const int64_t quarter = count / 4;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t j = 0; j < quarter; j++) {
        sum += (fabs(numbers[j]) + fabs(numbers[j + quarter])) +
               (fabs(numbers[j + 2 * quarter]) + fabs(numbers[j + 3 * quarter]));
    }
    for (int64_t j = 4 * quarter; j < count; j++) {
        sum += fabs(numbers[j]);
    }
    return sum;
}
