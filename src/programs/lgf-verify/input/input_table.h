/* The table under audit: values, and the lattice point that each claims to be at. */
#ifndef VERIFY_INPUT_TABLE_H
#define VERIFY_INPUT_TABLE_H

#include "io/exit_status.h"
#include "lib/problem/window.h"

#include <complex.h>
#include <math.h>

/* In two dimensions l is 0. */
typedef struct point {
    int64_t index[LGF_AXES_MAX];
} point;

/* The part of a square or a cube in which no index is above the one before it, or below. */
typedef enum wedge_side { WEDGE_NONE, WEDGE_LOWER, WEDGE_UPPER } wedge_side;

typedef struct input_table {
    int axes;
    size_t count;
    bool is_complex;
    double *values;
    lgf_range range[LGF_AXES_MAX];  /* the smallest box around the entries */
    int64_t *indices[LGF_AXES_MAX]; /* NULL if they fill it, in the order of an array */
    bool listed;                    /* the indices come from the file */
    bool flat;                      /* the shape does not */
    bool transposed;                /* in an array, n varies fastest */
    wedge_side wedge;               /* of an array, with its indices in the order of storage */
} input_table;

void input_table_free(input_table *table);

point entry_point(const input_table *table, size_t i);

/* Entry i of values that have one part or two. */
static inline double complex value_at(const double *values, bool is_complex, size_t i) {
    return is_complex ? ((const double complex *)values)[i] : values[i];
}

static inline double complex entry_value(const input_table *table, size_t i) {
    return value_at(table->values, table->is_complex, i);
}

static inline double magnitude(double complex value) {
    return cimag(value) == 0 ? fabs(creal(value)) : cabs(value);
}

static inline lgf_place_name entry_name(const input_table *table, size_t i) {
    const point at = entry_point(table, i);
    return lgf_name_place(table->axes, at.index);
}

/* The same point with its axes in reverse. */
point point_reversed(point at, int axes);

/* Moves to the next point of a box, or of one wedge of a cube, with the last index fastest. It
 * returns false after the last. */
bool point_advance(point *at, int axes, const lgf_range *ranges, wedge_side wedge);

bool wedge_holds(wedge_side wedge, point at, int axes);
double wedge_entries(int axes, int64_t side);

/* Gives the table arrays for its indices, and sets one entry's. */
exit_status input_table_allocate_indices(input_table *table);
void entry_set_point(input_table *table, size_t i, point at);

/* The indices of a table that has a wedge, and no indices yet. */
exit_status input_table_index_wedge(input_table *table);

/* Sets the ranges from the indices. */
void input_table_fit_ranges(input_table *table);

#endif
