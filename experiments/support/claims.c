#include "experiments/support/claims.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Empirical: on a shared host a ratio moves by up to a third from one run to the next, however
 * well the samples of each run agree. */
#define NOISE_MIN (4.0 / 3)

static const struct {
    const char *text;
    const char *meaning;
} verdicts[VERDICT_COUNT] = {
    [REPRODUCED] = {"reproduced", "It holds as published."},
    [CORRECTED] = {"corrected",
                   "It fails as printed, and passes the same test once a misprint is put right."},
    [NOT_REPRODUCED] = {"not reproduced", "The paper's method does not give what the paper says."},
    [NOT_TESTED] = {"not tested", "Nothing here bears on it."},
    [EXCEEDED_HERE] = {"exceeded here",
                       "These programs on this machine do better than a claim about time says."},
    [HOLDS_HERE] = {"holds here", "The claim fits them."},
    [TOO_CLOSE] = {"too close to call",
                   "The measurement is within its noise of the least that the claim needs. The "
                   "noise is the spread of the timings, and at least a factor of 4/3."},
    [DOES_NOT_HOLD_HERE] = {"does not hold here", "They fall short of it. That does not refute the "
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

static double mean_spread(rows timings) {
    double sum = 0;
    for (size_t row = 0; row < count_of(timings); row++) {
        sum += number_at(timings, row, "spread") / (double)count_of(timings);
    }
    return sum;
}

time_ratio time_ratio_of(double value, rows numerator, rows denominator) {
    const double noise = 1 + mean_spread(numerator) + mean_spread(denominator);
    return (time_ratio){value, fmax(NOISE_MIN, noise)};
}

/* Near `most` the claim holds whichever side the ratio is on, so that is no close call. */
verdict verdict_on_time(time_ratio ratio, double least, double most) {
    const double low = ratio.value / ratio.noise;
    if (low >= least) {
        return low > most ? EXCEEDED_HERE : HOLDS_HERE;
    }
    return ratio.value * ratio.noise >= least ? TOO_CLOSE : DOES_NOT_HOLD_HERE;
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
