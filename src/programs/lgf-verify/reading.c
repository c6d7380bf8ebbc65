#include "reading.h"

claimed_kernel reading_kernel(const reading *reading, const claimed_kernel *kernel) {
    claimed_kernel changed = *kernel;
    if (reading->kernel == KERNEL_INVERSE_ALPHA) {
        changed.alpha = 1 / kernel->alpha;
    } else if (reading->kernel == KERNEL_ROOT_OF_C) {
        changed.c = sqrt(kernel->c);
    } else if (reading->kernel == KERNEL_SQUARE_OF_C) {
        changed.c = kernel->c * kernel->c;
    }
    return changed;
}

bool reading_applies(const reading *reading, const subject *table, const claimed_kernel *kernel) {
    const claimed_kernel changed = reading_kernel(reading, kernel);
    if (reading->kernel != KERNEL_SAME && changed.c == kernel->c &&
        changed.alpha == kernel->alpha) {
        return false;
    }
    if (reading->origin == ORIGIN_WRAPPED &&
        (table->range[0].first != 0 || table->range[1].first != 0)) {
        return false;
    }
    return reading->layout != LAYOUT_OTHER_ORDER || !table->n;
}

point reading_stored_point(const reading *reading, const subject *table, size_t i) {
    return reading->layout == LAYOUT_OTHER_ORDER ? table_array_point(table, i, !table->n_fastest)
                                                 : table_point(table, i);
}

static int64_t wrap(int64_t index, lgf_range range) {
    return 2 * index > lgf_length(range) ? index - lgf_length(range) : index;
}

point reading_point(const reading *reading, const subject *table, size_t i) {
    point at = reading_stored_point(reading, table, i);
    if (reading->origin == ORIGIN_ONE_BASED) {
        at = (point){at.n - 1, at.m - 1};
    } else if (reading->origin == ORIGIN_OMITTED) {
        at = (point){at.n + 1, at.m + 1};
    } else if (reading->origin == ORIGIN_AT_PEAK) {
        const point peak = reading_stored_point(reading, table, reading->peak);
        at = (point){at.n - peak.n, at.m - peak.m};
    } else if (reading->origin == ORIGIN_WRAPPED) {
        at = (point){wrap(at.n, table->range[0]), wrap(at.m, table->range[1])};
    }
    return reading->layout == LAYOUT_TRANSPOSED ? (point){at.m, at.n} : at;
}
