#include "convention/interpretation.h"

#include <string.h>

claimed_kernel interpretation_kernel(const interpretation *interpretation,
                                     const claimed_kernel *claim) {
    claimed_kernel changed = *claim;
    lgf_lattice *lattice = &changed.lattice;
    switch (interpretation->kernel) {
    case KERNEL_SAME:
        break;
    case KERNEL_OTHER_DIFFERENCE:
        changed.options.difference = !claim->options.difference;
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
        changed.options.spectral = lattice->period > 0 && !claim->options.spectral;
        break;
    default:
        changed.options.order = 2 * (int32_t)(interpretation->kernel - KERNEL_ORDER_2 + 1);
    }
    return changed;
}

static bool same_kernel(const claimed_kernel *a, const claimed_kernel *b) {
    return a->lattice.c == b->lattice.c && a->lattice.c_squared[1] == b->lattice.c_squared[1] &&
           a->lattice.alpha == b->lattice.alpha && a->lattice.alpha3 == b->lattice.alpha3 &&
           a->options.order == b->options.order && a->options.difference == b->options.difference &&
           a->options.spectral == b->options.spectral;
}

exit_status interpretation_other_order(const input_table *table, input_table *other) {
    *other = (input_table){0};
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
    return input_table_index_wedge(other);
}

bool interpretation_complete(interpretation *interpretation, const claimed_kernel *claim,
                             size_t highest, size_t lowest) {
    const input_table *stored = interpretation->stored;
    const claimed_kernel changed = interpretation_kernel(interpretation, claim);
    if (!stored->values ||
        (interpretation->kernel != KERNEL_SAME && same_kernel(&changed, claim))) {
        return false;
    }
    const origin_change origin = interpretation->origin;
    const int64_t step = origin == ORIGIN_ONE_BASED ? 1 : origin == ORIGIN_OMITTED ? -1 : 0;
    interpretation->shift = (point){{step, step, stored->axes == 3 ? step : 0}};
    if (origin == ORIGIN_AT_HIGHEST || origin == ORIGIN_AT_LOWEST) {
        interpretation->shift = entry_point(stored, origin == ORIGIN_AT_HIGHEST ? highest : lowest);
        return interpretation->shift.index[0] || interpretation->shift.index[1] ||
               interpretation->shift.index[2];
    }
    return origin != ORIGIN_WRAPPED ||
           !(stored->range[0].first || stored->range[1].first || stored->range[2].first);
}

point interpretation_point(const interpretation *interpretation, size_t i) {
    const input_table *stored = interpretation->stored;
    point at = entry_point(stored, i);
    for (int axis = 0; axis < stored->axes; axis++) {
        const int64_t length = lgf_length(stored->range[axis]);
        const bool wraps = interpretation->origin == ORIGIN_WRAPPED && 2 * at.index[axis] > length;
        at.index[axis] -= wraps ? length : interpretation->shift.index[axis];
    }
    return interpretation->layout == LAYOUT_TRANSPOSED ? point_reversed(at, stored->axes) : at;
}
