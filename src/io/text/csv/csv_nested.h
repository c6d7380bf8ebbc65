/* Reads numbers in nested brackets: an array in source code, JSON, or what Mathematica, NumPy,
 * Julia and MATLAB print. The brackets give the shape, and the lines play no part. */
#ifndef IO_CSV_NESTED_H
#define IO_CSV_NESTED_H

#include "io/text/csv/csv_values.h"

/* The bracket at which such an array starts in this record, or NULL. With `tuples` a line may
 * start with (1,2), which is otherwise a complex number. */
const char *csv_nested_start(const char *record, bool tuples);

/* Reads the array that starts in the reader's record, up to the end of the file. */
exit_status csv_read_nested(csv_reader *reader, csv_filling *filling);

#endif
