/* Which points a list repeats, and which it lacks. An array does neither. */
#ifndef VERIFY_COVERAGE_H
#define VERIFY_COVERAGE_H

#include "input/placement.h"

typedef struct coverage {
    size_t repeated; /* entries after the first at their point */
    double missing;  /* of the points that the flags ask for */
    point first_missing;
} coverage;

/* Where the flags give some ranges only, the others are those of the list. */
exit_status coverage_find(const input_table *table, const placement *flags, coverage *coverage);

#endif
