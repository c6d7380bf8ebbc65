/* The digits that a file holds, as its values show them. */
#ifndef VERIFY_FILE_PRECISION_H
#define VERIFY_FILE_PRECISION_H

#include "audit/audit.h"

#include <stdio.h>

typedef enum resolution_kind {
    RESOLUTION_FULL,
    RESOLUTION_DECIMALS,
    RESOLUTION_SIGNIFICANT,
    RESOLUTION_SINGLE /* every value is a float */
} resolution_kind;

typedef struct resolution {
    resolution_kind kind;
    int digits;
    tolerance rounding; /* a little more than rounding to them can cost */
} resolution;

resolution resolution_of(const subject *table);

/* Such as "the 4 decimals that its file holds". */
void resolution_print(FILE *stream, const resolution *resolution);

#endif
