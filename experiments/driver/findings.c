#include "experiments/driver/findings.h"

#include "experiments/support/require.h"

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
        fprintf(stream, "ok        %s, but for %zu rows of newer methods that one side lacks\n",
                finding->name, finding->unmatched);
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

/* The length of the UTF-8 character at `text` if XML allows it, or else 0. */
static int character_length(const unsigned char *text) {
    if (text[0] < 0x80) {
        return text[0] >= ' ' || text[0] == '\n';
    }
    const int length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
    unsigned long code = text[0] & (0xffU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3fU);
    }
    static const unsigned long least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const bool allowed = text[0] >= 0xc0 && code >= least[length] && code <= 0x10ffff &&
                         (code < 0xd800 || code > 0xdfff) && code != 0xfffe && code != 0xffff;
    return allowed ? length : 0;
}

/* A damaged file or a folder's name may hold any bytes. */
static void write_escaped(const char *text, FILE *stream) {
    while (*text) {
        const int length = character_length((const unsigned char *)text);
        if (*text == '&' || *text == '<' || *text == '>' || *text == '"') {
            fprintf(stream, "&#%d;", *text);
        } else {
            fprintf(stream, "%.*s", length > 0 ? length : 1, length > 0 ? text : "?");
        }
        text += length > 0 ? length : 1;
    }
}

static void write_case(const finding *finding, FILE *stream) {
    fprintf(stream, "    <testcase classname=\"drift\" name=\"%s\" time=\"%.3f\">", finding->name,
            finding->seconds);
    if (finding->skipped) {
        fputs("<skipped message=\"", stream);
        write_escaped(finding->skipped, stream);
        fputs("\"/>", stream);
    } else if (finding->count > 0) {
        fprintf(stream, "<failure message=\"%zu moved\">", finding->count);
        write_escaped(finding->lines, stream);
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
