/* The entries of a table at which errors are measured, and their certified values. */
#ifndef COMPARE_SAMPLE_H
#define COMPARE_SAMPLE_H

#include "study.h"

#include "reference/reference.h"

enum { SAMPLE_MAX = AXIS_SAMPLE_MAX * AXIS_SAMPLE_MAX };

/* Indices from 0 to the end of an axis, spaced geometrically, since B changes fastest near 0. */
typedef struct axis_sample {
    size_t count;
    int64_t indices[AXIS_SAMPLE_MAX];
} axis_sample;

axis_sample sample_axis(int64_t length, int64_t count);

/* Every pair of a sampled n and a sampled m, with m fastest. */
typedef struct sample {
    double c;
    double alpha;
    bool difference;
    table_size size;
    axis_sample n;
    axis_sample m;
    bool certified; /* `values` has been filled */
    reference_value values[SAMPLE_MAX];
} sample;

/* What is kept of a method's table. */
typedef struct sampled_table {
    double values[SAMPLE_MAX];
    int64_t not_finite;       /* in the whole table */
    int64_t first_not_finite; /* as a place in it */
} sampled_table;

/* The certified values are computed when a cell first needs them. */
void sample_start(sample *sample, const study *study, cell cell);

/* From a packed table of the sample's size. */
void sample_take(const sample *sample, const double *table, sampled_table *taken);

/* Fills in the outcome's errors. */
exit_status sample_measure(sample *sample, const sampled_table *taken, outcome *outcome);

#endif
