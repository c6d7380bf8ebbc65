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

ball_entries ball_entries_window(int axes, const lgf_range *ranges);

/* Checks that the indices are within the limits, and that a point in the plane has l = 0. */
lgf_status ball_entries_check(const ball_entries *entries, int axes);

double ball_entries_count(const ball_entries *entries);

/* The LGF_AXES_MAX indices of the entry at a place. */
void ball_entries_index(const ball_entries *entries, size_t place, int64_t *index);

/* The place of an entry of a window. */
size_t ball_entries_place(const ball_entries *window, const int64_t *index);

#endif
