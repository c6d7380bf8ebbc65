#include "audit/judgement.h"

#include <float.h>

/* The absolute part passes a table that is good to 1e-12 around the origin. It shrinks with the
 * values, so that zeros never pass for a far window. */
#define DEFAULT_RTOL 1e-10
#define DEFAULT_ATOL_FRACTION 1e-11

/* Covers the roundings in computing an error and its limit, so that they never decide an entry. */
#define MARGIN (1 + 8 * DBL_EPSILON)

/* A true value counts as known if its radius is under this fraction of it. */
#define KNOWN_FRACTION 0.01

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* `error` and `size` are those of the midpoint of a ball with this radius. */
static inline entry_outcome outcome_within(const criterion *criterion, double error, double size,
                                           double radius) {
    const double least = tolerance_at(criterion->tolerance, larger(size - MARGIN * radius, 0));
    if (MARGIN * (error + radius) <= least) {
        return ENTRY_PASSES;
    }
    const double most = tolerance_at(criterion->tolerance, size + radius) + criterion->atol_doubt;
    if (error > MARGIN * (most + radius)) {
        return ENTRY_FAILS;
    }
    return radius + criterion->atol_doubt <= least ? ENTRY_NEAR_LIMIT : ENTRY_UNTESTED;
}

entry_judgement judge_entry(const true_values *truth, const criterion *criterion, size_t i) {
    const double complex value = entry_value(truth->table, i);
    const true_ball ball = true_ball_at(truth, i);
    const double size = magnitude(ball.midpoint);
    const bool size_is_known = ball.radius <= KNOWN_FRACTION * size;
    const double least_size = size_is_known ? size : larger(size - ball.radius, 0);
    entry_judgement entry = {.finite = isfinite(creal(value)) && isfinite(cimag(value)),
                             .size = size,
                             .allowed = tolerance_at(criterion->tolerance, least_size),
                             .size_is_known = size_is_known};
    if (!entry.finite) {
        entry.outcome = ENTRY_FAILS;
        entry.proved = true;
        for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
            entry.errors[measure] = INFINITY;
        }
        return entry;
    }
    const double error = magnitude((value - ball.midpoint) - ball.low);
    entry.outcome = outcome_within(criterion, error, size, ball.radius);
    entry.proved = (entry.outcome == ENTRY_PASSES || entry.outcome == ENTRY_FAILS) &&
                   isfinite(ball.proved_radius) &&
                   outcome_within(criterion, error, size, ball.proved_radius) == entry.outcome;
    entry.errors[ERROR_ABSOLUTE] = error;
    entry.errors[ERROR_OVER_ALLOWED] = error / entry.allowed;
    if (size + ball.radius >= LGF_VALUE_MIN) {
        entry.errors[ERROR_RELATIVE] = entry.size_is_known
                                           ? error / size
                                           : larger(error - ball.radius, 0) / (size + ball.radius);
    }
    return entry;
}

criterion default_criterion(const true_values *truth) {
    double lower = 0;
    double upper = 0;
    for (size_t i = 0; i < truth->table->count; i++) {
        const true_ball ball = true_ball_at(truth, i);
        const double size = magnitude(ball.midpoint);
        lower = larger(lower, size - ball.radius);
        upper = larger(upper, size + ball.radius);
    }
    return (criterion){{DEFAULT_ATOL_FRACTION * lower, DEFAULT_RTOL},
                       DEFAULT_ATOL_FRACTION * (upper - lower)};
}

audit_tally judge_table(const true_values *truth, const criterion *criterion) {
    audit_tally tally = {0};
    double largest[ERROR_MEASURES] = {-1, -1, -1};
    for (size_t i = 0; i < truth->table->count; i++) {
        const entry_judgement entry = judge_entry(truth, criterion, i);
        const true_ball ball = true_ball_at(truth, i);
        if (entry.outcome == ENTRY_UNTESTED) {
            tally.first_untested = tally.outcomes[ENTRY_UNTESTED] == 0 ? i : tally.first_untested;
            tally.untested_radius = larger(tally.untested_radius, ball.radius);
        }
        tally.outcomes[entry.outcome]++;
        tally.proved_passes += entry.proved && entry.outcome == ENTRY_PASSES;
        tally.proved_failures += entry.proved && entry.outcome == ENTRY_FAILS;
        tally.with_arb += isfinite(ball.proved_radius) != 0;
        tally.not_finite += !entry.finite;
        tally.zero_would_pass +=
            entry.size + ball.radius > LGF_VALUE_MIN && entry.size + ball.radius <= entry.allowed;
        tally.size_bound = larger(tally.size_bound, entry.size + ball.radius);
        for (error_measure measure = 0; entry.finite && measure < ERROR_MEASURES; measure++) {
            if (entry.errors[measure] > largest[measure]) {
                largest[measure] = entry.errors[measure];
                tally.largest[measure] = i;
            }
        }
    }
    return tally;
}
