/* Where a table starts, and how it is laid out.
 *
 * The data starts after a header that names the wanted columns, or else at the first line that is
 * all numbers. What comes before is a title, unless it looks like a row with a mistake in it. */
#include "io/csv_reader.h"

#include "io/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TITLE_LINES_MAX = 1000, LETTERS_IN_A_WORD = 3 };

/* In the order of trial. A comma is a decimal mark only if it fails as a separator. */
static const char separators[] = ";,\t ";

typedef struct search {
    const csv_column *columns;
    size_t count;
    char header_separator; /* of reader->header, which names the columns; 0 if none does yet */
    bool header_is_sure;   /* it is neither a comment nor possibly a sentence */
    int64_t header_line;
    char *last_title;
    int64_t last_title_line;
    csv_excerpt broken;           /* in a line that looks like a row */
    csv_excerpt broken_if_spaced; /* the same, but like "Table 1" only where blanks separate */
} search;

static bool is_row_of_numbers(const csv_fields *fields) {
    for (int field = fields->first; field < fields->end; field++) {
        if (!number_is_valid(csv_fields_text(fields, field), true)) {
            return false;
        }
    }
    return true;
}

/* Splits the record into reader->row so that it is all numbers, or sets *separator to 0. */
static exit_status split_as_numbers(csv_reader *reader, char *separator) {
    csv_fields *row = &reader->row;
    for (const char *trial = separators; *trial; trial++) {
        exit_status status = csv_fields_split(row, reader->record.text, *trial);
        if (status != STATUS_DONE || (row->end - row->first > 1 && is_row_of_numbers(row))) {
            *separator = *trial;
            return status;
        }
    }
    exit_status status = csv_fields_split(row, reader->record.text, ',');
    *separator = is_row_of_numbers(row) ? ',' : '\0';
    return status;
}

static bool names_the_columns(const search *search, const csv_fields *fields) {
    bool any = false;
    for (size_t i = 0; i < search->count; i++) {
        const csv_column *column = &search->columns[i];
        if (!column->optional && !column->any_name) {
            any = true;
            if (csv_match(fields, 0, column->name) < 0) {
                return false;
            }
        }
    }
    return any;
}

/* NumPy and gnuplot keep the header in a comment, perhaps after a word like "columns:". */
static exit_status try_as_header(csv_reader *reader, search *search, bool *is_header) {
    const csv_record *record = &reader->record;
    const char *colon = record->comment ? strrchr(record->text, ':') : NULL;
    *is_header = false;
    for (const char *trial = separators; *trial && search->count > 0; trial++) {
        const char *text = colon ? colon + 1 : record->text;
        exit_status status = csv_fields_split(&reader->row, text, *trial);
        if (status != STATUS_DONE || names_the_columns(search, &reader->row)) {
            const char *first = csv_fields_text(&reader->row, 0);
            search->header_separator = *trial;
            search->header_line = record->line;
            search->header_is_sure =
                !record->comment && (*trial != ' ' || !strcasecmp(first, search->columns[0].name) ||
                                     reader->row.end <= (int)search->count);
            *is_header = true;
            return status == STATUS_DONE ? csv_fields_split(&reader->header, text, *trial) : status;
        }
    }
    return STATUS_DONE;
}

static bool has_word(const char *text) {
    int letters = 0;
    for (; *text && letters < LETTERS_IN_A_WORD; text++) {
        letters = isalpha((unsigned char)*text) ? letters + 1 : 0;
    }
    return letters == LETTERS_IN_A_WORD;
}

/* A number, a mistyped one, or what programs write for a missing one. */
static bool resembles_number(const char *text) {
    static const char *const missing[] = {"na", "n/a", "null", "none"};
    for (size_t i = 0; i < sizeof missing / sizeof missing[0]; i++) {
        if (strcasecmp(text, missing[i]) == 0) {
            return true;
        }
    }
    const char *digit = text + strspn(text, "+-.([{\"'$");
    return number_is_valid(text, true) || text[0] == '#' ||
           (isdigit((unsigned char)*digit) && !has_word(text));
}

static char likely_separator(const char *text) {
    for (const char *trial = ";\t,"; *trial; trial++) {
        const char *found = strchr(text, *trial);
        if (found && found[strspn(found, separators)] != '\0') {
            return *trial;
        }
    }
    return ' ';
}

/* Notes a line that is neither the header nor all numbers. */
static exit_status note_title(csv_reader *reader, search *search) {
    const csv_record *record = &reader->record;
    const char separator = likely_separator(record->text);
    const csv_fields *row = &reader->row;
    exit_status status = csv_fields_split(&reader->row, record->text, separator);
    int numbers = 0;
    int filled = 0;
    const char *culprit = record->text;
    for (int field = row->end - 1; field >= row->first; field--) {
        const char *text = csv_fields_text(row, field);
        numbers += resembles_number(text);
        filled += *text != '\0';
        culprit = number_is_valid(text, true) ? culprit : text;
    }
    if (numbers > 0 && 2 * numbers >= filled) {
        const bool wordy = separator == ' ' && numbers < filled && has_word(record->text);
        csv_excerpt_keep(wordy ? &search->broken_if_spaced : &search->broken, record->line,
                         culprit);
    }
    free(search->last_title);
    search->last_title = strdup(record->text);
    search->last_title_line = record->line;
    return search->last_title ? status : LGF_FAIL(STATUS_FAILURE, "out of memory");
}

/* Whether the record is a row under the header. `numbers` splits it into numbers, or is 0. */
static exit_status try_under_header(csv_reader *reader, const search *search, char numbers,
                                    bool *fits) {
    const csv_fields *row = &reader->row;
    const int width = reader->header.end;
    const bool numbers_fit = numbers && row->end == width;
    reader->separator = search->header_separator;
    exit_status status = csv_fields_split(&reader->row, reader->record.text, reader->separator);
    if (numbers && row->end != width && (numbers_fit || row->count == 1)) {
        reader->separator = numbers;
    }
    const int first = csv_match(&reader->header, 0, search->columns[0].name);
    *fits = search->header_is_sure || numbers_fit ||
            (row->end == width && number_is_valid(csv_fields_text(row, first), true));
    reader->width = width;
    reader->width_line = search->header_line;
    return status;
}

static exit_status refuse_broken(const csv_reader *reader, const csv_excerpt *broken) {
    if (broken->text[0] == '\0') {
        return CSV_FAIL(reader, broken->line, "%s", "a field is empty");
    }
    return CSV_FAIL(reader, broken->line,
                    "'%s' is not a number; if this line is not data, put # before it",
                    broken->text);
}

/* The record is the first row. A title just as wide is its header, and R and pandas leave the
 * corner of such a header empty above the labels of the rows. */
static exit_status settle_without_names(csv_reader *reader, const search *search, char separator) {
    if (search->broken.line > 0) {
        return refuse_broken(reader, &search->broken);
    }
    if (search->broken_if_spaced.line > 0 && separator == ' ') {
        return refuse_broken(reader, &search->broken_if_spaced);
    }
    csv_fields *header = &reader->header;
    exit_status status = csv_fields_split(&reader->row, reader->record.text, separator);
    if (status == STATUS_DONE) {
        status = csv_fields_split(header, search->last_title ? search->last_title : "", separator);
    }
    const csv_fields *row = &reader->row;
    if (header->end < row->end || header->end > row->count) {
        csv_fields_free(header);
    }
    const csv_fields *model = header->end > 0 ? header : row;
    reader->separator = separator;
    reader->row_labels = model->first == row->first + 1;
    reader->margin = model->first > row->first + 1 ? row->first : model->first;
    reader->width = model->end - reader->margin;
    reader->width_line = header->end > 0 ? search->last_title_line : reader->record.line;
    return status;
}

/* Sets reader->pending if the record is the first row. */
static exit_status examine(csv_reader *reader, search *search) {
    bool is_header = false;
    if (reader->record.comment) {
        return search->header_is_sure ? STATUS_DONE : try_as_header(reader, search, &is_header);
    }
    char numbers = '\0';
    exit_status status = try_as_header(reader, search, &is_header);
    if (status == STATUS_DONE && !is_header) {
        status = split_as_numbers(reader, &numbers);
    }
    if (status == STATUS_DONE && !is_header && search->header_separator) {
        status = try_under_header(reader, search, numbers, &reader->pending);
    }
    if (status != STATUS_DONE || is_header || reader->pending) {
        return status;
    }
    reader->pending = numbers != '\0';
    return numbers ? settle_without_names(reader, search, numbers) : note_title(reader, search);
}

exit_status csv_find_layout(csv_reader *reader, const csv_column *columns, size_t count) {
    search search = {.columns = columns, .count = columns ? count : 0};
    exit_status status = STATUS_DONE;
    for (int titles = 0; status == STATUS_DONE && !reader->pending && titles <= TITLE_LINES_MAX;) {
        status = csv_record_next(&reader->text, &reader->record);
        if (status != STATUS_DONE || !reader->record.text) {
            break;
        }
        titles += !reader->record.comment;
        status = examine(reader, &search);
    }
    free(search.last_title);
    if (status != STATUS_DONE || reader->pending) {
        return status;
    }
    if (search.header_is_sure && !reader->record.text) {
        reader->width = reader->header.end;
        reader->width_line = search.header_line;
        return STATUS_DONE;
    }
    if (search.broken.line > 0 || search.broken_if_spaced.line > 0) {
        return refuse_broken(reader,
                             search.broken.line ? &search.broken : &search.broken_if_spaced);
    }
    return LGF_FAIL(STATUS_BAD_INPUT, "%s has no row of numbers up to line %" PRId64,
                    reader->text.input->name, reader->text.number + (reader->text.number == 0));
}

exit_status csv_take_header(csv_reader *reader) {
    exit_status status = STATUS_DONE;
    do {
        status = csv_record_next(&reader->text, &reader->record);
    } while (status == STATUS_DONE && reader->record.comment);
    if (status != STATUS_DONE) {
        return status;
    }
    if (!reader->record.text) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is empty", reader->text.input->name);
    }
    reader->separator = likely_separator(reader->record.text);
    status = csv_fields_split(&reader->header, reader->record.text, reader->separator);
    reader->width = reader->header.end;
    reader->width_line = reader->record.line;
    return status;
}
