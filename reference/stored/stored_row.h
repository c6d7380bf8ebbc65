/* A row of stored_2d.csv (c,alpha,n,m,value) or of stored_3d.csv (c,alpha,alpha3,n,m,l,value). */
#ifndef REFERENCE_STORED_ROW_H
#define REFERENCE_STORED_ROW_H

#include "reference/reference.h"

enum { STORED_DIGITS = 25, STORED_LINE_SIZE = 256, STORED_TEXT_SIZE = 48 };

typedef struct stored_row {
    double c;
    double alpha;
    double alpha3; /* 0 in two dimensions, like l */
    int64_t n;
    int64_t m;
    int64_t l;
    bool difference;           /* the value is B(n,m) - B(0,0): in two dimensions, at c = 0 */
    reference_value reference; /* the radius covers the rounding to STORED_DIGITS */
    char text[STORED_TEXT_SIZE];
} stored_row;

/* Whether `line` is a row for that many axes. A row with an empty value is one, with NaN. */
bool stored_row_parse(const char *line, int axes, stored_row *row);

/* Computes the row's text and reference from its parameters. */
lgf_status stored_row_compute(stored_row *row);

#endif
