/* The entries of a table at which errors are measured, and their certified values. */
#ifndef COMPARE_SAMPLE_H
#define COMPARE_SAMPLE_H

#include "study.h"

#include "reference/reference.h"

/* Indices from 0 to the end of an axis: all of them, or else spaced geometrically, since B changes
 * fastest near 0. */
typedef struct axis_sample {
    size_t count;
    bool whole;
    int64_t indices[AXIS_SAMPLE_MAX]; /* unless it is whole */
} axis_sample;

/* Every pair of a sampled n and a sampled m, with m fastest. */
typedef struct sample {
    lgf_lattice lattice;
    lgf_options options; /* the order and the difference, on one thread */
    table_size size;
    axis_sample n;
    axis_sample m;
    reference_value *values; /* NULL until a cell needs them */
} sample;

/* What is kept of a method's table, in memory that a child process shares. */
typedef struct sampled_table {
    int64_t not_finite;       /* in the whole table */
    int64_t first_not_finite; /* as a place in it */
    double values[];
} sampled_table;

/* Sets study->axis_samples: every index where Arb can afford it, unless --sample says otherwise. */
void sample_choose(study *study);

sample sample_of(const study *study, cell cell);
void sample_clear(sample *sample);

static inline size_t sample_size(const sample *sample) {
    return sample->n.count * sample->m.count;
}

static inline int64_t sample_index(const axis_sample *axis, size_t i) {
    return axis->whole ? (int64_t)i : axis->indices[i];
}

/* From a packed table of the sample's size. */
void sample_take(const sample *sample, const double *table, sampled_table *taken);

/* Fills in the outcome's errors. */
exit_status sample_measure(sample *sample, const sampled_table *taken, outcome *outcome);

#endif
