/* The inside of the CSV reader, for its own files. */
#ifndef IO_CSV_READER_H
#define IO_CSV_READER_H

#include "io/csv.h"
#include "io/csv_record.h"

#include <inttypes.h>

enum { CSV_EXCERPT_SIZE = 41 };

/* A field that a later message may have to quote. Its line is 0 until there is one. */
typedef struct csv_excerpt {
    int64_t line;
    char text[CSV_EXCERPT_SIZE];
} csv_excerpt;

struct csv_reader {
    text_reader text;
    csv_record record;
    bool pending; /* `record` is the first row, and has not been handed out */

    char separator;
    int margin;         /* the fields to the left of the table */
    bool row_labels;    /* the margin need not be empty */
    int width;          /* the fields of the table */
    int64_t width_line; /* the line that set the width */
    csv_fields header;  /* no fields if there is none */
    csv_fields row;

    char decimal_mark;    /* '.' or ',', once a number has had one */
    csv_excerpt marked;   /* that number */
    csv_excerpt doubtful; /* the first whose mark may separate thousands */
    bool mark_is_certain; /* in another it cannot */
};

#define CSV_FAIL(reader, line, format, ...)                                                        \
    LGF_FAIL(STATUS_BAD_INPUT, "%s, line %" PRId64 ": " format, (reader)->text.input->name, line,  \
             __VA_ARGS__)

static inline void csv_excerpt_keep(csv_excerpt *excerpt, int64_t line, const char *text) {
    if (excerpt->line == 0) {
        excerpt->line = line;
        snprintf(excerpt->text, sizeof excerpt->text, "%.*s", CSV_EXCERPT_SIZE - 1, text);
    }
}

/* Reads up to the first row of data, and sets the separator, the header and the width. */
exit_status csv_find_layout(csv_reader *reader, const csv_column *columns, size_t count);

/* The same for a file whose first record is its header. */
exit_status csv_take_header(csv_reader *reader);

/* The first field from `from` on with this name, or -1. */
int csv_match(const csv_fields *header, int from, const char *name);

#endif
