/* Which points a list repeats, and which it lacks. An array does neither. */
#ifndef VERIFY_COVERAGE_H
#define VERIFY_COVERAGE_H

#include "subject.h"

typedef struct coverage {
    size_t repeated; /* entries after the first at their point */
    int64_t missing; /* of the points that the flags ask for */
    point first_missing;
} coverage;

/* If the flags give the range of one index only, the other's is that of the list. */
exit_status coverage_find(const subject *table, const subject_source *source, coverage *coverage);

#endif
