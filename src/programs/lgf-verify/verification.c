#include "verification.h"

#include "io/text/format.h"

#include <stdlib.h>
#include <string.h>

static exit_status move_table(const reading *reading, subject *moved) {
    *moved = *reading->stored;
    memset(moved->indices, 0, sizeof moved->indices);
    const exit_status status = subject_allocate_indices(moved);
    for (size_t i = 0; status == STATUS_DONE && i < moved->count; i++) {
        subject_set_point(moved, i, reading_point(reading, i));
    }
    if (status == STATUS_DONE) {
        subject_enclose(moved);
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

static tolerance widened(const audit *audit, const resolution *resolution) {
    const tolerance given = audit->request.tolerance;
    return (tolerance){rounded_up(fmax(given.absolute, resolution->rounding.absolute)),
                       rounded_up(fmax(given.relative, resolution->rounding.relative))};
}

/* Whether rounding to the file's digits accounts for most of the failures. */
static bool is_mostly_rounding(const audit *audit, const resolution *resolution) {
    const tolerance wide = widened(audit, resolution);
    size_t rounded = 0;
    for (size_t i = 0; resolution->kind != RESOLUTION_FULL && i < audit->table->count; i++) {
        rounded +=
            audit_fails(audit, i) && audit_error(audit, i, ERROR_ABSOLUTE) <=
                                         tolerance_at(wide, magnitude(audit_expected(audit, i)));
    }
    return 2 * rounded > audit->failed;
}

static exit_status look_further(inquiry *inquiry) {
    const audit *declared = &inquiry->declared;
    const subject *table = declared->table;
    const convention *found = &inquiry->convention;
    inquiry->resolution = resolution_of(table);
    exit_status status = reading_other_order(table, &inquiry->other);
    if (status == STATUS_DONE) {
        status = diagnose(declared, &inquiry->other, &inquiry->resolution, &inquiry->convention);
    }
    if (status == STATUS_DONE &&
        (found->reading.layout != LAYOUT_SAME || found->reading.origin != ORIGIN_SAME)) {
        status = move_table(&found->reading, &inquiry->moved);
        table = &inquiry->moved;
    }
    if (status == STATUS_DONE &&
        (found->slips > 0 || is_mostly_rounding(declared, &inquiry->resolution))) {
        audit_request request = declared->request;
        request.said = found->said;
        status = audit_run(table, &request, &inquiry->second);
    }
    if (status == STATUS_DONE && inquiry->second.table &&
        is_mostly_rounding(&inquiry->second, &inquiry->resolution)) {
        audit_judge(&inquiry->second, widened(&inquiry->second, &inquiry->resolution));
        inquiry->second.request.default_tolerance = false;
    } else {
        inquiry->resolution.kind = RESOLUTION_FULL;
    }
    if (status == STATUS_BAD_INPUT) {
        /* The convention takes an index or a value past its limit, so it was none. */
        inquiry->second.table = NULL;
        inquiry->convention.slips = 0;
        return STATUS_DONE;
    }
    return status;
}

exit_status inquiry_run(const subject *table, const placement *flags, const audit_request *request,
                        inquiry *inquiry) {
    *inquiry = (struct inquiry){.convention.said = request->said};
    exit_status status = coverage_find(table, flags, &inquiry->coverage);
    if (status == STATUS_DONE) {
        status = audit_run(table, request, &inquiry->declared);
    }
    return status == STATUS_DONE && inquiry->declared.failed > 0 ? look_further(inquiry) : status;
}

void inquiry_free(inquiry *inquiry) {
    audit_free(&inquiry->declared);
    audit_free(&inquiry->second);
    inquiry->other.values = inquiry->moved.values = NULL;
    subject_free(&inquiry->other);
    subject_free(&inquiry->moved);
}
