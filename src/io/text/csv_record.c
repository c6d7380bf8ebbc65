#include "io/text/csv_record.h"

#include "io/system/grow.h"
#include "io/text/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

static bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Byte-order marks, which joined files have on any line, no-break and zero-width spaces, and the
 * end mark of DOS all become plain spaces. */
static void blank_invisible(char *text) {
    static const char *const invisible[] = {"\xef\xbb\xbf", "\xc2\xa0", "\xe2\x80\x8b",
                                            "\xe2\x80\xaf", "\x1a",     "\f"};
    for (; (text = strpbrk(text, "\xef\xc2\xe2\x1a\f")); text++) {
        for (size_t i = 0; i < sizeof invisible / sizeof invisible[0]; i++) {
            if (has_prefix(text, invisible[i])) {
                memset(text, ' ', strlen(invisible[i]));
            }
        }
    }
}

/* A spreadsheet writes errors such as #N/A and #DIV/0! in place of a number. To skip one as a
 * comment would lose a row. */
static bool is_spreadsheet_error(const char *text) {
    const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") + 1;
    return has_prefix(text, "#N/A") || has_prefix(text, "#NV") ||
           (length > 3 && (text[length] == '!' || text[length] == '?'));
}

/* The length of the comment marker that starts `text`, or 0 if there is none. */
static size_t comment_marker(const char *text) {
    if (*text == '#') {
        return is_spreadsheet_error(text) ? 0 : strspn(text, "#");
    }
    return has_prefix(text, "//") ? 2 : strspn(text, "%!");
}

/* Follows the quotes in a line from `start`, and cuts off a comment at its end. Returns whether a
 * quote is still open. */
static bool follow_quotes(char *line, size_t start, bool quoted) {
    for (char *at = line + start; (at = strpbrk(at, "\"#")); at++) {
        if (*at == '#') {
            if (!quoted && at > line && is_blank(at[-1]) && comment_marker(at)) {
                *at = '\0';
                break;
            }
        } else if (quoted && at[1] == '"') {
            at++;
        } else {
            quoted = !quoted && (at == line || strchr(",; \t", at[-1]));
        }
    }
    return quoted;
}

static exit_status finish_record(text_reader *reader, const csv_record *record) {
    for (bool quoted = follow_quotes(reader->line, 0, false); quoted;) {
        const size_t start = reader->length;
        bool found = false;
        exit_status status = text_next(reader, true, &found);
        if (status != STATUS_DONE && reader->length <= TEXT_LINE_MAX) {
            return status;
        }
        if (!found) {
            return LGF_FAIL(STATUS_BAD_INPUT, "%s, line %" PRId64 ": a quote is never closed",
                            reader->input->name, record->line);
        }
        quoted = follow_quotes(reader->line, start, true);
    }
    return STATUS_DONE;
}

exit_status csv_record_next(text_reader *reader, csv_record *record) {
    csv_gap gap = record->comment ? record->gap : (csv_gap){0};
    for (;;) {
        bool found = false;
        exit_status status = text_next(reader, false, &found);
        *record = (csv_record){.line = reader->number, .gap = gap};
        if (status != STATUS_DONE || !found) {
            return status;
        }
        blank_invisible(reader->line);
        const char *first = reader->line + strspn(reader->line, " \t");
        if (comment_marker(first) > 0) {
            csv_keep_first(&gap.comment, reader->number);
            *record = (csv_record){first + comment_marker(first), reader->number, true, gap};
            return STATUS_DONE;
        }
        status = finish_record(reader, record);
        if (status != STATUS_DONE) {
            return status;
        }
        if (reader->line[strspn(reader->line, " \t,;\"'")] != '\0') {
            record->text = reader->line;
            return STATUS_DONE;
        }
        csv_keep_first(strpbrk(reader->line, ",;\"'") ? &gap.empty_cells : &gap.blank,
                       record->line);
        if (strchr(reader->line, '\t')) {
            csv_keep_first(&gap.tabs, record->line);
        }
    }
}

static bool separates(char letter, char separator) {
    return letter == '\0' || letter == separator || (separator == ' ' && letter == '\t');
}

static const char *skip_blanks(const char *at, char separator) {
    while (is_blank(*at) && (*at != separator || separator == ' ')) {
        at++;
    }
    return at;
}

/* Copies a field that is wholly in quotes, and returns its end. Otherwise it returns NULL. */
static const char *copy_quoted(const char *at, char separator, char **out) {
    const char quote = *at;
    if (quote != '"' && quote != '\'') {
        return NULL;
    }
    char *to = *out;
    at = skip_blanks(at + 1, ' ');
    for (; *at != quote || at[1] == quote; at++) {
        if (*at == '\0' || (quote == '\'' && separates(*at, separator))) {
            return NULL;
        }
        at += *at == quote;
        *to++ = *at;
    }
    at = separator == ' ' ? at + 1 : skip_blanks(at + 1, separator);
    if (!separates(*at, separator)) {
        return NULL;
    }
    *out = to;
    return at;
}

static const char *copy_field(const char *at, char separator, char **out) {
    const char *start = *out;
    const char *end = copy_quoted(at, separator, out);
    if (!end) {
        for (end = at; !separates(*end, separator); end++) {
        }
        memcpy(*out, at, (size_t)(end - at));
        *out += end - at;
    }
    while (*out > start && is_blank((*out)[-1])) {
        --*out;
    }
    *(*out)++ = '\0';
    return end;
}

exit_status csv_fields_split(csv_fields *fields, const char *record, char separator) {
    fields->count = fields->first = fields->end = 0;
    fields->texts = grow(fields->texts, &fields->texts_capacity, strlen(record) + 1, 1);
    char *out = fields->texts;
    for (const char *at = record; out; at++) {
        fields->starts = grow(fields->starts, &fields->starts_capacity, (size_t)fields->count + 1,
                              sizeof *fields->starts);
        if (!fields->starts) {
            break;
        }
        const char *text = out;
        fields->starts[fields->count++] = (uint32_t)(out - fields->texts);
        at = copy_field(skip_blanks(at, separator), separator, &out);
        if (*text) {
            fields->first = fields->end > 0 ? fields->first : fields->count - 1;
            fields->end = fields->count;
        }
        if (*(separator == ' ' ? skip_blanks(at, separator) : at) == '\0') {
            return STATUS_DONE;
        }
    }
    fields->count = fields->first = fields->end = 0;
    return STATUS_FAILURE;
}

exit_status csv_fields_add_corner(csv_fields *fields) {
    const size_t count = (size_t)fields->count;
    fields->starts =
        grow(fields->starts, &fields->starts_capacity, count + 1, sizeof *fields->starts);
    if (!fields->starts) {
        csv_fields_free(fields);
        return STATUS_FAILURE;
    }
    memmove(fields->starts + 1, fields->starts, count * sizeof *fields->starts);
    fields->starts[0] = (uint32_t)strlen(fields->texts);
    fields->count++;
    fields->first++;
    fields->end++;
    return STATUS_DONE;
}

void csv_fields_free(csv_fields *fields) {
    free(fields->texts);
    free(fields->starts);
    *fields = (csv_fields){0};
}

bool csv_all_numbers(const csv_fields *row, int first) {
    double parts[2];
    for (int field = first; field < row->end; field++) {
        const char *text = csv_fields_text(row, field);
        if (!number_is_valid(text, true) && !number_read_complex(text, parts)) {
            return false;
        }
    }
    return row->end > first;
}

exit_status csv_split_numbers(csv_fields *row, const char *record, char *separator) {
    for (const char *trial = CSV_SEPARATORS; *trial; trial++) {
        exit_status status = csv_fields_split(row, record, *trial);
        if (status != STATUS_DONE ||
            (row->end - row->first > 1 && csv_all_numbers(row, row->first))) {
            *separator = *trial;
            return status;
        }
    }
    /* A single number, perhaps beside empty fields. */
    *separator = '\0';
    exit_status status = STATUS_DONE;
    for (const char *trial = ",; "; *trial && !*separator && status == STATUS_DONE; trial++) {
        status = csv_fields_split(row, record, *trial);
        *separator = (char)(csv_all_numbers(row, row->first) ? *trial : '\0');
    }
    return status;
}

char csv_likely_separator(const char *text) {
    for (const char *trial = ";\t,"; *trial; trial++) {
        const char *found = strchr(text, *trial);
        if (found && found[strspn(found, ";\t, ")] != '\0') {
            return *trial;
        }
    }
    return ' ';
}
