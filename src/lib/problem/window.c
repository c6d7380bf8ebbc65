#include "lib/problem/window.h"

#include "lib/base/status.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const axis_names[LGF_AXES_MAX] = {"n", "m", "l"};

lgf_place_name lgf_name_place(int axes, const int64_t *index) {
    lgf_place_name name;
    int length = 0;
    for (int axis = 0; axis < axes; axis++) {
        length += snprintf(name.text + length, sizeof name.text - (size_t)length, "%s%" PRId64 "%s",
                           axis == 0 ? "(" : ", ", index[axis], axis == axes - 1 ? ")" : "");
    }
    return name;
}

static lgf_status check_index(int axis, int64_t index) {
    if (index < -LGF_INDEX_MAX || index > LGF_INDEX_MAX) {
        return LGF_FAIL(LGF_INVALID, "%s is %" PRId64 "; indices must be within [-%d, %d]",
                        axis_names[axis], index, LGF_INDEX_MAX, LGF_INDEX_MAX);
    }
    return LGF_OK;
}

lgf_status lgf_check_range(int axis, lgf_range range) {
    if (check_index(axis, range.first) != LGF_OK || check_index(axis, range.last) != LGF_OK) {
        return LGF_INVALID;
    }
    if (range.first > range.last) {
        return LGF_FAIL(LGF_INVALID,
                        "the range of %s, %" PRId64 ":%" PRId64
                        ", is empty; put the lower end first",
                        axis_names[axis], range.first, range.last);
    }
    return LGF_OK;
}

lgf_status lgf_points_place(lgf_point_list *points, double *values, double *errors) {
    points->values = values;
    points->errors = errors;
    for (int axis = 0; axis < points->axes && points->count > 0; axis++) {
        const int64_t *indices = points->indices[axis];
        if (!indices || !values) {
            return LGF_FAIL(LGF_INVALID, "the array of %s is NULL",
                            values ? axis_names[axis] : "values");
        }
        lgf_range extent = {LGF_INDEX_MAX, 0};
        for (size_t i = 0; i < points->count; i++) {
            if (check_index(axis, indices[i]) != LGF_OK) {
                return LGF_INVALID;
            }
            const int64_t distance = llabs(indices[i]);
            extent.first = distance < extent.first ? distance : extent.first;
            extent.last = distance > extent.last ? distance : extent.last;
        }
        points->extent[axis] = extent;
    }
    return LGF_OK;
}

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

lgf_status lgf_window_place(lgf_window *window, const lgf_range *ranges, double *values,
                            double *errors, const ptrdiff_t *strides) {
    const double entries_max = (double)PTRDIFF_MAX / 2 / sizeof(double) / window->parts;
    window->values = values;
    window->errors = errors;
    double entries = 1;
    double span = 0;
    for (int axis = window->axes - 1; axis >= 0; axis--) {
        lgf_status status = lgf_check_range(axis, ranges[axis]);
        if (status != LGF_OK) {
            return status;
        }
        double length = (double)lgf_length(ranges[axis]);
        window->range[axis] = ranges[axis];
        window->stride[axis] = strides ? strides[axis] : (ptrdiff_t)entries;
        if (window->stride[axis] == 0 && length > 1) {
            return LGF_FAIL(LGF_INVALID, "the stride of %s is 0", axis_names[axis]);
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

static void advance(lgf_window *window, ptrdiff_t offset) {
    window->values += offset * window->parts;
    window->errors = window->errors ? window->errors + offset : NULL;
}

lgf_window lgf_window_part(const lgf_window *window, int64_t n, int64_t m, const int64_t *lengths) {
    lgf_window part = *window;
    advance(&part, lgf_window_offset(window, n, m));
    for (int axis = 0; axis < 2; axis++) {
        lgf_range *range = &part.range[axis];
        range->first = axis == 0 ? n : m;
        if (lgf_length(*range) > lengths[axis]) {
            range->last = range->first + lengths[axis] - 1;
        }
    }
    return part;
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
    advance(&folded, offset);
    return folded;
}

/* The distance, with its sign, from an index to its mirror image in the folded part of the range.
 */
static int64_t way_to_image(lgf_range range, int64_t index) {
    return (leans_negative(range) ? -llabs(index) : llabs(index)) - index;
}

/* The entries of `array` lie `spacing` doubles apart. */
static void mirror_array(const lgf_window *window, double *array, int spacing) {
    /* The last axis in use goes innermost. */
    const int outer = window->axes == 3 ? 0 : 2;
    const int middle = window->axes == 3 ? 1 : 0;
    const int inner = middle + 1;
    const lgf_range *range = window->range;
    const ptrdiff_t stride[] = {spacing * window->stride[0], spacing * window->stride[1],
                                spacing * window->stride[2]};
    for (int64_t i = range[outer].first; i <= range[outer].last; i++) {
        for (int64_t j = range[middle].first; j <= range[middle].last; j++) {
            double *line = array + (i - range[outer].first) * stride[outer] +
                           (j - range[middle].first) * stride[middle];
            const double *image = line + way_to_image(range[outer], i) * stride[outer] +
                                  way_to_image(range[middle], j) * stride[middle];
            /* In a line that is its own image, only the entries on one side of 0 are missing. */
            const lgf_range missing =
                image != line ? (lgf_range){0, lgf_length(range[inner]) - 1}
                : leans_negative(range[inner])
                    ? (lgf_range){1 - range[inner].first, lgf_length(range[inner]) - 1}
                    : (lgf_range){0, -range[inner].first - 1};
            for (int64_t k = missing.first; k <= missing.last; k++) {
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
    for (int part = 0; straddles_zero && part < window->parts; part++) {
        mirror_array(window, window->values + part, window->parts);
    }
    if (straddles_zero && window->errors) {
        mirror_array(window, window->errors, 1);
    }
}

void lgf_window_set(const lgf_window *window, double *array, double value) {
    const lgf_range *range = window->range;
    const ptrdiff_t *stride = window->stride;
    const int inner = llabs(stride[0]) == 1 && lgf_length(range[0]) > 1 ? 0 : window->axes - 1;
    const int middle = inner == 1 ? 0 : 1;
    const int outer = LGF_AXES_MAX - inner - middle;
    int64_t length = lgf_length(range[inner]);
    int64_t lines = lgf_length(range[middle]);
    if (stride[middle] == length * stride[inner]) {
        /* One long memset is twice as quick as many short ones. */
        length *= lines;
        lines = 1;
    }
    for (int64_t i = 0; i < lgf_length(range[outer]); i++) {
        for (int64_t j = 0; j < lines; j++) {
            double *line = array + i * stride[outer] + j * stride[middle];
            if (value == 0 && stride[inner] == 1) {
                memset(line, 0, (size_t)length * sizeof *line);
                continue;
            }
            for (int64_t k = 0; k < length; k++) {
                line[k * stride[inner]] = value;
            }
        }
    }
}
