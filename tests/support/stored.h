/* The certified values stored in reference/. A file that cannot be read fails the test. */
#ifndef TESTS_STORED_H
#define TESTS_STORED_H

#include "reference/stored/stored_row.h"

typedef struct stored_values {
    const stored_row *rows; /* valid until the program ends */
    size_t count;
} stored_values;

stored_values stored_2d(void);

/* The unbounded 3D kernel. */
stored_values stored_3d(void);

#endif
