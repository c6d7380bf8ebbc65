/* Which row of one table is which row of another that starts with the same columns.
 *
 * A row's key is its first columns: as few as tell the rows of the fresh table apart, and none that
 * holds a result. Rows with equal keys are partners. So are two rows that find none, if they follow
 * partners: one of them has a changed key, or a key that differs in its last digits. */
#ifndef EXPERIMENTS_MATCHING_H
#define EXPERIMENTS_MATCHING_H

#include "experiments/support/dataset.h"

#include <stdint.h>

#define NO_PARTNER SIZE_MAX

typedef struct matching {
    size_t key_width;
    size_t *of_kept; /* for each kept row, its partner among the fresh ones, or NO_PARTNER */
    size_t *of_fresh;
} matching;

matching matching_of(const dataset *kept, const dataset *fresh);
void matching_free(matching *matching);

/* The number of columns before the first that holds a result. */
size_t matching_key_limit(const dataset *table);

#endif
