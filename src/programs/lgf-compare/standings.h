/* The results of a study as an aligned table and as CSV. */
#ifndef COMPARE_STANDINGS_H
#define COMPARE_STANDINGS_H

#include "study.h"

#include <stdio.h>

/* The table, on standard output. The heading states the sample. */
void table_heading(const study *study);
void table_row(const study *study, size_t number, const outcome *outcome);
void table_summary(const study *study, const outcome *outcomes);

/* The CSV rows of the cells from `first` to `last`, after the header if `first` is 0. */
void write_rows(FILE *stream, const study *study, const outcome *outcomes, size_t first,
                size_t last);

#endif
