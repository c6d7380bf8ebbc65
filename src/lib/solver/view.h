/* Boxes of nodes or modes, and strided arrays that hold them. The axes are in the solver's own
 * order (setup/layout.h), which need not be the caller's.
 */
#ifndef LGF_SOLVER_VIEW_H
#define LGF_SOLVER_VIEW_H

#include "lib/problem/window.h"

#include <complex.h>

/* An axis that is not in use has the range 0:0. An empty range has last = first - 1. */
typedef struct lgf_box {
    lgf_range range[LGF_AXES_MAX];
} lgf_box;

typedef struct lgf_view {
    lgf_box box;
    int parts;                      /* the doubles of one entry, which lie together */
    double *start;                  /* the entry at the first index of each range */
    ptrdiff_t stride[LGF_AXES_MAX]; /* in doubles */
} lgf_view;

static inline int64_t lgf_box_entries(const lgf_box *box) {
    return lgf_length(box->range[0]) * lgf_length(box->range[1]) * lgf_length(box->range[2]);
}

static inline lgf_box lgf_box_overlap(const lgf_box *a, const lgf_box *b) {
    lgf_box both = *a;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        lgf_range *range = &both.range[axis];
        range->first = b->range[axis].first > range->first ? b->range[axis].first : range->first;
        range->last = b->range[axis].last < range->last ? b->range[axis].last : range->last;
        range->last = range->last < range->first ? range->first - 1 : range->last;
    }
    return both;
}

/* The part of a view that lies within a box. */
static inline lgf_view lgf_view_part(const lgf_view *view, const lgf_box *box) {
    lgf_view part = *view;
    part.box = lgf_box_overlap(&view->box, box);
    for (int axis = 0; axis < LGF_AXES_MAX && lgf_box_entries(&part.box) > 0; axis++) {
        part.start +=
            (part.box.range[axis].first - view->box.range[axis].first) * view->stride[axis];
    }
    return part;
}

/* The same box in an array that lies this many doubles further on. */
static inline lgf_view lgf_view_advance(lgf_view view, ptrdiff_t doubles) {
    view.start = lgf_box_entries(&view.box) > 0 ? view.start + doubles : view.start;
    return view;
}

/* Part `index` of a range that is cut into `count` nearly equal parts. */
static inline lgf_range lgf_range_part(lgf_range range, int64_t index, int64_t count) {
    const int64_t length = lgf_length(range);
    return (lgf_range){range.first + length * index / count,
                       range.first + length * (index + 1) / count - 1};
}

/* Below, `axis_order` lists the axes from the slowest in memory to the fastest. */

lgf_view lgf_view_packed(double *start, const lgf_box *box, int parts, const int *axis_order);

void lgf_view_clear(const lgf_view *view, const int *axis_order);

typedef struct lgf_extreme {
    double value;
    int64_t index[LGF_AXES_MAX];
} lgf_extreme;

/* The first number in a view that is not finite, or else the one of the largest magnitude. */
lgf_extreme lgf_view_extreme(const lgf_view *view, const int *axis_order);

/* The sum of the magnitudes in a view: a quick test that all are finite. The sum of finite
 * numbers may overflow too.
 */
double lgf_view_magnitudes(const lgf_view *view);

/* The number mantissa * 2^exponent, which may lie far outside the range of a double. */
typedef struct lgf_scale {
    double complex mantissa; /* real, unless what it multiplies is complex */
    int exponent;
} lgf_scale;

/* Sets `to` to scale * `from`, over the box of `from`. The two may be the same array. */
void lgf_view_scale(const lgf_view *from, lgf_scale scale, const lgf_view *to);

/* Lists the axes by their strides in a view, from the slowest to the fastest. An axis of length 1
 * counts as slow. */
void lgf_view_axis_order(const lgf_view *view, int *axis_order);

/* The sum of the magnitudes of `count` doubles in a row. */
double lgf_magnitudes(const double *numbers, int64_t count);

#endif
