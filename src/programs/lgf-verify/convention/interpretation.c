#include "convention/interpretation.h"

#include <string.h>

assertion reading_kernel(const reading *reading, const assertion *said) {
    assertion changed = *said;
    lgf_lattice *lattice = &changed.lattice;
    switch (reading->kernel) {
    case KERNEL_SAME:
        break;
    case KERNEL_OTHER_DIFFERENCE:
        changed.options.difference = !said->options.difference;
        break;
    case KERNEL_INVERSE_ALPHA:
        lattice->alpha = 1 / lattice->alpha;
        lattice->alpha3 = 1 / lattice->alpha3;
        break;
    case KERNEL_ROOT_OF_C:
        lattice->c = sqrt(lattice->c);
        break;
    case KERNEL_SQUARE_OF_C:
        lattice->c *= lattice->c;
        break;
    case KERNEL_CONJUGATE:
        lattice->c_squared[1] = -lattice->c_squared[1];
        break;
    case KERNEL_OTHER_SYMBOL:
        changed.options.spectral = lattice->period > 0 && !said->options.spectral;
        break;
    default:
        changed.options.order = 2 * (int32_t)(reading->kernel - KERNEL_ORDER_2 + 1);
    }
    return changed;
}

static bool same_kernel(const assertion *a, const assertion *b) {
    return a->lattice.c == b->lattice.c && a->lattice.c_squared[1] == b->lattice.c_squared[1] &&
           a->lattice.alpha == b->lattice.alpha && a->lattice.alpha3 == b->lattice.alpha3 &&
           a->options.order == b->options.order && a->options.difference == b->options.difference &&
           a->options.spectral == b->options.spectral;
}

exit_status reading_other_order(const subject *table, subject *other) {
    *other = (subject){0};
    if (table->listed) {
        return STATUS_DONE;
    }
    *other = *table;
    memset(other->indices, 0, sizeof other->indices);
    if (table->wedge == WEDGE_NONE) {
        other->transposed = !table->transposed;
        return STATUS_DONE;
    }
    other->wedge = table->wedge == WEDGE_LOWER ? WEDGE_UPPER : WEDGE_LOWER;
    return subject_index_wedge(other);
}

bool reading_complete(reading *reading, const assertion *said, size_t highest, size_t lowest) {
    const subject *stored = reading->stored;
    const assertion changed = reading_kernel(reading, said);
    if (!stored->values || (reading->kernel != KERNEL_SAME && same_kernel(&changed, said))) {
        return false;
    }
    const origin_change origin = reading->origin;
    const int64_t step = origin == ORIGIN_ONE_BASED ? 1 : origin == ORIGIN_OMITTED ? -1 : 0;
    reading->shift = (point){{step, step, stored->axes == 3 ? step : 0}};
    if (origin == ORIGIN_AT_HIGHEST || origin == ORIGIN_AT_LOWEST) {
        reading->shift = subject_point(stored, origin == ORIGIN_AT_HIGHEST ? highest : lowest);
        return reading->shift.index[0] || reading->shift.index[1] || reading->shift.index[2];
    }
    return origin != ORIGIN_WRAPPED ||
           !(stored->range[0].first || stored->range[1].first || stored->range[2].first);
}

point reading_point(const reading *reading, size_t i) {
    const subject *stored = reading->stored;
    point at = subject_point(stored, i);
    for (int axis = 0; axis < stored->axes; axis++) {
        const int64_t length = lgf_length(stored->range[axis]);
        const bool wraps = reading->origin == ORIGIN_WRAPPED && 2 * at.index[axis] > length;
        at.index[axis] -= wraps ? length : reading->shift.index[axis];
    }
    return reading->layout == LAYOUT_TRANSPOSED ? point_reversed(at, stored->axes) : at;
}
