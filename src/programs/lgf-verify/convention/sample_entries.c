#include "convention/sample_entries.h"

#include <stdlib.h>

/* Multiples of the golden ratio, modulo 1, spread evenly and fall in step with no length of row. */
#define SPREAD 0.6180339887498949

static int rising(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

double median_of(double *numbers, int count) {
    qsort(numbers, (size_t)count, sizeof *numbers, rising);
    return count > 0 ? numbers[count / 2] : NAN;
}

/* Inserts an entry in order, unless it is in the sample already or is not finite. */
static void add(const input_table *table, size_t entry, sample_entries *chosen) {
    const double complex value = entry_value(table, entry);
    for (int k = 0; k < chosen->count; k++) {
        if (chosen->entries[k] == entry) {
            return;
        }
    }
    if (!isfinite(magnitude(value))) {
        return;
    }
    int place = chosen->count++;
    for (; place > 0 && creal(chosen->values[place - 1]) > creal(value); place--) {
        chosen->entries[place] = chosen->entries[place - 1];
        chosen->values[place] = chosen->values[place - 1];
    }
    chosen->entries[place] = entry;
    chosen->values[place] = value;
}

/* The entries with the highest scores so far, the best first. */
typedef struct leaders {
    int count;
    size_t entries[SAMPLE_GROUP + 1];
    double scores[SAMPLE_GROUP + 1];
} leaders;

static void compete(leaders *group, size_t entry, double score) {
    int place = group->count;
    for (; place > 0 && group->scores[place - 1] < score; place--) {
        group->entries[place] = group->entries[place - 1];
        group->scores[place] = group->scores[place - 1];
    }
    group->entries[place] = entry;
    group->scores[place] = score;
    group->count += group->count < SAMPLE_GROUP;
}

void sample_choose(const input_table *table, sample_entries *chosen) {
    chosen->count = 0;
    for (int k = 1; k <= SAMPLE_GROUP; k++) {
        add(table, (size_t)(fmod(k * SPREAD, 1) * (double)table->count), chosen);
    }
    const double complex usual = chosen->count > 0 ? chosen->values[chosen->count / 2] : 0;
    leaders groups[2] = {{0}};
    for (size_t i = 0; i < table->count; i++) {
        const double signal = magnitude(entry_value(table, i) - usual);
        const point at = entry_point(table, i);
        if (isfinite(signal)) {
            compete(&groups[0], i, signal);
            compete(&groups[1], i,
                    -(double)(llabs(at.index[0]) + llabs(at.index[1]) + llabs(at.index[2])));
        }
    }
    for (int k = 0; k < groups[0].count; k++) {
        add(table, groups[0].entries[k], chosen);
        add(table, groups[1].entries[k], chosen);
    }
}
