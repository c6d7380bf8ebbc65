#include "convention/diagnosis.h"

#include <string.h>

/* Lists the table's values at the points that the interpretation gives them. */
static exit_status move_table(const interpretation *interpretation, input_table *moved) {
    *moved = *interpretation->stored;
    memset(moved->indices, 0, sizeof moved->indices);
    const exit_status status = input_table_allocate_indices(moved);
    for (size_t i = 0; status == STATUS_DONE && i < moved->count; i++) {
        entry_set_point(moved, i, interpretation_point(interpretation, i));
    }
    if (status == STATUS_DONE) {
        input_table_fit_ranges(moved);
    }
    return status;
}

/* The audit's tolerance, widened to allow for rounding to the file's digits. */
static tolerance widened(const audit *audit, const file_precision *precision) {
    const tolerance given = audit->criterion.tolerance;
    return (tolerance){tolerance_round_up(fmax(given.absolute, precision->rounding.absolute)),
                       tolerance_round_up(fmax(given.relative, precision->rounding.relative))};
}

/* Whether rounding to the file's digits accounts for most of the failures. */
static bool is_mostly_rounding(const audit *audit, const file_precision *precision) {
    const tolerance wide = widened(audit, precision);
    size_t rounded = 0;
    for (size_t i = 0; precision->kind != PRECISION_FULL && i < audit->table->count; i++) {
        const entry_judgement entry = audit_entry(audit, i);
        rounded += entry.outcome == ENTRY_FAILS &&
                   entry.errors[ERROR_ABSOLUTE] <= tolerance_at(wide, entry.size);
    }
    return 2 * rounded > audit_failures(audit);
}

static exit_status audit_again(const audit *declared, diagnosis *diagnosis) {
    const interpretation *interpretation = &diagnosis->convention.interpretation;
    const input_table *table = declared->table;
    exit_status status = STATUS_DONE;
    if (interpretation->layout != LAYOUT_SAME || interpretation->origin != ORIGIN_SAME) {
        status = move_table(interpretation, &diagnosis->moved);
        table = &diagnosis->moved;
    }
    audit_request request = declared->request;
    request.claim = diagnosis->convention.claim;
    return status == STATUS_DONE ? audit_run(table, &request, &diagnosis->second) : status;
}

exit_status diagnosis_run(const audit *declared, diagnosis *diagnosis) {
    *diagnosis = (struct diagnosis){0};
    const convention *found = &diagnosis->convention;
    const file_precision precision = precision_of(declared->table);
    exit_status status = interpretation_other_order(declared->table, &diagnosis->other_order);
    if (status == STATUS_DONE) {
        status =
            convention_find(declared, &diagnosis->other_order, &precision, &diagnosis->convention);
    }
    if (status != STATUS_DONE || found->interpretation.kernel == KERNEL_CONTINUUM ||
        (found->mismatches == 0 && !is_mostly_rounding(declared, &precision))) {
        return status;
    }
    status = audit_again(declared, diagnosis);
    if (status == STATUS_BAD_INPUT) {
        /* The convention takes an index or a value past its limit, so it explains nothing. */
        diagnosis->second.table = NULL;
        diagnosis->convention.mismatches = 0;
        return STATUS_DONE;
    }
    if (status == STATUS_DONE && is_mostly_rounding(&diagnosis->second, &precision)) {
        diagnosis->precision = precision;
        audit_change_tolerance(&diagnosis->second, widened(&diagnosis->second, &precision));
    }
    return status;
}

void diagnosis_free(diagnosis *diagnosis) {
    audit_free(&diagnosis->second);
    diagnosis->other_order.values = diagnosis->moved.values = NULL;
    input_table_free(&diagnosis->other_order);
    input_table_free(&diagnosis->moved);
}
