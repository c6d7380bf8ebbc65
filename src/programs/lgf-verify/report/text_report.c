#include "report/text_report.h"

#include "report/entry_listing.h"
#include "report/explanation.h"
#include "report/hints.h"

#include "io/text/format.h"

#include <inttypes.h>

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
    fprintf(stream, ", %s\n", stencil_in_words(claim_stencil(claim)).text);
}

static void print_request(FILE *stream, const audit *audit) {
    const tolerance tolerance = audit->criterion.tolerance;
    print_kernel(stream, &audit->request.claim);
    fprintf(stream, "Tolerance  %.3g + %.3g |true value|%s\n", tolerance.absolute,
            tolerance.relative, audit->request.default_tolerance ? " (the default)" : "");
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

/* Says what would let Arb make a pass that the audit skipped, or why nothing would. */
static void print_skipped_pass(FILE *stream, const proof_result *pass, const char *aim) {
    if (isinf(pass->seconds)) {
        fprintf(stream, "No --arb-seconds would let Arb %s: %s.\n", aim, pass->obstacle);
    } else if (!pass->done) {
        fprintf(stream, "--arb-seconds %.0f would let Arb %s.\n", fmax(1, ceil(pass->seconds)),
                aim);
    }
}

/* Says which true values come from Arb. */
static void print_reference(FILE *stream, const audit *audit) {
    size_t confirmed = 0;
    for (size_t k = 0; k < audit->worst.count; k++) {
        confirmed +=
            isfinite(true_ball_at(&audit->truth, audit->worst.entries[k]).proved_radius) != 0;
    }
    fprintf(stream, "\nConfirmed with Arb: %zu of the %zu worst entries", confirmed,
            audit->worst.count);
    if (audit->tally.with_arb == audit->table->count) {
        fputs(", and every entry was measured against it.\n", stream);
        return;
    }
    fprintf(stream, ". That is a sample: the other %zu were measured against the heat kernel.\n",
            audit->table->count - audit->tally.with_arb);
    if (isfinite(audit->whole_pass.seconds) || audit->open_pass.done) {
        print_skipped_pass(stream, &audit->whole_pass, "take them all");
    }
}

static void print_notes(FILE *stream, const audit *audit, const coverage *coverage) {
    const audit_tally *tally = &audit->tally;
    const bool has_offset = audit->request.claim.offset != 0;
    const double floor = audit->criterion.floor;
    const struct {
        size_t count;
        const char *what;
        const char *remark;
    } notes[] = {
        {tally->not_finite, "NaN or infinite entries", ""},
        {coverage->repeated, "Repeated points", " Every copy was checked."},
        {has_offset ? 0 : tally->zero_would_pass, "Entries so small that 0 would pass",
         " --rtol alone tests them too."},
        {has_offset ? tally->zero_would_pass : 0,
         "Entries so near the offset that it alone would pass", ""},
        {tally->outcomes[ENTRY_NEAR_LIMIT],
         "Entries too near the tolerance for the reference to decide", " They count as passed."},
        {tally->outcomes[ENTRY_UNTESTED],
         "Entries whose true value is less certain than their tolerance", " They were not tested."},
        {audit->truth.contradictions, "Entries where Arb contradicts lgf itself",
         " That is a fault in lgf."},
    };
    for (size_t i = 0; i < sizeof notes / sizeof notes[0]; i++) {
        if (notes[i].count > 0) {
            fprintf(stream, "%s: %zu.%s\n", notes[i].what, notes[i].count, notes[i].remark);
        }
    }
    if (tally->size_bound < floor) {
        fprintf(stream, "Every true value here is under %.2g, and counts as 0.\n", floor);
    } else if (tally->under_floor > 0) {
        fprintf(stream, "Entries so near underflow that any error under %.2g passes: %zu.\n", floor,
                tally->under_floor);
    }
}

/* Says what would decide the entries that are untested, or are not proved to pass. */
static void print_remedy(FILE *stream, const audit *audit) {
    if (audit->tally.outcomes[ENTRY_NEAR_LIMIT] + audit_untested(audit) > 0) {
        print_skipped_pass(stream, &audit->open_pass, "decide them");
    }
    if (audit_untested(audit) > 0) {
        fprintf(stream, "--atol %.2g would be wide enough to test them.\n",
                tolerance_round_up(2 * audit->tally.untested_radius));
    } else if (audit->tally.outcomes[ENTRY_NEAR_LIMIT] > 0 && audit->open_pass.done) {
        fputs("Their errors equal the tolerance, so a slightly different one would decide them.\n",
              stream);
    }
}

static void print_mismatches(FILE *stream, const explanation *words) {
    for (int i = 0; i < words->count; i++) {
        fprintf(stream, "  - %s\n", words->mismatches[i]);
    }
}

/* The diagnosis of a table that was audited again under its own convention or precision. */
static void print_convention(FILE *stream, const verification *verification, const char *command) {
    const diagnosis *diagnosis = &verification->diagnosis;
    const audit *second = &diagnosis->second;
    const explanation words = explanation_of(verification);
    const bool rounded = diagnosis->precision.kind != PRECISION_FULL;
    const bool right = audit_failures(second) + audit_untested(second) == 0;
    if (right || rounded) {
        fputs(right ? "\nThe table is right" : "\nMost entries are right", stream);
    }
    if (rounded) {
        fputs(" to ", stream);
        precision_print(stream, &diagnosis->precision);
        fputs(words.count > 0 ? "," : ", though not within the tolerance.\n", stream);
    }
    if (words.count > 0) {
        fputs(right || rounded ? " except for\n"
              : audit_failures(second) > 0
                  ? "\nBesides its errors, the table follows another convention:\n"
                  : "\nThe table follows another convention:\n",
              stream);
    }
    print_mismatches(stream, &words);
    if (command) {
        fprintf(stream, "This command declares that:\n  %s\n", command);
    }
    if (audit_failures(second) > 0) {
        fprintf(stream, "\nWith that allowed for, %zu of %zu entries still fail:\n",
                audit_failures(second), second->table->count);
        print_request(stream, second);
    } else if (!right) {
        fprintf(stream, "With that allowed for, no entry fails, but %zu are untested.\n",
                audit_untested(second));
    } else if (second->request.claim.offset != verification->declared.request.claim.offset &&
               second->criterion.tolerance.relative > 0) {
        const tolerance tolerance = second->criterion.tolerance;
        fprintf(stream,
                "The offset counts in the tolerance, which then allows errors of up to %.2g.\n",
                tolerance_round_up(tolerance_at(tolerance, second->tally.size_bound)));
    }
}

/* The diagnosis of a failed table for which there is no second audit. */
static void print_no_convention(FILE *stream, const verification *verification) {
    const explanation words = explanation_of(verification);
    fputs(words.count > 0 ? "\nThe table holds no lattice Green's function. It follows\n"
                          : "\nNo convention explains the table.\n",
          stream);
    print_mismatches(stream, &words);
}

static void print_failure(FILE *stream, const verification *verification) {
    const audit *declared = &verification->declared;
    const audit *second = &verification->diagnosis.second;
    fprintf(stream, "%zu of %zu entries outside the tolerance", audit_failures(declared),
            declared->table->count);
    if (second->table) {
        fprintf(stream, " (%zu with the above allowed for)", audit_failures(second));
    }
    if (verification->coverage.missing > 0) {
        fprintf(stream, ", and %.0f missing", verification->coverage.missing);
    }
}

static void print_verdict(FILE *stream, const verification *verification) {
    const audit *declared = &verification->declared;
    const size_t count = declared->table->count;
    fprintf(stream, "\n%s%s: ", verification->proved ? "The verdict is proved.\n" : "",
            verdict_name(verification->verdict));
    if (verification->verdict == VERDICT_FAIL) {
        print_failure(stream, verification);
    } else if (verification->verdict == VERDICT_PASS) {
        fprintf(stream, "no entry of %zu is outside the tolerance", count);
    } else if (audit_untested(declared) > 0) {
        fprintf(stream, "at %zu of %zu entries the true value is less certain than the tolerance",
                audit_untested(declared), count);
    } else {
        fprintf(stream,
                "no entry fails, but %zu of %zu lack the proof that --require-proof asks for",
                count - declared->tally.proved_passes, count);
    }
    fputc('\n', stream);
}

void report_print(FILE *stream, const verification *verification, const char *command) {
    const audit *declared = &verification->declared;
    const audit *second = &verification->diagnosis.second;
    const audit *shown = verification_shown(verification);
    print_table(stream, declared->table);
    print_request(stream, declared);
    if (shown == second) {
        print_convention(stream, verification, command);
    }
    listing_print(stream, shown, declared->table);
    print_reference(stream, shown);
    print_notes(stream, shown, &verification->coverage);
    print_remedy(stream, shown);
    if (shown != second && second->table) {
        print_convention(stream, verification, command);
    } else if (!second->table && audit_failures(declared) > 0) {
        print_no_convention(stream, verification);
    }
    hints_print(stream, verification);
    print_verdict(stream, verification);
}

static exit_status failure_status(const verification *verification) {
    const input_table *table = verification->declared.table;
    const audit *second = &verification->diagnosis.second;
    const bool other_convention =
        second->table && verification->diagnosis.convention.mismatches > 0;
    if (verification->coverage.missing > 0) {
        return LGF_FAIL(
            STATUS_MISSED, "points are missing from the table, first %s",
            lgf_name_place(table->axes, verification->coverage.first_missing.index).text);
    }
    if (second->table && audit_failures(second) + audit_untested(second) == 0) {
        return LGF_FAIL(STATUS_MISSED, "the table is outside the tolerance only by its %s",
                        other_convention ? "convention" : "rounding");
    }
    const audit *shown = verification_shown(verification);
    return LGF_FAIL(STATUS_MISSED, "the table is outside the tolerance%s, worst at %s",
                    other_convention && shown == second ? " under its own convention too" : "",
                    entry_name(table, shown->worst.entries[0]).text);
}

exit_status verdict_status(const verification *verification) {
    const audit *declared = &verification->declared;
    if (verification->verdict != VERDICT_UNDECIDED) {
        return verification->verdict == VERDICT_PASS ? STATUS_DONE : failure_status(verification);
    }
    if (audit_untested(declared) == 0) {
        return LGF_FAIL(STATUS_MISSED, "UNDECIDED: no entry fails, but that is not proved");
    }
    return LGF_FAIL(STATUS_MISSED,
                    "UNDECIDED: the true value is less certain than the tolerance, first at %s",
                    entry_name(declared->table, declared->tally.first_untested).text);
}
