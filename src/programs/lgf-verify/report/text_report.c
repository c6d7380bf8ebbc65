#include "report/text_report.h"

#include "report/hints.h"

#include "io/text/format.h"

#include <inttypes.h>

enum { WORST_SHOWN = 5 };

static void print_kernel(FILE *stream, const claimed_kernel *claim) {
    const lgf_lattice *lattice = &claim->lattice;
    const bool plane = lattice->axes == 2;
    const bool mapped = claim->scale != 1 || claim->offset != 0;
    const bool enclosed = mapped && claim->options.difference;
    fprintf(stream, "Against    %s%s%s%s", mapped ? real_text(claim->scale).text : "",
            mapped ? " * " : "", enclosed ? "(" : "", plane ? "B(n,m)" : "G(n,m,l)");
    fprintf(stream, "%s%s",
            !claim->options.difference ? ""
            : plane                    ? " - B(0,0)"
                                       : " - G(0,0,0)",
            enclosed ? ")" : "");
    if (claim->offset != 0) {
        fprintf(stream, " %c %s", claim->offset < 0 ? '-' : '+',
                real_text(fabs(claim->offset)).text);
    }
    if (lattice->is_complex) {
        fprintf(stream, " at c^2 = %s%s%si", real_text(lattice->c_squared[0]).text,
                signbit(lattice->c_squared[1]) ? "" : "+", real_text(lattice->c_squared[1]).text);
    } else {
        fprintf(stream, " at c = %s", real_text(lattice->c).text);
    }
    fprintf(stream, ", alpha = %s", real_text(lattice->alpha).text);
    if (!plane) {
        fprintf(stream, ", alpha3 = %s", real_text(lattice->alpha3).text);
    }
    if (lattice->period > 0) {
        fprintf(stream, ", %speriod %" PRId64, claim->options.spectral ? "spectral " : "",
                lattice->period);
    }
    fprintf(stream, ", order %d\n", claim->options.order);
}

static void print_request(FILE *stream, const audit_request *request) {
    print_kernel(stream, &request->claim);
    fprintf(stream, "Tolerance  %.3g + %.3g |true value|%s\n", request->tolerance.absolute,
            request->tolerance.relative, request->default_tolerance ? " (the default)" : "");
}

static void print_table(FILE *stream, const input_table *table) {
    fprintf(stream, "Table      %zu %s", table->count,
            table->listed                 ? "listed points"
            : table->wedge == WEDGE_LOWER ? "entries in a lower wedge"
            : table->wedge                ? "entries in an upper wedge"
                                          : "entries in an array");
    for (int axis = 0; axis < table->axes; axis++) {
        fprintf(stream, ", %c = %" PRId64 ":%" PRId64, "nml"[axis], table -> range[axis].first,
                table->range[axis].last);
    }
    fputc('\n', stream);
}

static void print_value(FILE *stream, double complex value, bool is_complex) {
    fprintf(stream, " %24.16e", creal(value));
    if (is_complex) {
        fprintf(stream, "%+.16ei", cimag(value));
    }
}

/* `table` gives the indices, as the user knows them. */
static void print_errors(FILE *stream, const audit *audit, const input_table *table) {
    static const char *const measures[] = {
        [ERROR_ABSOLUTE] = "absolute", [ERROR_RELATIVE] = "relative"};
    for (error_measure measure = 0; measure <= ERROR_RELATIVE && audit->not_finite < table->count;
         measure++) {
        fprintf(stream, "%sLargest %s error  %.3e at %s\n", measure == 0 ? "\n" : "",
                measures[measure], audit_error(audit, audit->largest[measure], measure),
                entry_name(table, audit->largest[measure]).text);
    }
    const bool is_complex = table->is_complex || audit->request.claim.lattice.is_complex;
    const int width = is_complex ? 48 : 24;
    fprintf(stream, "\n%11s %11s%s %*s %*s %9s %9s\n", "n", "m",
            table->axes == 3 ? "           l" : "", width, "table", width, "true value", "error",
            "allowed");
    for (size_t k = 0; k < audit->worst_count && k < WORST_SHOWN; k++) {
        const size_t i = audit->worst[k];
        for (int axis = 0; axis < table->axes; axis++) {
            fprintf(stream, "%*" PRId64, axis == 0 ? 11 : 12, entry_point(table, i).index[axis]);
        }
        print_value(stream, entry_value(table, i), is_complex);
        print_value(stream, audit_expected(audit, i), is_complex);
        fprintf(stream, " %9.2e %9.2e%s\n", audit_error(audit, i, ERROR_ABSOLUTE),
                audit_allowed(audit, i), audit_fails(audit, i) ? "  fails" : "");
    }
}

static void print_reference(FILE *stream, const audit *audit) {
    size_t confirmed = 0;
    for (size_t k = 0; k < audit->worst_count; k++) {
        confirmed += audit->certain[audit->worst[k]];
    }
    fprintf(stream, "\nConfirmed with Arb: %zu of the %zu worst entries", confirmed,
            audit->worst_count);
    if (audit->certified == audit->table->count) {
        fputs(", and every entry was measured against it.\n", stream);
        return;
    }
    fprintf(stream, ". That is a sample: the other %zu were measured against the heat kernel.\n",
            audit->table->count - audit->certified);
    if (audit->whole_seconds > audit->request.arb_seconds && isfinite(audit->whole_seconds)) {
        fprintf(stream, "--arb-seconds %.0f would let Arb take them all.\n",
                ceil(audit->whole_seconds));
    }
}

static void print_notes(FILE *stream, const audit *audit, const coverage *coverage) {
    const struct {
        size_t count;
        const char *what;
        const char *remark;
    } notes[] = {
        {audit->not_finite, "NaN or infinite entries", ""},
        {coverage->repeated, "Repeated points", " Every copy was checked."},
        {audit->untested, "Entries so small that 0 would pass", " --rtol alone tests them too."},
        {audit->undecided - audit->unknown,
         "Entries too near the tolerance for the reference to decide",
         " They count as passed; --confirm sends more to Arb."},
        {audit->contradicted, "Entries where Arb contradicts lgf itself",
         " That is a fault in lgf."},
    };
    for (size_t i = 0; i < sizeof notes / sizeof notes[0]; i++) {
        if (notes[i].count > 0) {
            fprintf(stream, "%s: %zu.%s\n", notes[i].what, notes[i].count, notes[i].remark);
        }
    }
    if (audit->largest_expected < LGF_VALUE_MIN) {
        fprintf(stream, "Every true value here is under %g, and counts as 0.\n", LGF_VALUE_MIN);
    }
}

static void print_convention(FILE *stream, const verification *verification, const char *command) {
    const explanation words = explanation_of(verification);
    const bool rounded = verification->file_precision.kind != PRECISION_FULL;
    const bool right = verification->second.failed == 0;
    if (right || rounded) {
        fputs(right ? "\nThe table is right" : "\nMost entries are right", stream);
    }
    if (rounded) {
        fputs(" to ", stream);
        precision_print(stream, &verification->file_precision);
        fputs(words.count > 0 ? "," : ", though not within the tolerance.\n", stream);
    }
    if (words.count > 0) {
        fputs(right || rounded ? " except for\n"
                               : "\nBesides its errors, the table follows another convention:\n",
              stream);
    }
    for (int i = 0; i < words.count; i++) {
        fprintf(stream, "  - %s\n", words.mismatches[i]);
    }
    if (command) {
        fprintf(stream, "This command declares that:\n  %s\n", command);
    }
    if (!right) {
        fprintf(stream, "\nWith that allowed for, %zu of %zu entries still fail:\n",
                verification->second.failed, verification->second.table->count);
        print_request(stream, &verification->second.request);
    }
}

static void print_last_line(FILE *stream, const verification *verification) {
    const audit *audit = &verification->declared;
    fputs(verification_is_proved(verification) ? "\nThe verdict is proved.\n" : "\n", stream);
    if (verification_passed(verification)) {
        fprintf(stream, "PASS: no entry of %zu is outside the tolerance\n", audit->table->count);
        return;
    }
    if (!verification_failed(verification)) {
        fprintf(
            stream,
            "A larger --arb-seconds or --confirm, or an --atol, would decide it.\n"
            "UNDECIDED: at %zu of %zu entries the true value is less certain than the tolerance\n",
            audit->unknown, audit->table->count);
        return;
    }
    fprintf(stream, "FAIL: %zu of %zu entries outside the tolerance", audit->failed,
            audit->table->count);
    if (verification->second.table) {
        fprintf(stream, " (%zu with the above allowed for)", verification->second.failed);
    }
    if (verification->coverage.missing > 0) {
        fprintf(stream, ", and %.0f missing", verification->coverage.missing);
    }
    fputc('\n', stream);
}

void report_print(FILE *stream, const verification *verification, const char *command) {
    const audit *shown = verification_shown(verification);
    print_table(stream, verification->declared.table);
    print_request(stream, &verification->declared.request);
    if (shown == &verification->second) {
        print_convention(stream, verification, command);
    }
    print_errors(stream, shown, verification->declared.table);
    print_reference(stream, shown);
    print_notes(stream, shown, &verification->coverage);
    hints_print(stream, verification);
    if (shown != &verification->second && verification->second.table) {
        print_convention(stream, verification, command);
    }
    print_last_line(stream, verification);
}

exit_status verdict_status(const verification *verification) {
    const input_table *table = verification->declared.table;
    if (verification_passed(verification)) {
        return STATUS_DONE;
    }
    if (!verification_failed(verification)) {
        return LGF_FAIL(STATUS_MISSED, "the verdict is undecided, first at %s",
                        entry_name(table, verification->declared.worst[0]).text);
    }
    if (verification->coverage.missing > 0) {
        return LGF_FAIL(
            STATUS_MISSED, "points are missing from the table, first %s",
            lgf_name_place(table->axes, verification->coverage.first_missing.index).text);
    }
    if (verification->second.table && verification->second.failed == 0) {
        return LGF_FAIL(STATUS_MISSED, "the table is outside the tolerance only by its %s",
                        verification->convention.mismatches > 0 ? "convention" : "rounding");
    }
    return LGF_FAIL(STATUS_MISSED, "the table is outside the tolerance%s, worst at %s",
                    verification->convention.mismatches > 0 ? " under its own convention too" : "",
                    entry_name(table, verification_shown(verification)->worst[0]).text);
}
