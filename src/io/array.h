/* The array of doubles, real or complex, that the readers return and the writers take. Its values
 * are in C order, with the last index fastest. */
#ifndef IO_ARRAY_H
#define IO_ARRAY_H

#include "io/exit_status.h"
#include "io/text/format.h"

enum { ARRAY_AXES_MAX = 4 };

/* Start from zeros. The owner frees `values`, which a failed read leaves NULL. */
typedef struct array {
    int axes;
    int64_t shape[ARRAY_AXES_MAX];
    bool is_complex; /* each entry is then its real part and its imaginary part */
    double *values;
} array;

static inline size_t array_entries(const array *array) {
    size_t entries = 1;
    for (int axis = 0; axis < array->axes; axis++) {
        entries *= (size_t)array->shape[axis];
    }
    return entries;
}

/* The number of entries as a double, for a shape that may be too large for size_t. */
static inline double array_size(const array *array) {
    double entries = 1;
    for (int axis = 0; axis < array->axes; axis++) {
        entries *= (double)array->shape[axis];
    }
    return entries;
}

static inline size_t array_doubles(const array *array) {
    return array_entries(array) * (array->is_complex ? 2 : 1);
}

/* Gives a real array imaginary parts of 0. It fails only for lack of memory, and then frees the
 * values. */
exit_status array_make_complex(array *array);

/* A shape as --shape takes it, "5,6", for use as in printf("%s", shape_as_text(array).text). */
typedef struct shape_text {
    char text[ARRAY_AXES_MAX * NUMBER_TEXT_SIZE];
} shape_text;

shape_text shape_as_text(const array *array);

#endif
