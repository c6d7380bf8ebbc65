#include "report/ci_reports.h"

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
    fprintf(stream, "    \"kernel\": {\"axes\": %d, ", lattice->axes);
    write_value(stream, lattice->is_complex ? "c_squared" : "c",
                lattice->is_complex ? lattice->c_squared[0] + lattice->c_squared[1] * I
                                    : lattice->c,
                lattice->is_complex);
    fprintf(stream,
            ", \"alpha\": %s, \"alpha3\": %s, \"period\": %" PRId64
            ", \"spectral\": %s, \"order\": %d, \"difference\": %s},\n",
            number(lattice->alpha).text, number(lattice->alpha3).text, lattice->period,
            truth(claim->options.spectral), claim->options.order, truth(claim->options.difference));
    fprintf(stream, "    \"scale\": %s, \"offset\": %s,\n", number(claim->scale).text,
            number(claim->offset).text);
}

/* The members of an object. `table` gives the indices, as the user knows them. */
static void write_audit(FILE *stream, const audit *audit, const input_table *table) {
    static const char *const measures[] = {
        [ERROR_ABSOLUTE] = "absolute", [ERROR_RELATIVE] = "relative"};
    const audit_request *request = &audit->request;
    write_kernel(stream, &request->claim);
    fprintf(stream, "    \"atol\": %s, \"rtol\": %s,\n", number(request->tolerance.absolute).text,
            number(request->tolerance.relative).text);
    fprintf(stream,
            "    \"failed\": %zu, \"not_finite\": %zu, \"undecided\": %zu, "
            "\"measured_against_arb\": %zu,\n",
            audit->failed, audit->not_finite, audit->undecided, audit->certified);
    for (error_measure measure = 0; measure <= ERROR_RELATIVE; measure++) {
        fprintf(stream, "    \"largest_%s\": {\"error\": %s, ", measures[measure],
                number(audit_error(audit, audit->largest[measure], measure)).text);
        write_point(stream, entry_point(table, audit->largest[measure]), table->axes);
        fputs("},\n", stream);
    }
    fputs("    \"worst\": [", stream);
    for (size_t k = 0; k < audit->worst_count; k++) {
        const size_t i = audit->worst[k];
        fputs(k > 0 ? ",\n      {" : "\n      {", stream);
        write_point(stream, entry_point(table, i), table->axes);
        fputs(", ", stream);
        write_value(stream, "value", entry_value(table, i), table->is_complex);
        fputs(", ", stream);
        write_value(stream, "true_value", audit_expected(audit, i),
                    request->claim.lattice.is_complex);
        fprintf(stream, ", \"error\": %s, \"allowed\": %s, \"fails\": %s}",
                number(audit_error(audit, i, ERROR_ABSOLUTE)).text,
                number(audit_allowed(audit, i)).text, truth(audit_fails(audit, i)));
    }
    fputs("]\n", stream);
}

static void write_convention(FILE *stream, const exported *outcome) {
    const verification *verification = outcome->verification;
    const explanation words = explanation_of(verification);
    fputs("{\n    \"slips\": [", stream);
    for (int i = 0; i < words.count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        format_json_string(stream, words.mismatches[i]);
    }
    fprintf(stream, "],\n    \"rounded\": %s,\n    \"command\": ",
            truth(verification->file_precision.kind != PRECISION_FULL));
    if (outcome->command) {
        format_json_string(stream, outcome->command);
    }
    fputs(outcome->command ? ",\n" : "null,\n", stream);
    write_audit(stream, &verification->second, verification->declared.table);
    fputs("  }", stream);
}

void export_json(FILE *stream, const exported *outcome) {
    const verification *verification = outcome->verification;
    const input_table *table = verification->declared.table;
    fputs("{\n  \"file\": ", stream);
    format_json_string(stream, outcome->name);
    fprintf(stream,
            ",\n  \"verdict\": \"%s\",\n  \"proved\": %s,\n  \"entries\": %zu,\n  \"missing\": "
            "%.0f,\n  \"repeated\": %zu,\n  \"declared\": {\n",
            verification_passed(verification)   ? "PASS"
            : verification_failed(verification) ? "FAIL"
                                                : "UNDECIDED",
            truth(verification_is_proved(verification)), table->count,
            verification->coverage.missing, verification->coverage.repeated);
    write_audit(stream, &verification->declared, table);
    fputs("  },\n  \"convention\": ", stream);
    if (verification->second.table) {
        write_convention(stream, outcome);
    }
    fputs(verification->second.table ? "\n}\n" : "null\n}\n", stream);
}

void export_junit(FILE *stream, const exported *outcome) {
    const bool failed = !verification_passed(outcome->verification);
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite "
            "name=\"lgf-verify\" tests=\"1\" failures=\"%d\" errors=\"0\" skipped=\"0\">\n"
            "    <testcase classname=\"lgf-verify\" name=\"",
            failed);
    format_xml_text(stream, outcome->name);
    fputs(failed ? "\">\n      <failure message=\"" : "\">\n      <system-out>", stream);
    if (failed) {
        format_xml_text(stream, outcome->message);
        fputs("\">", stream);
    }
    format_xml_text(stream, outcome->report);
    fprintf(stream, "</%s>\n    </testcase>\n  </testsuite>\n</testsuites>\n",
            failed ? "failure" : "system-out");
}
