/* Judges each entry of a table against the ball that holds its true value, and counts the results.
 * An entry passes or fails only if it would against every value in the ball. */
#ifndef VERIFY_JUDGEMENT_H
#define VERIFY_JUDGEMENT_H

#include "audit/tolerance.h"
#include "audit/true_values.h"

/* From best to worst. */
typedef enum entry_outcome {
    ENTRY_PASSES,
    ENTRY_NEAR_LIMIT, /* undecided: some values in the ball would pass it and others fail it */
    ENTRY_UNTESTED,   /* the same, with a ball that is wider than the whole tolerance */
    ENTRY_FAILS,
    ENTRY_OUTCOMES
} entry_outcome;

typedef enum error_measure {
    ERROR_ABSOLUTE,
    ERROR_RELATIVE,
    ERROR_OVER_ALLOWED,
    ERROR_MEASURES
} error_measure;

/* The tolerance in force. The default atol and the floor depend on the largest true value, which is
 * itself known only within a ball. So both are lower bounds, and may be up to `doubt` greater. */
typedef struct criterion {
    tolerance tolerance;
    double floor; /* a smaller error is put down to underflow, and passes */
    double doubt;
} criterion;

/* The allowed error where the true value has this magnitude. */
static inline double criterion_at(const criterion *criterion, double size) {
    const double allowed = tolerance_at(criterion->tolerance, size);
    return allowed > criterion->floor ? allowed : criterion->floor;
}

/* The criterion for a table whose flags give this tolerance. NULL asks for the default: a relative
 * 1e-10, plus 1e-11 of the largest true value. */
criterion criterion_for(const true_values *truth, const tolerance *given);

typedef struct entry_judgement {
    entry_outcome outcome;
    bool proved; /* it passes or fails by Arb's ball alone, or is not finite */
    bool finite;
    double size;    /* the magnitude of the ball's midpoint */
    double allowed; /* the tolerance there, or the least in the ball unless size_is_known */

    /* Measured from the midpoint, and infinite if the entry is not finite. The relative error is 0
     * where the true value is under the floor, and a lower bound unless size_is_known. */
    double errors[ERROR_MEASURES];
    bool size_is_known; /* to one per cent */
} entry_judgement;

entry_judgement judge_entry(const true_values *truth, const criterion *criterion, size_t i);

typedef struct audit_tally {
    size_t outcomes[ENTRY_OUTCOMES]; /* how many entries have each */
    size_t proved_passes;
    size_t proved_failures;
    size_t with_arb;                /* entries for which Arb has a ball */
    size_t not_finite;              /* NaN and infinities, which fail */
    size_t under_floor;             /* entries whose tolerance the floor widens */
    size_t zero_would_pass;         /* other entries that would pass if the kernel were left out */
    size_t first_untested;          /* an entry, if any is untested */
    double untested_radius;         /* the widest ball among the untested entries */
    double size_bound;              /* no true value is larger */
    size_t largest[ERROR_MEASURES]; /* the finite entry with the largest error, by each measure */
} audit_tally;

audit_tally judge_table(const true_values *truth, const criterion *criterion);

#endif
