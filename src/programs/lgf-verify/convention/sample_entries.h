/* A small sample of a table's entries, on which the search tries each convention. Some of the
 * entries may be wrong. */
#ifndef VERIFY_SAMPLE_ENTRIES_H
#define VERIFY_SAMPLE_ENTRIES_H

#include "input/input_table.h"

/* Up to SAMPLE_GROUP entries come from each of three groups: the values farthest from the median,
 * which have the most signal; the entries nearest to the origin, where stencils differ; and entries
 * from all over the table. */
enum { SAMPLE_GROUP = 32, SAMPLE_MAX = 3 * SAMPLE_GROUP };

typedef struct sample_entries {
    int count;
    size_t entries[SAMPLE_MAX]; /* finite, each once, by rising real part */
    double complex values[SAMPLE_MAX];
} sample_entries;

void sample_choose(const input_table *table, sample_entries *chosen);

/* The median, or NaN if `count` is 0. It sorts the numbers in place. */
double median_of(double *numbers, int count);

#endif
