/* How a cell's time compares with those of the other methods on the same problem. A lead within the
 * spread of the timings is a tie. */
#ifndef COMPARE_SPEEDUP_H
#define COMPARE_SPEEDUP_H

#include "study.h"

typedef struct speedup {
    const cell *base; /* the baseline's cell for the same problem, or NULL */
    double factor;    /* NaN unless both have a time */
    bool is_tie;
} speedup;

speedup speedup_of(const study *study, const cell *cell, const entrant *baseline);

/* The decimals that give a factor two or three digits. */
int speedup_decimals(double factor);

/* Whether the cell is met, and no other that is met has a lead over it. */
bool is_fastest(const study *study, const cell *cell);

#endif
