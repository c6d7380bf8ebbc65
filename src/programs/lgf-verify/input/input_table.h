/* The table under audit: values, and the lattice point that each claims to be at. */
#ifndef VERIFY_INPUT_TABLE_H
#define VERIFY_INPUT_TABLE_H

#include "io/exit_status.h"
#include "lib/problem/window.h"

#include <complex.h>
#include <math.h>

/* A lattice point (n, m, l). In two dimensions l is 0. */
typedef struct point {
    int64_t index[LGF_AXES_MAX];
} point;

/* A kernel with equal spacings is symmetric in its indices, so some tables store only a wedge of
 * the square or cube: the lower one has l <= m <= n, and the upper one n <= m <= l. */
typedef enum wedge_side { WEDGE_NONE, WEDGE_LOWER, WEDGE_UPPER } wedge_side;

typedef struct input_table {
    int axes;
    size_t count;
    bool is_complex;
    double *values;                 /* `count` of them, each two doubles if complex */
    lgf_range range[LGF_AXES_MAX];  /* the smallest box around the entries */
    int64_t *indices[LGF_AXES_MAX]; /* of each entry; NULL if the entries fill `range` in order */
    bool listed;                    /* the file is a list that gives the indices of each value */
    bool flat;                      /* the file is one line of values, with no shape of its own */
    bool constant_rows; /* it would be taken for a list, but most rows repeat one number */
    bool transposed;    /* in an array, n varies fastest */
    wedge_side wedge;   /* the wedge that an array holds, with the slowest index as n */
} input_table;

void input_table_free(input_table *table);

/* The lattice point of entry i. */
point entry_point(const input_table *table, size_t i);

/* Element i of an array of real or complex doubles. */
static inline double complex value_at(const double *values, bool is_complex, size_t i) {
    return is_complex ? ((const double complex *)values)[i] : values[i];
}

static inline double complex entry_value(const input_table *table, size_t i) {
    return value_at(table->values, table->is_complex, i);
}

/* |value|, without the cost of cabs for a real one. */
static inline double magnitude(double complex value) {
    return cimag(value) == 0 ? fabs(creal(value)) : cabs(value);
}

/* The point of entry i as text, such as "(7, 2)". */
static inline lgf_place_name entry_name(const input_table *table, size_t i) {
    const point at = entry_point(table, i);
    return lgf_name_place(table->axes, at.index);
}

static inline bool point_is_origin(point at) {
    return at.index[0] == 0 && at.index[1] == 0 && at.index[2] == 0;
}

/* (m, n) for (n, m), and (l, m, n) for (n, m, l). */
point point_reversed(point at, int axes);

/* Moves to the next point of a box, or of one wedge of a cube, with the last index fastest. It
 * returns false after the last. */
bool point_advance(point *at, int axes, const lgf_range *ranges, wedge_side wedge);

/* Whether the point lies in the wedge. Every point lies in WEDGE_NONE. */
bool wedge_holds(wedge_side wedge, point at, int axes);

/* The number of points in a wedge of a square or cube with this side. */
double wedge_entries(int axes, int64_t side);

/* Allocates `indices`, which entry_set_point then fills one entry at a time. */
exit_status input_table_allocate_indices(input_table *table);
void entry_set_point(input_table *table, size_t i, point at);

/* Allocates and fills `indices` for a table whose values are one packed wedge of its `range`. */
exit_status input_table_index_wedge(input_table *table);

/* Sets `range` to the smallest box around `indices`. */
void input_table_fit_ranges(input_table *table);

#endif
