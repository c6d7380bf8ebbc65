#include "lib/problem/window.h"

#include "lib/base/status.h"
#include "lib/problem/arguments.h"

#include <stdbool.h>
#include <stdlib.h>

/* Whether the negative indices reach further than the positive ones. */
static bool leans_negative(lgf_range range) {
    return -range.first > range.last;
}

lgf_range lgf_fold(lgf_range range) {
    if (leans_negative(range)) {
        range = (lgf_range){-range.last, -range.first};
    }
    return (lgf_range){range.first > 0 ? range.first : 0, range.last};
}

lgf_status lgf_window_make(lgf_window *window, int axes, const lgf_range *ranges, double *values,
                           double *errors, const ptrdiff_t *strides) {
    const double entries_max = (double)PTRDIFF_MAX / 2 / sizeof(double);
    *window = (lgf_window){.axes = axes};
    window->values = values;
    window->errors = errors;
    double entries = 1;
    double span = 0;
    for (int axis = axes - 1; axis >= 0; axis--) {
        lgf_status status = lgf_check_range(lgf_axis_name(axis), ranges[axis]);
        if (status != LGF_OK) {
            return status;
        }
        double length = (double)lgf_length(ranges[axis]);
        window->range[axis] = ranges[axis];
        window->stride[axis] = strides ? strides[axis] : (ptrdiff_t)entries;
        if (window->stride[axis] == 0 && length > 1) {
            return LGF_FAIL(LGF_INVALID, "the stride of %s is 0", lgf_axis_name(axis));
        }
        double stride = (double)window->stride[axis];
        span += (length - 1) * (stride < 0 ? -stride : stride);
        entries *= length;
        if (entries > entries_max || span > entries_max) {
            return LGF_FAIL(LGF_INVALID, "the table is too large to address; ask for less of it");
        }
    }
    return values ? LGF_OK : LGF_FAIL(LGF_INVALID, "the array for the values is NULL");
}

lgf_window lgf_window_fold(const lgf_window *window) {
    lgf_window folded = *window;
    ptrdiff_t offset = 0;
    for (int axis = 0; axis < window->axes; axis++) {
        lgf_range range = window->range[axis];
        int sign = leans_negative(range) ? -1 : 1;
        folded.range[axis] = lgf_fold(range);
        folded.stride[axis] = sign * window->stride[axis];
        offset += (sign * folded.range[axis].first - range.first) * window->stride[axis];
    }
    folded.values += offset;
    folded.errors = window->errors ? window->errors + offset : NULL;
    return folded;
}

/* How many places along an axis an index's image in the computed part lies. */
static int64_t way_to_image(lgf_range range, int64_t index) {
    return (leans_negative(range) ? -llabs(index) : llabs(index)) - index;
}

static void mirror_array(const lgf_window *window, double *array) {
    /* The last axis in use goes innermost. */
    const int outer = window->axes == 3 ? 0 : 2;
    const int middle = window->axes - 2;
    const int inner = window->axes - 1;
    const lgf_range *range = window->range;
    const ptrdiff_t *stride = window->stride;
    for (int64_t i = range[outer].first; i <= range[outer].last; i++) {
        for (int64_t j = range[middle].first; j <= range[middle].last; j++) {
            double *line = array + (i - range[outer].first) * stride[outer] +
                           (j - range[middle].first) * stride[middle];
            const double *image = line + way_to_image(range[outer], i) * stride[outer] +
                                  way_to_image(range[middle], j) * stride[middle];
            for (int64_t k = 0; k < lgf_length(range[inner]); k++) {
                int64_t source = k + way_to_image(range[inner], range[inner].first + k);
                line[k * stride[inner]] = image[source * stride[inner]];
            }
        }
    }
}

void lgf_window_mirror(const lgf_window *window) {
    bool straddles_zero = false;
    for (int axis = 0; axis < window->axes; axis++) {
        straddles_zero |= window->range[axis].first < 0 && window->range[axis].last > 0;
    }
    if (straddles_zero) {
        mirror_array(window, window->values);
        if (window->errors) {
            mirror_array(window, window->errors);
        }
    }
}
