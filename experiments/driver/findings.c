#include "experiments/driver/findings.h"

#include "experiments/support/require.h"
#include "io/text/format.h"

#include <stdlib.h>

enum { LINES_MAX = 50 };

finding *findings_add(findings *findings, const char *name, const char *ending) {
    findings->items = reallocate(findings->items, findings->count + 1, sizeof *findings->items);
    finding *added = &findings->items[findings->count++];
    *added = (finding){.name = text_of("%s%s", name, ending)};
    return added;
}

void findings_free(findings *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        free(findings->items[i].name);
        free(findings->items[i].lines);
    }
    free(findings->items);
}

size_t findings_failed(const findings *findings) {
    size_t failed = 0;
    for (size_t i = 0; i < findings->count; i++) {
        failed += findings->items[i].count > 0;
    }
    return failed;
}

void finding_note(finding *finding, char *line) {
    if (finding->count++ < LINES_MAX) {
        char *lines = text_of("%s%s\n", finding->lines ? finding->lines : "", line);
        free(finding->lines);
        finding->lines = lines;
    }
    free(line);
}

void finding_print(const finding *finding, FILE *stream) {
    if (finding->skipped) {
        fprintf(stream, "left out  %s: %s\n", finding->name, finding->skipped);
    } else if (finding->count == 0 && finding->unmatched > 0) {
        fprintf(stream, "ok        %s, but for %zu newer rows that one side lacks\n", finding->name,
                finding->unmatched);
    } else if (finding->count == 0) {
        fprintf(stream, "ok        %s\n", finding->name);
    } else {
        fprintf(stream, "MOVED     %s\n%s", finding->name, finding->lines);
    }
    if (finding->count > LINES_MAX) {
        fprintf(stream, "and %zu more in %s\n", finding->count - LINES_MAX, finding->name);
    }
    fflush(stream);
}

static void write_case(const finding *finding, FILE *stream) {
    fprintf(stream, "    <testcase classname=\"drift\" name=\"%s\" time=\"%.3f\">", finding->name,
            finding->seconds);
    if (finding->skipped) {
        fputs("<skipped message=\"", stream);
        format_xml_text(stream, finding->skipped);
        fputs("\"/>", stream);
    } else if (finding->count > 0) {
        fprintf(stream, "<failure message=\"%zu moved\">", finding->count);
        format_xml_text(stream, finding->lines);
        fputs("</failure>", stream);
    }
    fputs("</testcase>\n", stream);
}

void findings_write_junit(const findings *findings, FILE *stream) {
    size_t skipped = 0;
    double seconds = 0;
    for (size_t i = 0; i < findings->count; i++) {
        skipped += findings->items[i].skipped != NULL;
        seconds += findings->items[i].seconds;
    }
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"drift\" "
            "tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\" time=\"%.3f\">\n",
            findings->count, findings_failed(findings), skipped, seconds);
    for (size_t i = 0; i < findings->count; i++) {
        write_case(&findings->items[i], stream);
    }
    fputs("  </testsuite>\n</testsuites>\n", stream);
}
