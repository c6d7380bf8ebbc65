/* The state of a CSV reader, and its step from one record to the next. Private to this folder,
 * whose files call only those before them in this list:
 *
 *     csv_record, csv_reader              lines, fields, and the state
 *     csv_values, csv_nested              numbers, and arrays in brackets
 *     csv_titles, csv_labels, csv_layout  where the table starts
 *     csv_rows, csv_header                its rows, and its columns by name
 *     csv_load, csv_grid, csv_doubts      the whole table, and warnings about it
 *     csv                                 opening and closing */
#ifndef IO_CSV_READER_H
#define IO_CSV_READER_H

#include "io/text/csv/csv.h"
#include "io/text/csv/csv_record.h"

#include <inttypes.h>

enum { CSV_EXCERPT_SIZE = 41 };

/* A field that a later message may have to quote. Its line is 0 until there is one. */
typedef struct csv_excerpt {
    int64_t line;
    char text[CSV_EXCERPT_SIZE];
} csv_excerpt;

struct csv_reader {
    csv_hints hints;
    text_reader text;
    csv_record record;
    char *first_text;  /* the first row, once the reader has looked ahead */
    csv_record ahead;  /* the second row; its line is 0 unless it is waiting */
    int64_t name_line; /* the latest comment that may name a variable of Octave's */
    int variables;
    bool pending; /* `record` is the first row, and has not been handed out */
    bool nested;
    bool uneven; /* a row may have any width */

    char separator;
    int blank;          /* the fields at the left that are always empty */
    int margin;         /* those, and the labels of the rows */
    int width;          /* the fields of the table */
    int64_t width_line; /* the line that set the width */
    csv_fields header;  /* no fields if there is none */
    csv_fields row;

    int64_t rows;          /* handed out so far */
    int64_t numbered_line; /* the first row, if it is 0,1,2,... and may be a header */
    int first_label;       /* 0 or 1 while the first column counts the rows from there, else -1 */
    bool labels_count;     /* only that count shows them to be labels */
    bool warned;

    char decimal_mark;    /* '.' or ',', once a number has had one */
    bool mark_is_certain; /* in some number it cannot separate thousands */
    csv_excerpt marked;   /* the first that had it */
    csv_excerpt doubtful; /* the first in which it may */
};

#define CSV_FAIL(reader, line, format, ...)                                                        \
    LGF_FAIL(STATUS_BAD_INPUT, "%s, line %" PRId64 ": " format, (reader)->text.input->name, line,  \
             __VA_ARGS__)

#define CSV_NO_ROWS "no row of numbers follows the header"
#define CSV_NUMBERED_ROW                                                                           \
    "0,1,... may number the columns, but is read as data; give --header yes or no"

static inline void csv_excerpt_keep(csv_excerpt *excerpt, int64_t line, const char *text) {
    if (excerpt->line == 0) {
        excerpt->line = line;
        snprintf(excerpt->text, sizeof excerpt->text, "%.*s", CSV_EXCERPT_SIZE - 1, text);
    }
}

/* Says at most one thing about a file. */
void csv_warn(csv_reader *reader, int64_t line, const char *doubt);

/* Moves to the next record, which may be a comment. */
exit_status csv_advance(csv_reader *reader);

/* The first field from `from` on with this name, or -1. */
int csv_match(const csv_fields *header, int from, const char *name);

#endif
