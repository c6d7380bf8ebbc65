/* The inside of the CSV reader, for its own files. */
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

/* Reads up to the first row of data, and sets the separator, the header and the width. */
exit_status csv_find_layout(csv_reader *reader, const csv_column *columns, size_t count);

/* The same for a file whose first record is its header. */
exit_status csv_take_header(csv_reader *reader);

/* Splits the record into `row` so that it is all numbers, or else sets *separator to 0. */
exit_status csv_split_numbers(csv_fields *row, const char *record, char *separator);

/* Whether the fields from `first` on are all numbers, real or complex, and there is one. */
bool csv_all_numbers(const csv_fields *row, int first);

/* Whether the upper line leaves the corner above the lower one empty, or leaves it out. */
bool csv_lacks_corner(const csv_fields *upper, const csv_fields *lower);

/* Given the first row and the line above it, as `header`, decides whether that line or the row
 * itself heads the columns, and which columns label the rows. `named`: it names wanted columns. */
exit_status csv_place_labels(csv_reader *reader, bool named);

/* Follows the count in the first column, for a row that has just been split. */
exit_status csv_follow_labels(csv_reader *reader);

/* Whether numbers in nested brackets start in this record, and if so at which bracket. */
const char *csv_nested_start(const char *record);

/* A grid as it is read: one number after another, in rows. */
typedef struct csv_filling {
    array *grid; /* with one axis */
    size_t capacity;
    csv_taper *taper; /* NULL unless rows may differ in length */
    int64_t rows;
    int64_t first_length;
    int64_t last_length;
} csv_filling;

/* Adds the number in `text`, which messages place in the given field, from 0. */
exit_status csv_fill(csv_reader *reader, csv_filling *filling, const char *text, int field);

/* Notes a row that has ended. */
void csv_end_row(csv_filling *filling, int64_t length, int64_t line);

exit_status csv_read_nested(csv_reader *reader, csv_filling *filling);

/* A real number in the given field, with its decimal mark held against the others. */
exit_status csv_parse_real(csv_reader *reader, const char *text, int field, double *value);

/* The first field from `from` on with this name, or -1. */
int csv_match(const csv_fields *header, int from, const char *name);

#endif
