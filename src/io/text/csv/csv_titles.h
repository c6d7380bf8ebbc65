/* The lines above a table. Skipping one that is really a row with a mistake would lose data. */
#ifndef IO_CSV_TITLES_H
#define IO_CSV_TITLES_H

#include "io/text/csv/csv_reader.h"

/* Start from zeros. The owner frees `last`. */
typedef struct csv_titles {
    char *last;
    int64_t last_line;
    csv_excerpt broken;    /* in a line that looks like a row */
    csv_excerpt lookalike; /* in a line like "Table 1", which does if it has the shape of one: */
    char lookalike_separator;
    int lookalike_width;
} csv_titles;

/* Notes the reader's record, which is neither the header nor all numbers. */
exit_status csv_titles_note(csv_titles *titles, csv_reader *reader);

/* Refuses a line that looks like a row. `separator` is that of reader->row, the first row of
 * numbers, or 0 if there is none. */
exit_status csv_titles_check(const csv_titles *titles, const csv_reader *reader, char separator);

#endif
