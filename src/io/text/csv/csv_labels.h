/* Tells the labels of a table's columns and rows from its data.
 *
 * The line above the first row is a header if it is as wide. The corner is the cell at the top
 * left. A header that leaves it empty, as pandas does, or leaves it out, as R does, shows that the
 * first column holds labels. Labels that are numbers, with no such corner, could be data: they are
 * read as data, and csv_doubts.c warns of them. */
#ifndef IO_CSV_LABELS_H
#define IO_CSV_LABELS_H

#include "io/text/csv/csv_reader.h"

/* Whether `text` is exactly the digits of `number`: "3", but not "3.0". */
bool csv_spells(const char *text, int64_t number);

/* 0 or 1 if `text` spells that number, and so may start a count. Otherwise -1. */
int csv_count_start(const char *text);

/* Whether the upper line leaves the corner above the lower one empty, or leaves it out. */
bool csv_lacks_corner(const csv_fields *upper, const csv_fields *lower);

/* With the reader at the first row of numbers, and the line above it in reader->header, decides
 * which of the two heads the columns, and which columns label the rows. It sets the margin and the
 * width. `named`: the header names the columns that the caller wants. */
exit_status csv_place_labels(csv_reader *reader, bool named);

#endif
