/* The table under audit: values, and the lattice point that each claims to be at. */
#ifndef VERIFY_SUBJECT_H
#define VERIFY_SUBJECT_H

#include "io/exit_status.h"
#include "lib/problem/window.h"

typedef enum table_format {
    TABLE_DETECT,
    TABLE_POINTS, /* CSV of n,m,value */
    TABLE_GRID,   /* CSV with one row for each n */
    TABLE_NPY,
    TABLE_RAW
} table_format;

/* The file, and what the flags say about it. */
typedef struct subject_source {
    const char *path;
    table_format format;
    lgf_range range[2]; /* of n and m */
    bool has_range[2];
    bool transposed; /* an array is stored as [m][n] */
} subject_source;

typedef struct point {
    int64_t n;
    int64_t m;
} point;

typedef struct subject {
    size_t count;
    double *values;
    int64_t *n; /* NULL for an array, which fills `range` */
    int64_t *m;
    lgf_range range[2]; /* the smallest box around the entries */
    bool n_fastest;     /* the order of an array's values */
} subject;

/* Call table_free whatever the status. */
exit_status table_read(const subject_source *source, subject *table);
void table_free(subject *table);

/* Where entry i of an array is, if it is stored in the given order. */
static inline point table_array_point(const subject *table, size_t i, bool n_fastest) {
    const int64_t length = lgf_length(table->range[n_fastest ? 0 : 1]);
    const int64_t slow = (int64_t)i / length;
    const int64_t fast = (int64_t)i % length;
    return (point){table->range[0].first + (n_fastest ? fast : slow),
                   table->range[1].first + (n_fastest ? slow : fast)};
}

static inline point table_point(const subject *table, size_t i) {
    return table->n ? (point){table->n[i], table->m[i]}
                    : table_array_point(table, i, table->n_fastest);
}

#endif
