#include "experiments/support/claims.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *text;
    const char *meaning;
} verdicts[VERDICT_COUNT] = {
    [REPRODUCED] = {"reproduced", "It holds as published."},
    [CORRECTED] = {"corrected",
                   "It fails as printed, and passes the same test once a misprint is put right."},
    [NOT_REPRODUCED] = {"not reproduced", "The paper's method does not give what the paper says."},
    [NOT_TESTED] = {"not tested", "Nothing here bears on it."},
    [HOLDS_HERE] = {"holds here", "A claim about time fits these programs on this machine."},
    [DOES_NOT_HOLD_HERE] = {"does not hold here", "It does not fit them. That does not refute the "
                                                  "paper, which timed other programs elsewhere."},
    [FOUND] = {"our finding", "The data shows it. The paper makes no such claim, either way."},
    [NOT_FOUND] = {"not found", "The data does not show a statement of ours."},
};

const char *verdict_text(verdict verdict) {
    return verdicts[verdict].text;
}

const char *verdict_meaning(verdict verdict) {
    return verdicts[verdict].meaning;
}

void claims_add(claims *claims, claim claim, const char *format, ...) {
    if (claims->count == CLAIMS_MAX) {
        abort();
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(claim.measured, sizeof claim.measured, format, arguments);
    va_end(arguments);
    if (claim.needs.table && count_of(claim.needs) == 0) {
        claim.verdict = NOT_TESTED;
        snprintf(claim.measured, sizeof claim.measured, "this folder has no data for it");
    }
    claims->items[claims->count++] = claim;
}
