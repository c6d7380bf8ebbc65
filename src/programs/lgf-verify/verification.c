#include "verification.h"

#include "io/text/format.h"

#include <stdlib.h>
#include <string.h>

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

/* Up to two digits, so that a command can give it. A value that has two already stays. */
static double rounded_up(double value) {
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.1e",
             value > 0 ? value + 0.049 * pow(10, floor(log10(value))) : 0);
    return strtod(text, NULL);
}

static tolerance widened(const audit *audit, const file_precision *file_precision) {
    const tolerance given = audit->request.tolerance;
    return (tolerance){rounded_up(fmax(given.absolute, file_precision->rounding.absolute)),
                       rounded_up(fmax(given.relative, file_precision->rounding.relative))};
}

/* Whether rounding to the file's digits accounts for most of the failures. */
static bool is_mostly_rounding(const audit *audit, const file_precision *file_precision) {
    const tolerance wide = widened(audit, file_precision);
    size_t rounded = 0;
    for (size_t i = 0; file_precision->kind != PRECISION_FULL && i < audit->table->count; i++) {
        rounded +=
            audit_fails(audit, i) && audit_error(audit, i, ERROR_ABSOLUTE) <=
                                         tolerance_at(wide, magnitude(audit_expected(audit, i)));
    }
    return 2 * rounded > audit->failed;
}

static exit_status look_further(verification *verification) {
    const audit *declared = &verification->declared;
    const input_table *table = declared->table;
    const convention *found = &verification->convention;
    verification->file_precision = precision_of(table);
    exit_status status = interpretation_other_order(table, &verification->other);
    if (status == STATUS_DONE) {
        status = convention_find(declared, &verification->other, &verification->file_precision,
                                 &verification->convention);
    }
    if (status == STATUS_DONE && (found->interpretation.layout != LAYOUT_SAME ||
                                  found->interpretation.origin != ORIGIN_SAME)) {
        status = move_table(&found->interpretation, &verification->moved);
        table = &verification->moved;
    }
    if (status == STATUS_DONE &&
        (found->mismatches > 0 || is_mostly_rounding(declared, &verification->file_precision))) {
        audit_request request = declared->request;
        request.claim = found->claim;
        status = audit_run(table, &request, &verification->second);
    }
    if (status == STATUS_DONE && verification->second.table &&
        is_mostly_rounding(&verification->second, &verification->file_precision)) {
        audit_judge(&verification->second,
                    widened(&verification->second, &verification->file_precision));
        verification->second.request.default_tolerance = false;
    } else {
        verification->file_precision.kind = PRECISION_FULL;
    }
    if (status == STATUS_BAD_INPUT) {
        /* The convention takes an index or a value past its limit, so it was none. */
        verification->second.table = NULL;
        verification->convention.mismatches = 0;
        return STATUS_DONE;
    }
    return status;
}

exit_status verification_run(const input_table *table, const placement *flags,
                             const audit_request *request, verification *verification) {
    *verification = (struct verification){.convention.claim = request->claim};
    exit_status status = coverage_find(table, flags, &verification->coverage);
    if (status == STATUS_DONE) {
        status = audit_run(table, request, &verification->declared);
    }
    return status == STATUS_DONE && verification->declared.failed > 0 ? look_further(verification)
                                                                      : status;
}

void verification_free(verification *verification) {
    audit_free(&verification->declared);
    audit_free(&verification->second);
    verification->other.values = verification->moved.values = NULL;
    input_table_free(&verification->other);
    input_table_free(&verification->moved);
}
