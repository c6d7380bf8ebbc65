/* A box of lattice points in two or three dimensions, and the memory that its values go to. */
#ifndef LGF_WINDOW_H
#define LGF_WINDOW_H

#include <lgf.h>

enum { LGF_AXES_MAX = 3 };

typedef struct lgf_window {
    int axes;
    lgf_range range[LGF_AXES_MAX]; /* n, m, l. In two dimensions l is 0:0 */
    ptrdiff_t stride[LGF_AXES_MAX];
    double *values; /* the entry at the first index of each range */
    double *errors; /* laid out like the values, or NULL */
} lgf_window;

static inline const char *lgf_axis_name(int axis) {
    return axis == 0 ? "n" : axis == 1 ? "m" : "l";
}

static inline int64_t lgf_length(lgf_range range) {
    return range.last - range.first + 1;
}

/* The absolute values of a range's indices. */
lgf_range lgf_fold(lgf_range range);

/* The index of a range that has this absolute value. */
static inline int64_t lgf_unfold(lgf_range range, int64_t distance) {
    return distance > range.last ? -distance : distance;
}

/* Checks the arguments of a public table call, and describes them. */
lgf_status lgf_window_make(lgf_window *window, int axes, const lgf_range *ranges, double *values,
                           double *errors, const ptrdiff_t *strides);

/* The part of a window that determines a function that is even in each index, seen with indices
 * that are not negative. It lies in the window's own memory. */
lgf_window lgf_window_fold(const lgf_window *window);

/* Fills the rest of a window from that part. */
void lgf_window_mirror(const lgf_window *window);

/* Where the entry (n, m) of a two-dimensional window is, from `values` or `errors`. */
static inline ptrdiff_t lgf_window_offset(const lgf_window *window, int64_t n, int64_t m) {
    return (n - window->range[0].first) * window->stride[0] +
           (m - window->range[1].first) * window->stride[1];
}

#endif
