/* Infers from a table's values how many digits its file holds, so that a table which is right but
 * rounded can be told from a wrong one. */
#ifndef VERIFY_FILE_PRECISION_H
#define VERIFY_FILE_PRECISION_H

#include "audit/tolerance.h"
#include "input/input_table.h"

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
    tolerance rounding; /* a little more than the error of rounding to those digits */
} file_precision;

file_precision precision_of(const input_table *table);

/* Prints a phrase such as "the 4 decimals that its file holds". */
void precision_print(FILE *stream, const file_precision *precision);

#endif
