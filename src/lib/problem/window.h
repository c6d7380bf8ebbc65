/* The lattice points that a call asks for, as a box or a list, and the memory for their values. */
#ifndef LGF_WINDOW_H
#define LGF_WINDOW_H

#include <lgf.h>
#include <stdbool.h>

enum { LGF_AXES_MAX = 3 };

/* A box of indices, and the strided array for its values. */
typedef struct lgf_window {
    int axes;
    int parts;                      /* the doubles in a value */
    lgf_range range[LGF_AXES_MAX];  /* n, m, l. In two dimensions l is 0:0 */
    ptrdiff_t stride[LGF_AXES_MAX]; /* in values */
    double *values;                 /* the entry at the first index of each range */
    double *errors;                 /* one double for each value, or NULL */
} lgf_window;

typedef struct lgf_point_list {
    int axes;
    size_t count;
    const int64_t *const *indices;  /* an array for each axis */
    lgf_range extent[LGF_AXES_MAX]; /* of their absolute values */
    double *values;
    double *errors; /* or NULL */
} lgf_point_list;

/* Such as "(3, -4)", for a message. */
typedef struct lgf_place_name {
    char text[80];
} lgf_place_name;

lgf_place_name lgf_name_place(int axes, const int64_t *index);

static inline int64_t lgf_length(lgf_range range) {
    return range.last - range.first + 1;
}

static inline bool lgf_same_range(lgf_range a, lgf_range b) {
    return a.first == b.first && a.last == b.last;
}

static inline double lgf_entries(int axes, const lgf_range *ranges) {
    double entries = 1;
    for (int axis = 0; axis < axes; axis++) {
        entries *= (double)lgf_length(ranges[axis]);
    }
    return entries;
}

/* The range that the absolute values of a range's indices cover. */
lgf_range lgf_fold(lgf_range range);

/* The index of a range that has this absolute value. */
static inline int64_t lgf_unfold(lgf_range range, int64_t distance) {
    return distance > range.last ? -distance : distance;
}

/* Refuses a range that is empty or past the limits. `axis` names it in the message. */
lgf_status lgf_check_range(int axis, lgf_range range);

/* Checks the arguments of a public call, and completes a window that has its axes and parts, or a
 * list that has its axes, count and indices. */
lgf_status lgf_window_place(lgf_window *window, const lgf_range *ranges, double *values,
                            double *errors, const ptrdiff_t *strides);
lgf_status lgf_points_place(lgf_point_list *points, double *values, double *errors);

/* The part of a window that determines a function that is even in each index, seen with indices
 * that are not negative. It lies in the window's own memory. */
lgf_window lgf_window_fold(const lgf_window *window);

/* Fills the rest of a window from its folded part, once that has its values. */
void lgf_window_mirror(const lgf_window *window);

/* How many values the entry (n, m), at the first l, lies from the start of a window. */
static inline ptrdiff_t lgf_window_offset(const lgf_window *window, int64_t n, int64_t m) {
    return (n - window->range[0].first) * window->stride[0] +
           (m - window->range[1].first) * window->stride[1];
}

/* The part of a window that starts at (n,m), and has at most `lengths` along those two axes. */
lgf_window lgf_window_part(const lgf_window *window, int64_t n, int64_t m, const int64_t *lengths);

/* Sets every entry of an array of real numbers that is laid out like the window. */
void lgf_window_set(const lgf_window *window, double *array, double value);

#endif
