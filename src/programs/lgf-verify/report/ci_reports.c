#include "report/ci_reports.h"

#include "report/explanation.h"

#include "io/text/format.h"

#include <inttypes.h>

/* JSON has no NaN and no infinity. */
static number_text number(double value) {
    return isfinite(value) ? real_text(value) : (number_text){"null"};
}

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static void write_value(FILE *stream, const char *key, double complex value, bool is_complex) {
    if (is_complex) {
        fprintf(stream, "\"%s\": [%s, %s]", key, number(creal(value)).text,
                number(cimag(value)).text);
    } else {
        fprintf(stream, "\"%s\": %s", key, number(creal(value)).text);
    }
}

static void write_point(FILE *stream, point at, int axes) {
    for (int axis = 0; axis < axes; axis++) {
        fprintf(stream, "%s%" PRId64, axis == 0 ? "\"at\": [" : ", ", at.index[axis]);
    }
    fputc(']', stream);
}

static void write_kernel(FILE *stream, const claimed_kernel *claim) {
    const lgf_lattice *lattice = &claim->lattice;
    const lgf_stencil stencil = claim_stencil(claim);
    fprintf(stream, "    \"kernel\": {\"axes\": %d, ", lattice->axes);
    write_value(stream, lattice->is_complex ? "c_squared" : "c",
                lattice->is_complex ? lattice->c_squared[0] + lattice->c_squared[1] * I
                                    : lattice->c,
                lattice->is_complex);
    fprintf(stream,
            ", \"alpha\": %s, \"alpha3\": %s, \"period\": %" PRId64
            ", \"spectral\": %s, \"stencil\": \"%s\", \"order\": %s, \"difference\": %s},\n",
            number(lattice->alpha).text, number(lattice->alpha3).text, lattice->period,
            truth(claim->options.spectral), lgf_stencil_names[stencil.kind],
            number(lgf_is_spectral(stencil) ? NAN : (double)stencil.order).text,
            truth(claim->options.difference));
    fprintf(stream, "    \"scale\": %s, \"offset\": %s,\n", number(claim->scale).text,
            number(claim->offset).text);
}

static void write_worst_entry(FILE *stream, const audit *audit, const input_table *table,
                              size_t i) {
    const entry_judgement entry = audit_entry(audit, i);
    const true_ball ball = true_ball_at(&audit->truth, i);
    fputs("\n      {", stream);
    write_point(stream, entry_point(table, i), table->axes);
    fputs(", ", stream);
    write_value(stream, "value", entry_value(table, i), table->is_complex);
    fputs(", ", stream);
    write_value(stream, "true_value", ball.midpoint, audit->request.claim.lattice.is_complex);
    fprintf(stream, ", \"radius\": %s, \"error\": %s, \"allowed\": %s, \"fails\": %s}",
            number(ball.radius + magnitude(ball.low)).text,
            number(entry.errors[ERROR_ABSOLUTE]).text, number(entry.allowed).text,
            truth(entry.outcome == ENTRY_FAILS));
}

/* Writes an audit as members of an object. `table` gives the indices as the user knows them. */
static void write_audit(FILE *stream, const audit *audit, const input_table *table) {
    static const char *const measures[] = {
        [ERROR_ABSOLUTE] = "absolute", [ERROR_RELATIVE] = "relative"};
    const audit_tally *tally = &audit->tally;
    const tolerance tolerance = audit->criterion.tolerance;
    write_kernel(stream, &audit->request.claim);
    fprintf(stream, "    \"atol\": %s, \"rtol\": %s,\n", number(tolerance.absolute).text,
            number(tolerance.relative).text);
    fprintf(stream,
            "    \"failed\": %zu, \"not_finite\": %zu, \"undecided\": %zu, \"untested\": %zu, "
            "\"measured_against_arb\": %zu,\n",
            audit_failures(audit), tally->not_finite,
            tally->outcomes[ENTRY_NEAR_LIMIT] + audit_untested(audit), audit_untested(audit),
            tally->with_arb);
    for (error_measure measure = 0; measure <= ERROR_RELATIVE; measure++) {
        fprintf(stream, "    \"largest_%s\": {\"error\": %s, ", measures[measure],
                number(audit_entry(audit, tally->largest[measure]).errors[measure]).text);
        write_point(stream, entry_point(table, tally->largest[measure]), table->axes);
        fputs("},\n", stream);
    }
    fputs("    \"worst\": [", stream);
    for (size_t k = 0; k < audit->worst.count; k++) {
        fputs(k > 0 ? "," : "", stream);
        write_worst_entry(stream, audit, table, audit->worst.entries[k]);
    }
    fputs("]\n", stream);
}

static void write_mismatches(FILE *stream, const verification *verification) {
    const explanation words = explanation_of(verification);
    fputc('[', stream);
    for (int i = 0; i < words.count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        format_json_string(stream, words.mismatches[i]);
    }
    fputc(']', stream);
}

/* The audit under the convention that the diagnosis found, or null. Its mismatches have the key
 * "slips", which released readers expect. */
static void write_convention(FILE *stream, const exported *outcome) {
    const verification *verification = outcome->verification;
    const diagnosis *diagnosis = &verification->diagnosis;
    if (!diagnosis->second.table) {
        fputs("null", stream);
        return;
    }
    fputs("{\n    \"slips\": ", stream);
    write_mismatches(stream, verification);
    fprintf(stream, ",\n    \"rounded\": %s,\n    \"command\": ",
            truth(diagnosis->precision.kind != PRECISION_FULL));
    if (outcome->command) {
        format_json_string(stream, outcome->command);
    }
    fputs(outcome->command ? ",\n" : "null,\n", stream);
    write_audit(stream, &diagnosis->second, verification->declared.table);
    fputs("  }", stream);
}

void export_json(FILE *stream, const exported *outcome) {
    const verification *verification = outcome->verification;
    const input_table *table = verification->declared.table;
    fputs("{\n  \"file\": ", stream);
    format_json_string(stream, outcome->name);
    fprintf(stream, ",\n  \"verdict\": \"%s\",\n  \"passed\": %s,\n  \"proved\": %s,\n",
            verdict_name(verification->verdict), truth(verification->verdict == VERDICT_PASS),
            truth(verification->proved));
    fprintf(stream, "  \"entries\": %zu,\n  \"missing\": %.0f,\n  \"repeated\": %zu,\n",
            table->count, verification->coverage.missing, verification->coverage.repeated);
    fputs("  \"declared\": {\n", stream);
    write_audit(stream, &verification->declared, table);
    fputs("  },\n  \"diagnosis\": ", stream);
    write_mismatches(stream, verification);
    fputs(",\n  \"convention\": ", stream);
    write_convention(stream, outcome);
    fputs(",\n  \"message\": ", stream);
    format_json_string(stream, outcome->message);
    fputs(",\n  \"report\": ", stream);
    format_json_string(stream, outcome->report);
    fputs(",\n  \"provenance\": ", stream);
    provenance_write_json(stream, &outcome->provenance);
    fputs("\n}\n", stream);
}

/* A verdict of UNDECIDED is a failure too, of its own type. A skipped test would let CI go green.
 */
void export_junit(FILE *stream, const exported *outcome) {
    const table_verdict verdict = outcome->verification->verdict;
    const bool failed = verdict != VERDICT_PASS;
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite "
            "name=\"lgf-verify\" tests=\"1\" failures=\"%d\" errors=\"0\" skipped=\"0\">\n"
            "    <testcase classname=\"lgf-verify\" name=\"",
            failed);
    format_xml_text(stream, outcome->name);
    fputs(failed ? "\">\n      <failure message=\"" : "\">\n      <system-out>", stream);
    if (failed) {
        format_xml_text(stream, outcome->message);
        fprintf(stream, "\" type=\"%s\">", verdict_name(verdict));
    }
    format_xml_text(stream, outcome->report);
    fprintf(stream, "</%s>\n    </testcase>\n  </testsuite>\n</testsuites>\n",
            failed ? "failure" : "system-out");
}
