#include "input/coverage.h"

#include "lib/base/memory.h"

#include <stdlib.h>

static int in_order(const void *left, const void *right) {
    const int64_t *a = ((const point *)left)->index;
    const int64_t *b = ((const point *)right)->index;
    int axis = 0;
    while (axis < LGF_AXES_MAX - 1 && a[axis] == b[axis]) {
        axis++;
    }
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

static bool within(point at, int axes, const lgf_range *ranges) {
    bool inside = true;
    for (int axis = 0; axis < axes; axis++) {
        inside =
            inside && at.index[axis] >= ranges[axis].first && at.index[axis] <= ranges[axis].last;
    }
    return inside;
}

exit_status coverage_find(const input_table *table, const placement *flags, coverage *coverage) {
    *coverage = (struct coverage){0};
    if (!table->listed) {
        return STATUS_DONE;
    }
    const int axes = table->axes;
    lgf_range ranges[LGF_AXES_MAX] = {{0, 0}};
    point awaited = {
        {0}}; /* runs through the box with the sorted list, and stops at the first gap */
    bool asked = flags->wedge;
    for (int axis = 0; axis < axes; axis++) {
        ranges[axis] = flags->has_range[axis] ? flags->range[axis] : table->range[axis];
        awaited.index[axis] = ranges[axis].first;
        asked = asked || flags->has_range[axis];
    }
    if (flags->wedge && !ranges_make_a_cube(axes, ranges)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "--wedge needs the same range for every index");
    }
    point *sorted = lgf_allocate(table->count, sizeof *sorted);
    if (!sorted) {
        return STATUS_FAILURE;
    }
    for (size_t i = 0; i < table->count; i++) {
        sorted[i] = entry_point(table, i);
    }
    qsort(sorted, table->count, sizeof *sorted, in_order);

    double present = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (i > 0 && in_order(&sorted[i - 1], &sorted[i]) == 0) {
            coverage->repeated++;
            continue;
        }
        present += within(sorted[i], axes, ranges) && wedge_holds(flags->wedge, sorted[i], axes);
        if (in_order(&sorted[i], &awaited) == 0) {
            point_advance(&awaited, axes, ranges, flags->wedge);
        }
    }
    free(sorted);
    if (asked) {
        coverage->missing = (flags->wedge ? wedge_entries(axes, lgf_length(ranges[0]))
                                          : lgf_entries(axes, ranges)) -
                            present;
        coverage->first_missing = awaited;
    }
    return STATUS_DONE;
}
