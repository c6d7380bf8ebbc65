/* The paper's claims and our own findings, each with the verdict that the data gives. */
#ifndef EXPERIMENTS_CLAIMS_H
#define EXPERIMENTS_CLAIMS_H

#include "experiments/support/selection.h"

typedef enum verdict {
    REPRODUCED,
    CORRECTED,
    NOT_REPRODUCED,
    NOT_TESTED,
    EXCEEDED_HERE,
    HOLDS_HERE,
    TOO_CLOSE,
    DOES_NOT_HOLD_HERE,
    FOUND,
    NOT_FOUND,
    VERDICT_COUNT
} verdict;

const char *verdict_text(verdict verdict);
const char *verdict_meaning(verdict verdict);

static inline verdict reproduced_if(bool holds) {
    return holds ? REPRODUCED : NOT_REPRODUCED;
}

/* For a formula that is suspected of a misprint. Both forms must face the same test. */
static inline verdict corrected_if(bool holds_as_printed, bool holds_corrected) {
    return holds_as_printed ? REPRODUCED : holds_corrected ? CORRECTED : NOT_REPRODUCED;
}

/* A ratio of two times, and the factor by which it may be off either way. */
typedef struct time_ratio {
    double value;
    double noise;
} time_ratio;

/* The ratio `value` of the times in two sets of rows, with the noise that their spreads show. */
time_ratio time_ratio_of(double value, rows numerator, rows denominator);

/* For a claim about time, which another machine and language can neither confirm nor refute. The
 * claim holds from the ratio `least` on, and is exceeded past `most`, which may be infinite. */
verdict verdict_on_time(time_ratio ratio, double least, double most);

/* For a statement of our own. */
static inline verdict found_if(bool holds) {
    return holds ? FOUND : NOT_FOUND;
}

/* The id of a claim that rests on timings, and of no other, ends so. */
#define TIMED_ENDING "_timing"

enum { CLAIMS_MAX = 16, CLAIM_TEXT_SIZE = 256 };

/* If a new rule gives the same data another verdict, reword the claim, and add the released verdict
 * to driver/edition.c. Otherwise the check of an earlier folder takes it for an edit. */
typedef struct claim {
    char id[CLAIM_TEXT_SIZE];
    char statement[CLAIM_TEXT_SIZE];
    char published[CLAIM_TEXT_SIZE]; /* empty for a finding of our own */
    const char *rule;                /* what the verdict asks of the data */
    verdict verdict;
    char beside[CLAIM_TEXT_SIZE]; /* the id of a claim that this one repeats in Python, or empty */
    rows needs; /* rows that an earlier folder lacks, without which it is not tested; optional */
    char measured[CLAIM_TEXT_SIZE];
} claim;

/* Those of one experiment. */
typedef struct claims {
    size_t count;
    claim items[CLAIMS_MAX];
} claims;

/* The format and what follows it give claim.measured. */
void claims_add(claims *claims, claim claim, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
