/* Finds where a table starts in a text file, and its separator, header and width.
 *
 * The data starts after a header that names the wanted columns, or else at the first line that is
 * all numbers. What comes before is a title, unless it looks like a row with a mistake in it. */
#ifndef IO_CSV_LAYOUT_H
#define IO_CSV_LAYOUT_H

#include "io/text/csv/csv_reader.h"

/* Reads up to the first row of data. `columns` are those that a header may name, or NULL. */
exit_status csv_find_layout(csv_reader *reader, const csv_column *columns, size_t count);

/* Takes the first record as the header, whatever it holds. */
exit_status csv_take_header(csv_reader *reader);

#endif
