/* The digits that a file holds, as its values show them. */
#ifndef VERIFY_FILE_PRECISION_H
#define VERIFY_FILE_PRECISION_H

#include "audit/audit.h"

#include <stdio.h>

typedef enum precision_kind {
    PRECISION_FULL,
    PRECISION_DECIMALS,
    PRECISION_SIGNIFICANT,
    PRECISION_SINGLE /* every value is a float */
} precision_kind;

typedef struct file_precision {
    precision_kind kind;
    int digits;
    tolerance rounding; /* a little more than rounding to them can cost */
} file_precision;

file_precision precision_of(const input_table *table);

/* Such as "the 4 decimals that its file holds". */
void precision_print(FILE *stream, const file_precision *file_precision);

#endif
