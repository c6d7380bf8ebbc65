/* The paper's claims, each with the verdict that the data gives. */
#ifndef EXPERIMENTS_CLAIMS_H
#define EXPERIMENTS_CLAIMS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum verdict { REPRODUCED, CORRECTED, NOT_REPRODUCED, MACHINE_DEPENDENT } verdict;

const char *verdict_text(verdict verdict);

static inline verdict reproduced_if(bool holds) {
    return holds ? REPRODUCED : NOT_REPRODUCED;
}

/* For a claim that is suspected of a misprint. */
static inline verdict corrected_if(bool holds_as_printed, bool holds_corrected) {
    return holds_as_printed ? REPRODUCED : holds_corrected ? CORRECTED : NOT_REPRODUCED;
}

/* For a claim about time, which no other machine can do more than agree with. */
static inline verdict machine_dependent_if(bool holds) {
    return holds ? MACHINE_DEPENDENT : NOT_REPRODUCED;
}

/* The id of a claim that rests on timings, and of no other, ends so. */
#define TIMED_ENDING "_timing"

enum { CLAIMS_MAX = 16, CLAIM_TEXT_SIZE = 256 };

typedef struct claim {
    char id[CLAIM_TEXT_SIZE];
    char statement[CLAIM_TEXT_SIZE];
    char published[CLAIM_TEXT_SIZE];
    const char *rule; /* what the verdict asks of the data */
    verdict verdict;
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
