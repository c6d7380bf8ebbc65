/* The entries that a convention is tried on. Some of them may be wrong. */
#ifndef VERIFY_SAMPLE_ENTRIES_H
#define VERIFY_SAMPLE_ENTRIES_H

#include "input/input_table.h"

/* As many again come from each of three groups: the values farthest from the usual one, which have
 * the most signal; the entries nearest to the origin, where a method is at its best; and entries
 * from all over the table. */
enum { SAMPLE_GROUP = 32, SAMPLE_MAX = 3 * SAMPLE_GROUP };

typedef struct sample_entries {
    int count;
    size_t entries[SAMPLE_MAX]; /* finite, each once, by rising real part */
    double complex values[SAMPLE_MAX];
} sample_entries;

void sample_choose(const input_table *table, sample_entries *chosen);

/* It reorders the numbers. NaN if there is none. */
double median_of(double *numbers, int count);

#endif
