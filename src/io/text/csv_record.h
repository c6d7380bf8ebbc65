/* Cuts a text file into records, and records into fields. A record is a line that is not empty,
 * or several lines where a quote spans them. */
#ifndef IO_CSV_RECORD_H
#define IO_CSV_RECORD_H

#include "io/text/text.h"

/* The lines that were skipped before a record. Each is the first line of its kind, or 0. */
typedef struct csv_gap {
    int64_t comment;
    int64_t blank;       /* nothing but white space */
    int64_t tabs;        /* a blank line with a tab, which is a row of empty cells among tabs */
    int64_t empty_cells; /* nothing but commas, semicolons and quotes */
} csv_gap;

static inline void csv_keep_first(int64_t *first, int64_t line) {
    *first = *first > 0 ? *first : line;
}

typedef struct csv_record {
    const char *text; /* NULL at the end of the file; valid until the next record */
    int64_t line;
    bool comment; /* `text` is then what follows the comment's marker */
    csv_gap gap;  /* since the last record that was no comment */
} csv_record;

/* Replaces `record`, which starts as zeros, with the next one. */
exit_status csv_record_next(text_reader *reader, csv_record *record);

/* A record cut at its separators. Start from zeros. */
typedef struct csv_fields {
    int count;   /* of fields, empty ones included */
    int first;   /* the first that is not empty */
    int end;     /* one past the last that is not empty */
    char *texts; /* one after another, each with its NUL */
    uint32_t *starts;
    size_t texts_capacity;
    size_t starts_capacity;
} csv_fields;

/* The separator ' ' stands for any run of blanks. It fails only for lack of memory. */
exit_status csv_fields_split(csv_fields *fields, const char *record, char separator);

/* The text of a field, which is empty if the record has no such field. */
static inline const char *csv_fields_text(const csv_fields *fields, int field) {
    return field >= 0 && field < fields->count ? fields->texts + fields->starts[field] : "";
}

/* Puts an empty field before the others, of which there is at least one. */
exit_status csv_fields_add_corner(csv_fields *fields);

void csv_fields_free(csv_fields *fields);

/* In the order of trial. A comma is a decimal mark only if it fails as a separator. */
#define CSV_SEPARATORS ";,\t "

/* Whether the fields from `first` on are all numbers, real or complex, and there is one. */
bool csv_all_numbers(const csv_fields *row, int first);

/* Splits the record at the separator that makes it all numbers, or else sets *separator to 0. */
exit_status csv_split_numbers(csv_fields *row, const char *record, char *separator);

/* The separator of a line that is not all numbers. */
char csv_likely_separator(const char *text);

#endif
