/* The entries of a table at which errors are measured, and their proved values. They are all of its
 * entries, unless that would take too long or --sample says otherwise. */
#ifndef COMPARE_SAMPLE_H
#define COMPARE_SAMPLE_H

#include "study.h"

#include "reference/reference.h"

enum { AXIS_SAMPLE_MAX = 32 };

/* Indices from 0 to the end of an axis: all of them, or else spaced geometrically, since the kernel
 * changes fastest near 0. */
typedef struct axis_sample {
    size_t count;
    bool whole;
    int64_t indices[AXIS_SAMPLE_MAX]; /* unless it is whole */
} axis_sample;

typedef struct sample_proof sample_proof;

/* Every combination of the sampled indices, with the last axis fastest. */
typedef struct sample {
    const cell *cell; /* the first that has this kernel and size */
    int parts;        /* the doubles in a value */
    axis_sample axis[LGF_AXES_MAX];
    sample_proof *proof; /* NULL until a cell needs it */
} sample;

/* What is kept of a method's table, in memory that a child process shares. */
typedef struct sampled_table {
    int64_t not_finite;       /* entries of the whole table */
    int64_t first_not_finite; /* as a place in it */
    double values[];
} sampled_table;

/* Sets axis_sample and relative_floor in each cell. `asked` is from --sample, or 0. */
void sample_choose(study *study, int64_t asked);

sample sample_of(const cell *cell);
void sample_clear(sample *sample);

static inline size_t sample_size(const sample *sample) {
    return sample->axis[0].count * sample->axis[1].count * sample->axis[2].count;
}

static inline size_t sample_doubles(const sample *sample) {
    return sample_size(sample) * (size_t)sample->parts;
}

static inline bool sample_is_whole(const sample *sample) {
    return sample->axis[0].whole && sample->axis[1].whole && sample->axis[2].whole;
}

static inline int64_t sample_index(const axis_sample *axis, size_t i) {
    return axis->whole ? (int64_t)i : axis->indices[i];
}

/* From the whole packed table. */
void sample_take(const sample *sample, const double *table, sampled_table *taken);

/* Fills in the outcome's errors. *bound is the largest absolute one, with the proof's radius. */
exit_status sample_measure(sample *sample, const sampled_table *taken, outcome *outcome,
                           double *bound);

/* Zeros that a child process can write to, for munmap to release; or NULL. */
void *share_with_child(size_t bytes);

#endif
