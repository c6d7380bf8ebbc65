/* Judges each entry of a table against the ball that holds its true value, and counts the results.
 * An entry passes or fails only if it would against every value in the ball. */
#ifndef VERIFY_JUDGEMENT_H
#define VERIFY_JUDGEMENT_H

#include "audit/tolerance.h"
#include "audit/true_values.h"

/* From best to worst. */
typedef enum entry_outcome {
    ENTRY_PASSES,
    ENTRY_NEAR_LIMIT, /* the limit runs through the ball, which is narrower than the tolerance */
    ENTRY_UNTESTED,   /* it runs through a ball that is wider than the whole tolerance */
    ENTRY_FAILS,
    ENTRY_OUTCOMES
} entry_outcome;

typedef enum error_measure {
    ERROR_ABSOLUTE,
    ERROR_RELATIVE,
    ERROR_OVER_ALLOWED,
    ERROR_MEASURES
} error_measure;

/* The tolerance in force. The default one is a fraction of the largest true value, which is itself
 * known only within a ball. So its atol is a lower bound, and may be up to `atol_doubt` greater. */
typedef struct criterion {
    tolerance tolerance;
    double atol_doubt;
} criterion;

typedef struct entry_judgement {
    entry_outcome outcome;
    bool proved; /* it passes or fails by Arb's ball alone, or is not finite */
    bool finite;
    double size;    /* the magnitude of the ball's midpoint */
    double allowed; /* the tolerance there, or the least in the ball unless size_is_known */

    /* Measured from the midpoint, and infinite if the entry is not finite. The relative error is 0
     * where the true value is under LGF_VALUE_MIN, and a lower bound unless size_is_known. */
    double errors[ERROR_MEASURES];
    bool size_is_known; /* to one per cent */
} entry_judgement;

entry_judgement judge_entry(const true_values *truth, const criterion *criterion, size_t i);

/* The criterion when no flag gives one: a relative 1e-10, plus 1e-11 of the largest true value. */
criterion default_criterion(const true_values *truth);

typedef struct audit_tally {
    size_t outcomes[ENTRY_OUTCOMES]; /* how many entries have each */
    size_t proved_passes;
    size_t proved_failures;
    size_t with_arb;        /* entries for which Arb has a ball */
    size_t not_finite;      /* NaN and infinities, which fail */
    size_t zero_would_pass; /* true values above LGF_VALUE_MIN that are within their tolerance */
    size_t first_untested;  /* an entry, if any is untested */
    double untested_radius; /* the widest ball among the untested entries */
    double size_bound;      /* no true value is larger */
    size_t largest[ERROR_MEASURES]; /* the finite entry with the largest error, by each measure */
} audit_tally;

audit_tally judge_table(const true_values *truth, const criterion *criterion);

#endif
