#include "input/input_table.h"

#include "lib/base/memory.h"

#include <stdlib.h>

void input_table_free(input_table *table) {
    free(table->values);
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        free(table->indices[axis]);
    }
}

point entry_point(const input_table *table, size_t i) {
    point at = {{0}};
    int64_t rest = (int64_t)i;
    for (int step = 0; step < table->axes; step++) {
        const int axis = table->transposed ? step : table->axes - 1 - step;
        if (table->indices[0]) {
            at.index[axis] = table->indices[axis][i];
        } else {
            at.index[axis] = table->range[axis].first + rest % lgf_length(table->range[axis]);
            rest /= lgf_length(table->range[axis]);
        }
    }
    return at;
}

point point_reversed(point at, int axes) {
    point reversed = at;
    reversed.index[0] = at.index[axes - 1];
    reversed.index[axes - 1] = at.index[0];
    return reversed;
}

bool point_advance(point *at, int axes, const lgf_range *ranges, wedge_side wedge) {
    int64_t *index = at->index;
    for (int axis = LGF_AXES_MAX - 1; axis >= 0; axis--) {
        if (axis < axes && index[axis] != (wedge == WEDGE_LOWER && axis > 0 ? index[axis - 1]
                                                                            : ranges[axis].last)) {
            for (index[axis++]++; axis < axes && axis < LGF_AXES_MAX; axis++) {
                index[axis] = wedge == WEDGE_UPPER ? index[axis - 1] : ranges[axis].first;
            }
            return true;
        }
    }
    return false;
}

bool wedge_holds(wedge_side wedge, point at, int axes) {
    bool holds = true;
    for (int axis = 1; axis < axes && wedge != WEDGE_NONE; axis++) {
        const int64_t rise = at.index[axis] - at.index[axis - 1];
        holds = holds && (wedge == WEDGE_LOWER ? rise <= 0 : rise >= 0);
    }
    return holds;
}

double wedge_entries(int axes, int64_t side) {
    double entries = 1;
    for (int axis = 0; axis < axes; axis++) {
        entries = entries * (double)(side + axis) / (axis + 1);
    }
    return entries;
}

exit_status input_table_allocate_indices(input_table *table) {
    bool allocated = true;
    for (int axis = 0; axis < table->axes; axis++) {
        table->indices[axis] = lgf_allocate(table->count, sizeof(int64_t));
        allocated = allocated && table->indices[axis];
    }
    return allocated ? STATUS_DONE : STATUS_FAILURE;
}

void entry_set_point(input_table *table, size_t i, point at) {
    for (int axis = 0; axis < table->axes; axis++) {
        table->indices[axis][i] = at.index[axis];
    }
}

exit_status input_table_index_wedge(input_table *table) {
    const exit_status status = input_table_allocate_indices(table);
    const int64_t first = table->range[0].first;
    point at = {{first, first, first}};
    for (size_t i = 0; status == STATUS_DONE && i < table->count; i++) {
        entry_set_point(table, i, table->transposed ? point_reversed(at, table->axes) : at);
        point_advance(&at, table->axes, table->range, table->wedge);
    }
    return status;
}

void input_table_fit_ranges(input_table *table) {
    for (int axis = 0; axis < table->axes; axis++) {
        const int64_t *indices = table->indices[axis];
        lgf_range *range = &table->range[axis];
        *range = (lgf_range){indices[0], indices[0]};
        for (size_t i = 0; i < table->count; i++) {
            range->first = indices[i] < range->first ? indices[i] : range->first;
            range->last = indices[i] > range->last ? indices[i] : range->last;
        }
    }
}
