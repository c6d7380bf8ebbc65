/* Asks Arb for the true values of some entries of a table, or of all, within a budget of time. It
 * knows nothing of tolerances: the caller says how narrow the balls must be. */
#ifndef VERIFY_PROOF_H
#define VERIFY_PROOF_H

#include "audit/true_values.h"

/* The radius to aim for is the larger of `absolute`, in the table's units, and `relative` times the
 * kernel's value. 0 asks for the least that doubles can hold. */
typedef struct proof_accuracy {
    double absolute;
    double relative;
} proof_accuracy;

typedef struct proof_result {
    bool done;      /* Arb's balls were merged into the true values */
    double seconds; /* an estimate for one thread; infinite if no budget would be enough */
    char obstacle[LGF_MESSAGE_SIZE]; /* why not, if it is infinite */
} proof_result;

/* Proves the `count` listed entries, or the whole table if `entries` is NULL. If the estimate is
 * over `seconds_max` it returns at once, and changes nothing. */
proof_result proof_run(true_values *truth, const size_t *entries, size_t count,
                       proof_accuracy accuracy, double seconds_max);

#endif
