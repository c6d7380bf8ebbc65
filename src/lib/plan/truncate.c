#include "lib/plan/truncate.h"

#include "lib/kernels/paper/bounds.h"

#include <math.h>

/* Added to the exponent, which is under 1500, to cover its rounding and that of the decay. */
#define EXPONENT_MARGIN 1e-9

lgf_truncation lgf_truncation_of(const lgf_problem *problem) {
    lgf_truncation truncation = {.applies = problem->options.fast && lgf_decays(problem)};
    if (!truncation.applies) {
        return truncation;
    }
    /* B(0,0) of the plane bounds three axes too, for it is the kernel's sum along the third. */
    const double c = lgf_decay_screening(problem);
    const double origin = 1 / lgf_origin_means(c, lgf_alpha(problem), 1.01).geometric;
    truncation.exponent = log(origin) - log(problem->options.tolerance) + EXPONENT_MARGIN;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        const double reach =
            axis < lgf_open_axes(problem)
                ? floor(truncation.exponent / lgf_decay_rate(c, problem->axis[axis].coupling))
                : LGF_INDEX_MAX;
        truncation.last[axis] = (int64_t)fmax(-1, fmin(reach, LGF_INDEX_MAX));
    }
    return truncation;
}

bool lgf_is_negligible(const lgf_truncation *truncation, const lgf_problem *problem,
                       const int64_t *index) {
    if (!truncation->applies) {
        return false;
    }
    double at[LGF_AXES_MAX] = {0};
    double r_squared = 0;
    for (int axis = 0; axis < LGF_AXES_MAX && axis < lgf_open_axes(problem); axis++) {
        if (index[axis] > truncation->last[axis]) {
            return true;
        }
        at[axis] = (double)index[axis];
        r_squared += at[axis] * at[axis] / problem->axis[axis].coupling;
    }
    /* The decay's exponent is at most c r, which settles most points without a logarithm. */
    return creal(problem->c_squared) * r_squared > truncation->exponent * truncation->exponent &&
           lgf_decay_exponent(problem, at) > truncation->exponent;
}

bool lgf_truncate(const lgf_truncation *truncation, const lgf_problem *problem, lgf_range *ranges) {
    /* The bound falls along each axis, so the corner nearest the origin speaks for all. */
    const int64_t corner[] = {ranges[0].first, ranges[1].first, ranges[2].first};
    if (lgf_is_negligible(truncation, problem, corner)) {
        ranges[0].last = ranges[0].first - 1;
        return false;
    }
    for (int axis = 0; truncation->applies && axis < LGF_AXES_MAX; axis++) {
        if (ranges[axis].last > truncation->last[axis]) {
            ranges[axis].last = truncation->last[axis];
        }
    }
    return true;
}

/* `offset` counts values from the start of the window's arrays. */
static void clear(const lgf_window *window, ptrdiff_t offset, double tolerance) {
    lgf_window doubles = *window;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        doubles.stride[axis] *= window->parts;
    }
    for (int part = 0; part < window->parts; part++) {
        lgf_window_set(&doubles, window->values + offset * window->parts + part, 0);
    }
    if (window->errors) {
        lgf_window_set(window, window->errors + offset, tolerance);
    }
}

/* Takes off the slab beyond the kept range along each axis in turn. */
void lgf_clear_truncated(const lgf_problem *problem, const lgf_window *window,
                         const lgf_range *kept) {
    lgf_window rest = *window;
    for (int axis = 0; axis < rest.axes && lgf_length(rest.range[0]) > 0; axis++) {
        if (kept[axis].last < rest.range[axis].last) {
            lgf_window slab = rest;
            slab.range[axis].first = kept[axis].last + 1;
            clear(&slab, lgf_length(kept[axis]) * rest.stride[axis], problem->options.tolerance);
        }
        rest.range[axis] = kept[axis];
    }
}
