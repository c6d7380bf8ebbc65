/* An array of doubles in C order, and the formats that it is kept in. */
#ifndef IO_ARRAY_H
#define IO_ARRAY_H

#include "io/exit_status.h"

enum { ARRAY_AXES_MAX = 3 };

/* Start from zeros. The owner frees `values`, which a failed read leaves NULL. */
typedef struct array {
    int axes;
    int64_t shape[ARRAY_AXES_MAX];
    double *values;
} array;

static inline size_t array_entries(const array *array) {
    size_t entries = 1;
    for (int axis = 0; axis < array->axes; axis++) {
        entries *= (size_t)array->shape[axis];
    }
    return entries;
}

#endif
