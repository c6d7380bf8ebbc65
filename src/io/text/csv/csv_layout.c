#include "io/text/csv/csv_layout.h"

#include "io/text/csv/csv_labels.h"
#include "io/text/csv/csv_nested.h"
#include "io/text/csv/csv_titles.h"
#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TITLE_LINES_MAX = 1000 };

typedef struct layout_search {
    const csv_column *columns; /* that the caller wants */
    size_t count;
    char header_separator; /* of reader->header, which names the columns; 0 if none does yet */
    bool header_is_sure;   /* that header is neither a comment nor possibly a sentence */
    int64_t header_line;
    csv_titles titles;
} layout_search;

static bool names_the_columns(const layout_search *search, const csv_fields *fields) {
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

/* Takes the record as the header if it names the wanted columns. NumPy and gnuplot keep the header
 * in a comment, perhaps after a word like "columns:". */
static exit_status try_as_header(csv_reader *reader, layout_search *search, bool *is_header) {
    const csv_record *record = &reader->record;
    const char *colon = record->comment ? strrchr(record->text, ':') : NULL;
    *is_header = false;
    for (const char *trial = CSV_SEPARATORS; *trial && search->count > 0; trial++) {
        const char *text = colon ? colon + 1 : record->text;
        exit_status status = csv_fields_split(&reader->row, text, *trial);
        if (status != STATUS_DONE || names_the_columns(search, &reader->row)) {
            const bool starts_like_one =
                csv_match(&reader->row, 0, search->columns[0].name) == 0 && !strchr(text, '=');
            search->header_separator = *trial;
            search->header_line = record->line;
            search->header_is_sure = !record->comment && (*trial != ' ' || starts_like_one ||
                                                          reader->row.end <= (int)search->count);
            *is_header = true;
            return status == STATUS_DONE ? csv_fields_split(&reader->header, text, *trial) : status;
        }
    }
    return STATUS_DONE;
}

/* Sets *fits if the record is a row under the header that names the columns. `numbers` is the
 * separator that splits the record into numbers, or 0. */
static exit_status try_under_header(csv_reader *reader, const layout_search *search, char numbers,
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
    return status;
}

/* Sets *separator if the record is a label and then numbers. That needs --row-labels yes, or the
 * line `above` it to be a header with no corner. */
static exit_status try_as_named_row(csv_reader *reader, const char *above, char *separator) {
    const char *text = reader->record.text;
    const char trial = csv_likely_separator(text);
    const csv_fields *row = &reader->row;
    csv_fields heading = {0};
    exit_status status = csv_fields_split(&reader->row, text, trial);
    if (status == STATUS_DONE) {
        status = csv_fields_split(&heading, above ? above : "", trial);
    }
    const bool cornered = csv_lacks_corner(&heading, row) && (heading.first > 0 || text[0] == '"');
    const int said = reader->hints.row_labels;
    if (csv_all_numbers(row, row->first + 1) && (said == CSV_AUTO ? cornered : said == CSV_YES)) {
        *separator = trial;
    }
    csv_fields_free(&heading);
    return status;
}

/* Starts a table whose columns no header has named. The record is its first row, and the last
 * title may still be its header. */
static exit_status start_without_names(csv_reader *reader, const csv_titles *titles,
                                       char separator) {
    reader->separator = separator;
    reader->width_line = titles->last_line;
    reader->titled = titles->last != NULL;
    exit_status status = csv_fields_split(&reader->row, reader->record.text, separator);
    if (status == STATUS_DONE) {
        status = csv_titles_check(titles, reader, separator);
    }
    if (status == STATUS_DONE) {
        status = csv_fields_split(&reader->header, titles->last ? titles->last : "", separator);
    }
    return status == STATUS_DONE ? csv_place_labels(reader, false) : status;
}

static bool wants_only_indices(const layout_search *search) {
    bool only = search->count > 0;
    for (size_t i = 0; i < search->count; i++) {
        only = only && search->columns[i].type == CSV_INDEX;
    }
    return only;
}

/* Sorts the record into header, title or first row. For the first row it sets reader->pending. */
static exit_status examine(csv_reader *reader, layout_search *search) {
    const char *text = reader->record.text;
    bool is_header = false;
    if (reader->record.comment) {
        return search->header_is_sure ? STATUS_DONE : try_as_header(reader, search, &is_header);
    }
    if (!search->header_is_sure && csv_nested_start(text, wants_only_indices(search))) {
        csv_fields_free(&reader->header);
        reader->pending = reader->nested = true;
        return csv_titles_check(&search->titles, reader, '[');
    }
    char numbers = '\0';
    exit_status status = try_as_header(reader, search, &is_header);
    if (status == STATUS_DONE && !is_header) {
        status = csv_split_numbers(&reader->row, text, &numbers);
    }
    if (status == STATUS_DONE && !is_header && search->header_separator) {
        status = try_under_header(reader, search, numbers, &reader->pending);
    }
    if (status == STATUS_DONE && reader->pending) {
        reader->width_line = search->header_line;
        return csv_place_labels(reader, true);
    }
    if (status == STATUS_DONE && !is_header && !numbers) {
        status = try_as_named_row(reader, search->titles.last, &numbers);
    }
    if (status != STATUS_DONE || is_header) {
        return status;
    }
    reader->pending = numbers != '\0';
    return numbers ? start_without_names(reader, &search->titles, numbers)
                   : csv_titles_note(&search->titles, reader);
}

exit_status csv_find_layout(csv_reader *reader, const csv_column *columns, size_t count) {
    layout_search search = {.columns = columns, .count = columns ? count : 0};
    exit_status status = STATUS_DONE;
    for (int titles = 0; status == STATUS_DONE && !reader->pending && titles <= TITLE_LINES_MAX;) {
        status = csv_advance(reader);
        if (status != STATUS_DONE || !reader->record.text) {
            break;
        }
        titles += !reader->record.comment;
        csv_heed_missing_value(reader);
        status = examine(reader, &search);
    }
    free(search.titles.last);
    if (status != STATUS_DONE || reader->pending) {
        return status;
    }
    if (search.header_is_sure && !reader->record.text) {
        reader->width = reader->header.end;
        reader->width_line = search.header_line;
        return STATUS_DONE;
    }
    if (csv_titles_check(&search.titles, reader, '\0') != STATUS_DONE) {
        return STATUS_BAD_INPUT;
    }
    return LGF_FAIL(STATUS_BAD_INPUT, "%s has no row of numbers up to line %" PRId64,
                    reader->text.input->name, reader->text.number + (reader->text.number == 0));
}

exit_status csv_take_header(csv_reader *reader) {
    exit_status status = STATUS_DONE;
    do {
        status = csv_advance(reader);
    } while (status == STATUS_DONE && reader->record.comment);
    if (status != STATUS_DONE) {
        return status;
    }
    if (!reader->record.text) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is empty", reader->text.input->name);
    }
    reader->separator = csv_likely_separator(reader->record.text);
    status = csv_fields_split(&reader->header, reader->record.text, reader->separator);
    reader->width = reader->header.end;
    reader->width_line = reader->record.line;
    return status;
}
