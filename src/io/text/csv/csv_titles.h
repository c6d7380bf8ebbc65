/* Judges the lines of text above a table, its titles. Skipping one that is really a row with a
 * mistake in it would lose data, so a title that looks like a row is refused. */
#ifndef IO_CSV_TITLES_H
#define IO_CSV_TITLES_H

#include "io/text/csv/csv_reader.h"

/* Start from zeros. The owner frees `last`. */
typedef struct csv_titles {
    char *last; /* the latest title, which may be the header */
    int64_t last_line;
    char last_separator;
    int last_width;
    bool last_has_corner; /* it is a word and then numbers, as a pivot table's header is */
    csv_excerpt broken;   /* the bad field of the first title that is clearly a mistyped row */
    /* The bad field of a title like "Table 1". That counts as a mistyped row only if the table has
     * the separator and the width below. */
    csv_excerpt lookalike;
    char lookalike_separator;
    int lookalike_width;
} csv_titles;

/* Notes the reader's record, which is neither the header nor all numbers. */
exit_status csv_titles_note(csv_titles *titles, csv_reader *reader);

/* Refuses a line that looks like a row. `separator` is that of reader->row, the first row of
 * numbers, or 0 if there is none. */
exit_status csv_titles_check(const csv_titles *titles, const csv_reader *reader, char separator);

#endif
