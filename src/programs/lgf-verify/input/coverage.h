/* Finds the points that a list repeats, and those that it lacks of the ranges which the flags give.
 * Missing points fail a table, which catches output that was cut short. */
#ifndef VERIFY_COVERAGE_H
#define VERIFY_COVERAGE_H

#include "input/placement.h"

typedef struct coverage {
    size_t repeated; /* entries after the first at their point */
    double missing;  /* of the points that the flags ask for */
    point first_missing;
} coverage;

/* An array repeats and lacks nothing. If the flags give the ranges of some axes only, the others
 * are taken from the list. If they give no range and no wedge, no point is missing. */
exit_status coverage_find(const input_table *table, const placement *flags, coverage *coverage);

#endif
