#include "reference/ball/ball_entries.h"

#include "lib/base/status.h"

ball_entries ball_entries_window(int axes, const lgf_range *ranges) {
    return (ball_entries){{ranges[0], ranges[1], axes == 3 ? ranges[2] : (lgf_range){0, 0}},
                          .points = NULL};
}

double ball_entries_count(const ball_entries *entries) {
    return entries->points ? (double)entries->count : lgf_entries(LGF_AXES_MAX, entries->ranges);
}

void ball_entries_index(const ball_entries *entries, size_t place, int64_t *index) {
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

size_t ball_entries_place(const ball_entries *window, const int64_t *index) {
    int64_t place = 0;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        place = place * lgf_length(window->ranges[axis]) + index[axis] - window->ranges[axis].first;
    }
    return (size_t)place;
}

lgf_status ball_entries_check(const ball_entries *entries, int axes) {
    lgf_status status = LGF_OK;
    for (int axis = 0; !entries->points && axis < axes && status == LGF_OK; axis++) {
        status = lgf_check_range(axis, entries->ranges[axis]);
    }
    for (size_t i = 0; entries->points && i < LGF_AXES_MAX * entries->count && status == LGF_OK;
         i++) {
        const int axis = (int)(i % LGF_AXES_MAX);
        const int64_t index = entries->points[i];
        status = axis < axes || index == 0
                     ? lgf_check_range(axis, (lgf_range){index, index})
                     : LGF_FAIL(LGF_INVALID, "a point in two dimensions has an index l");
    }
    return status;
}
