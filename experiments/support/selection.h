/* Some rows of a table, and the questions that a verdict asks of them:
 *
 *     largest(where(named(data, "method", "fft"), "c", 0.3), "error")
 *
 * An answer about no rows is NaN, and so is one that meets a NaN. No comparison with it holds, so
 * missing data cannot earn a good verdict. */
#ifndef EXPERIMENTS_SELECTION_H
#define EXPERIMENTS_SELECTION_H

#include "experiments/support/dataset.h"

enum { FILTERS_MAX = 6 };

typedef struct filter {
    const char *column;
    const char *text; /* if NULL, the number is within [low, high] */
    double low;
    double high;
} filter;

/* {.table = &table} is all of them. */
typedef struct rows {
    const dataset *table;
    size_t filter_count;
    filter filters[FILTERS_MAX];
} rows;

rows named(rows rows, const char *column, const char *text);
rows where(rows rows, const char *column, double number);
rows within(rows rows, const char *column, double low, double high);
rows above(rows rows, const char *column, double number);

size_t count_of(rows rows);

/* How many entries they stand for: one each, unless there is a column `entries`. */
double entries_of(rows rows);

/* In the row that is number `position` among them, from 0. */
double number_at(rows rows, size_t position, const char *column);
const char *text_at(rows rows, size_t position, const char *column);

double largest(rows rows, const char *column);
double smallest(rows rows, const char *column);
double largest_ratio(rows rows, const char *numerator, const char *denominator);

#endif
