/* Turns fields into numbers, with one decimal mark for the whole file, and collects the numbers of
 * a grid. csv_real and csv_index of csv.h are defined with these. */
#ifndef IO_CSV_VALUES_H
#define IO_CSV_VALUES_H

#include "io/text/csv/csv_reader.h"

/* A grid while it is read: one number after another, in rows. */
typedef struct csv_filling {
    array *grid;      /* has one axis until the last row is read */
    size_t capacity;  /* of grid->values, in doubles */
    csv_taper *taper; /* NULL unless rows may differ in length, and values need not be finite */
    int64_t rows;     /* that have ended */
    int64_t first_length;
    int64_t last_length;
} csv_filling;

/* Appends the real or complex number in `text`. `field` is its place in the row, from 0. */
exit_status csv_fill(csv_reader *reader, csv_filling *filling, const char *text, int field);

/* Notes that a row of `length` numbers has ended on this line. */
void csv_end_row(csv_filling *filling, int64_t length, int64_t line);

#endif
