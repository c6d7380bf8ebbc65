#include "io/text/csv/csv_labels.h"

#include "io/text/format.h"
#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

bool csv_spells(const char *text, int64_t number) {
    char digits[NUMBER_TEXT_SIZE];
    format_integer(digits, number);
    return strcmp(text, digits) == 0;
}

int csv_count_start(const char *text) {
    return csv_spells(text, 0) ? 0 : csv_spells(text, 1) ? 1 : -1;
}

/* 0 or 1 if the fields count up from there, as 0,1,2 and V1,V2,V3 do, and otherwise -1. */
static int numbering_start(const csv_fields *fields) {
    const char *first = csv_fields_text(fields, fields->first);
    const size_t stem = strcspn(first, "0123456789+-.");
    const int start = csv_count_start(first + stem);
    for (int field = fields->first; start >= 0 && field < fields->end; field++) {
        const char *text = csv_fields_text(fields, field);
        if (strncmp(text, first, stem) != 0 ||
            !csv_spells(text + stem, start + field - fields->first)) {
            return -1;
        }
    }
    return start;
}

/* Splits the row after the reader's record into `next`, which stays empty if there is none. The
 * reader stays at its record. */
static exit_status look_ahead(csv_reader *reader, csv_fields *next) {
    char *text = strdup(reader->record.text);
    const csv_record first = {text, csv_line(reader), false, reader->record.gap};
    free(reader->first_text);
    reader->first_text = text;
    exit_status status = text ? STATUS_DONE : LGF_FAIL(STATUS_FAILURE, "out of memory");
    while (status == STATUS_DONE && (status = csv_advance(reader)) == STATUS_DONE &&
           reader->record.comment) {
    }
    reader->ahead = reader->record;
    reader->record = first;
    const char *second = status == STATUS_DONE && reader->ahead.text ? reader->ahead.text : "";
    return status == STATUS_DONE ? csv_fields_split(next, second, reader->separator) : status;
}

bool csv_lacks_corner(const csv_fields *upper, const csv_fields *lower) {
    return upper->first == lower->first + 1
               ? upper->end == lower->end
               : upper->first == 0 && upper->end > 1 && upper->end + 1 == lower->end;
}

static bool is_as_wide(const csv_fields *header, const csv_fields *row) {
    return header->end >= row->end && header->end <= row->count;
}

/* Whether the first row, though all numbers, is a header. */
static bool heads_the_columns(const csv_reader *reader, const csv_fields *next) {
    const csv_fields *row = &reader->row;
    const bool numbered = numbering_start(row) >= 0;
    if (reader->hints.header == CSV_YES) {
        return (numbered && !csv_all_numbers(&reader->header, 1)) ||
               !(is_as_wide(&reader->header, row) || csv_lacks_corner(&reader->header, row));
    }
    return reader->hints.header == CSV_AUTO && numbered && csv_lacks_corner(row, next) &&
           csv_count_start(csv_fields_text(next, next->first)) >= 0;
}

/* Whether the first column holds labels, though no empty corner says so. The signs are a header one
 * field too short, a quoted first field, and a count from 0 or 1. Where the count decides,
 * labels_count is set, so that a later row that breaks it is an error. */
static bool starts_with_labels(csv_reader *reader, const csv_fields *next, bool named) {
    const csv_fields *row = &reader->row;
    const csv_fields *header = &reader->header;
    if (reader->hints.row_labels != CSV_AUTO || row->end < 2) {
        return reader->hints.row_labels == CSV_YES;
    }
    const char *text = reader->record.text;
    const char *label = csv_fields_text(row, 0);
    const char *closing = text[0] == '"' ? strchr(text + 1, '"') : NULL;
    const bool quoted = closing && !strchr(closing + 1, '"') && !strpbrk(label, ".,");
    const bool counts = csv_count_start(label) >= 0 &&
                        csv_spells(csv_fields_text(next, 0), csv_count_start(label) + 1);
    if (header->first > 0 || header->end + 1 != row->end) {
        reader->labels_count = quoted && counts && !is_as_wide(header, row);
    } else if (quoted || (named && *label && !number_is_valid(label, true))) {
        return true;
    } else {
        reader->labels_count =
            counts && (named || (header->end > 1 && numbering_start(header) >= 0));
    }
    return reader->labels_count;
}

/* Sets the margin and the width, and drops a line above that turns out to be no header. */
static exit_status set_margins(csv_reader *reader, bool labels, bool named) {
    csv_fields *header = &reader->header;
    const csv_fields *row = &reader->row;
    exit_status status = labels && header->end > 0 && header->end + 1 == row->end
                             ? csv_fields_add_corner(header)
                             : STATUS_DONE;
    if (!named && !is_as_wide(header, row)) {
        csv_fields_free(header);
        reader->width_line = csv_line(reader);
    }
    const csv_fields *model = header->end > 0 ? header : row;
    const bool allowed = reader->hints.row_labels != CSV_NO;
    reader->empty_columns = named ? 0 : model->first < row->first ? model->first : row->first;
    reader->margin =
        reader->empty_columns + (labels || (allowed && model->first == reader->empty_columns + 1));
    /* pandas heads its old labels "Unnamed: 0" when it reads a file and writes it again. */
    while (allowed && reader->margin + 1 < header->end &&
           strncmp(csv_fields_text(header, reader->margin), "Unnamed: ", strlen("Unnamed: ")) ==
               0) {
        reader->margin++;
    }
    reader->width = model->end - reader->margin;
    if (!named && reader->hints.header == CSV_AUTO && row->end - row->first > 1 &&
        numbering_start(row) == 0 && header->end == 0) {
        reader->numbered_line = csv_line(reader);
    }
    return status == STATUS_DONE && reader->width < 1
               ? CSV_FAIL(reader, csv_line(reader), "%s", "the row has a label and nothing else")
               : status;
}

exit_status csv_place_labels(csv_reader *reader, bool named) {
    csv_fields next = {0};
    exit_status status = csv_fields_split(&reader->row, reader->record.text, reader->separator);
    if (status == STATUS_DONE) {
        status = look_ahead(reader, &next);
    }
    if (status == STATUS_DONE && !named && heads_the_columns(reader, &next)) {
        reader->width_line = csv_line(reader);
        reader->hints.header = CSV_YES;
        status = csv_fields_split(&reader->header, reader->record.text, reader->separator);
        if (status == STATUS_DONE && !reader->ahead.text) {
            status = CSV_FAIL(reader, csv_line(reader), "%s", CSV_NO_ROWS);
        }
        if (status == STATUS_DONE && (status = csv_advance(reader)) == STATUS_DONE) {
            status = csv_fields_split(&reader->row, reader->record.text, reader->separator);
        }
        if (status == STATUS_DONE) {
            status = look_ahead(reader, &next);
        }
    }
    if (status == STATUS_DONE) {
        status = set_margins(reader, starts_with_labels(reader, &next, named), named);
        reader->corner_is_word =
            reader->header.end == 0 &&
            !number_is_valid(csv_fields_text(&reader->row, reader->empty_columns), true) &&
            reader->margin > reader->empty_columns &&
            number_is_valid(csv_fields_text(&next, reader->empty_columns), true);
    }
    csv_fields_free(&next);
    return status;
}
