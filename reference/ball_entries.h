/* The entries that a proof is asked for, and where their balls go. */
#ifndef REFERENCE_BALL_ENTRIES_H
#define REFERENCE_BALL_ENTRIES_H

#include "lib/problem/window.h"

/* A window or a list. An entry's place is its position in the list, or in the window if that is
 * packed with the last index fastest. Indices have either sign. */
typedef struct ball_entries {
    lgf_range ranges[LGF_AXES_MAX]; /* of a window. In two dimensions the last is 0:0 */
    const int64_t *points;          /* NULL for a window, and else LGF_AXES_MAX indices each */
    size_t count;                   /* of a list */
} ball_entries;

static inline ball_entries ball_entries_window(int axes, const lgf_range *ranges) {
    return (ball_entries){{ranges[0], ranges[1], axes == 3 ? ranges[2] : (lgf_range){0, 0}},
                          .points = NULL};
}

static inline double ball_entries_count(const ball_entries *entries) {
    return entries->points ? (double)entries->count : lgf_entries(LGF_AXES_MAX, entries->ranges);
}

/* The indices of the entry at a place. */
static inline void ball_entries_index(const ball_entries *entries, size_t place, int64_t *index) {
    for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
        if (entries->points) {
            index[axis] = entries->points[LGF_AXES_MAX * place + (size_t)axis];
        } else {
            const size_t length = (size_t)lgf_length(entries->ranges[axis]);
            index[axis] = entries->ranges[axis].first + (int64_t)(place % length);
            place /= length;
        }
    }
}

/* The place of an entry of a window. */
static inline size_t ball_entries_place(const ball_entries *window, const int64_t *index) {
    int64_t place = 0;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        place = place * lgf_length(window->ranges[axis]) + index[axis] - window->ranges[axis].first;
    }
    return (size_t)place;
}

#endif
