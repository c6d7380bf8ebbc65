/* The worst entries of a table: those that the report lists, and that Arb confirms if it cannot
 * take them all. */
#ifndef VERIFY_WORST_ENTRIES_H
#define VERIFY_WORST_ENTRIES_H

#include "audit/judgement.h"

typedef struct worst_entries {
    size_t *entries; /* failures first, then untested ones, and each kind by error over tolerance */
    size_t count;
} worst_entries;

/* Picks the `wanted` worst entries, which is at least 1, and adds those with the tally's largest
 * errors. So `entries` needs room for wanted + ERROR_MEASURES. */
void worst_choose(worst_entries *worst, size_t wanted, const true_values *truth,
                  const criterion *criterion, const audit_tally *tally);

/* Puts the same entries in order again, after their balls have changed. */
void worst_sort(worst_entries *worst, const true_values *truth, const criterion *criterion);

#endif
