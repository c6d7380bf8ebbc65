/* The state of a CSV reader, and its step from one record to the next. Private to this folder,
 * whose files call only those before them in this list:
 *
 *     csv_reader                          the state, above the records of ../csv_record.h
 *     csv_values, csv_nested              numbers, and arrays in brackets
 *     csv_titles, csv_labels, csv_layout  where the table starts
 *     csv_rows, csv_header                its rows, and its columns by name
 *     csv_coordinates, csv_doubts         what looks like no data, and warnings about it
 *     csv_load, csv_grid                  the whole table
 *     csv                                 opening and closing */
#ifndef IO_CSV_READER_H
#define IO_CSV_READER_H

#include "io/text/csv/csv.h"
#include "io/text/csv_record.h"

#include <inttypes.h>

enum { CSV_EXCERPT_SIZE = 41 };

/* A field that a later message may have to quote. Its line is 0 until there is one. */
typedef struct csv_excerpt {
    int64_t line;
    char text[CSV_EXCERPT_SIZE];
} csv_excerpt;

/* What was skipped among the rows, which may have been meant as data or as structure. */
typedef struct csv_skipped {
    int64_t empty_row;  /* the line of the first row of empty cells, or 0 */
    int64_t blank_line; /* the first blank line between two rows, or 0 */
    bool last_column;   /* every row ends in an empty field */

    /* Blank lines and comments cut the rows into blocks. */
    int64_t cuts;
    int64_t cut_line;   /* the first row after the first cut */
    int64_t block_rows; /* the rows before the first cut */
    bool uneven_blocks; /* a later cut came after another number of rows */
} csv_skipped;

struct csv_reader {
    csv_hints hints;
    text_reader text;
    csv_record record; /* the current one */
    char *first_text;  /* a copy of the first row, made when the reader looks past it */
    csv_record
        ahead;    /* the second row, once the reader has looked at it; otherwise its line is 0 */
    bool pending; /* `record` is the first row, and csv_next has not handed it out */
    bool nested;  /* the numbers are in brackets */
    bool uneven;  /* a row may have any width */

    /* What the lines above the data declare. */
    int64_t name_line;    /* the latest comment that may name a variable of Octave's */
    int variables;        /* the numeric ones that Octave has declared */
    int64_t missing_line; /* the line that gives missing_value, or 0 */
    double missing_value; /* stands for an entry that is missing */
    bool titled;          /* a line of text stands above the first row */

    char separator;
    int empty_columns;  /* the fields at the left that are always empty */
    int margin;         /* the fields left of the data: the empty ones, and the rows' labels */
    int width;          /* the fields of data in a row */
    int64_t width_line; /* the line that set the width */
    csv_fields header;  /* no fields if there is none */
    csv_fields row;     /* the current one */

    int64_t rows;          /* handed out so far */
    int64_t first_line;    /* of the first row */
    int64_t last_line;     /* of the latest row */
    int64_t numbered_line; /* the first row, if it is 0,1,2,... and may be a header */
    int first_label;       /* 0 or 1 while the first column counts the rows from there, else -1 */
    bool labels_count;     /* the first column was taken for labels only because it counts */
    bool corner_is_word;   /* the first row's label is a word, and the second row's a number */
    csv_skipped skipped;

    char decimal_mark;    /* '.' or ',', once a number has had one */
    bool mark_is_certain; /* some number shows that the mark does not separate thousands */
    csv_excerpt marked;   /* the first number with the mark */
    csv_excerpt doubtful; /* the first number in which it may separate thousands */
};

/* `return CSV_FAIL(reader, line, format, ...)` refuses the file, and names it and the line. */
#define CSV_FAIL(reader, line, format, ...)                                                        \
    LGF_FAIL(STATUS_BAD_INPUT, "%s, line %" PRId64 ": " format, (reader)->text.input->name, line,  \
             __VA_ARGS__)

#define CSV_NO_ROWS "no row of numbers follows the header"

/* Keeps the text, unless the excerpt already has one. */
static inline void csv_excerpt_keep(csv_excerpt *excerpt, int64_t line, const char *text) {
    if (excerpt->line == 0) {
        excerpt->line = line;
        snprintf(excerpt->text, sizeof excerpt->text, "%.*s", CSV_EXCERPT_SIZE - 1, text);
    }
}

/* Notes the value for missing entries, if this title or comment declares one. */
void csv_heed_missing_value(csv_reader *reader);

/* Moves to the next record, which may be a comment. */
exit_status csv_advance(csv_reader *reader);

/* The first field from `from` on with this name, or -1. */
int csv_match(const csv_fields *header, int from, const char *name);

/* After the last row of a table of named columns: gives the warning that it deserves, if any. It is
 * in csv_doubts.c. */
void csv_question_columns(const csv_reader *reader);

#endif
