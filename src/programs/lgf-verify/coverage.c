#include "coverage.h"

#include "lib/base/memory.h"

#include <stdlib.h>

static int by_n_then_m(const void *left, const void *right) {
    const point *a = left;
    const point *b = right;
    return a->n != b->n ? (a->n > b->n) - (a->n < b->n) : (a->m > b->m) - (a->m < b->m);
}

static bool within(int64_t index, lgf_range range) {
    return index >= range.first && index <= range.last;
}

exit_status coverage_find(const subject *table, const subject_source *source, coverage *coverage) {
    *coverage = (struct coverage){0};
    if (!table->n) {
        return STATUS_DONE;
    }
    point *sorted = lgf_allocate(table->count, sizeof *sorted);
    if (!sorted) {
        return STATUS_FAILURE;
    }
    for (size_t i = 0; i < table->count; i++) {
        sorted[i] = table_point(table, i);
    }
    qsort(sorted, table->count, sizeof *sorted, by_n_then_m);

    const lgf_range n = source->has_range[0] ? source->range[0] : table->range[0];
    const lgf_range m = source->has_range[1] ? source->range[1] : table->range[1];
    int64_t present = 0;
    point awaited = {n.first, m.first}; /* it stops at the first gap */
    for (size_t i = 0; i < table->count; i++) {
        if (i > 0 && by_n_then_m(&sorted[i - 1], &sorted[i]) == 0) {
            coverage->repeated++;
            continue;
        }
        present += within(sorted[i].n, n) && within(sorted[i].m, m);
        if (by_n_then_m(&sorted[i], &awaited) == 0) {
            awaited = awaited.m < m.last ? (point){awaited.n, awaited.m + 1}
                                         : (point){awaited.n + 1, m.first};
        }
    }
    free(sorted);
    if (source->has_range[0] || source->has_range[1]) {
        coverage->missing = lgf_length(n) * lgf_length(m) - present;
        coverage->first_missing = awaited;
    }
    return STATUS_DONE;
}
