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
    const double least = criterion_at(criterion, larger(size - MARGIN * radius, 0));
    if (MARGIN * (error + radius) <= least) {
        return ENTRY_PASSES;
    }
    const double most = criterion_at(criterion, size + radius) + criterion->doubt;
    if (error > MARGIN * (most + radius)) {
        return ENTRY_FAILS;
    }
    return radius + criterion->doubt <= least ? ENTRY_NEAR_LIMIT : ENTRY_UNTESTED;
}

entry_judgement judge_entry(const true_values *truth, const criterion *criterion, size_t i) {
    const double complex value = entry_value(truth->table, i);
    const true_ball ball = true_ball_at(truth, i);
    const double size = magnitude(ball.midpoint);
    const bool size_is_known = ball.radius <= KNOWN_FRACTION * size;
    const double least_size = size_is_known ? size : larger(size - ball.radius, 0);
    entry_judgement entry = {.finite = isfinite(creal(value)) && isfinite(cimag(value)),
                             .size = size,
                             .allowed = criterion_at(criterion, least_size),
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
    if (size + ball.radius >= criterion->floor) {
        entry.errors[ERROR_RELATIVE] = entry.size_is_known
                                           ? error / size
                                           : larger(error - ball.radius, 0) / (size + ball.radius);
    }
    return entry;
}

/* The floor excuses the tail of a table, never the whole of it: it does not exceed the tolerance of
 * the largest true value. */
static double floor_for(const true_values *truth, tolerance tolerance, double largest) {
    return fmin(underflow_error(truth->claim.scale),
                larger(UNDERFLOW_MIN, tolerance_at(tolerance, largest)));
}

criterion criterion_for(const true_values *truth, const tolerance *given) {
    double lower = 0; /* bounds on the largest true value, and the largest midpoint */
    double upper = 0;
    double middle = 0;
    for (size_t i = 0; i < truth->table->count; i++) {
        const true_ball ball = true_ball_at(truth, i);
        const double size = magnitude(ball.midpoint);
        lower = larger(lower, size - ball.radius);
        upper = larger(upper, size + ball.radius);
        middle = larger(middle, size);
    }
    const tolerance least =
        given ? *given : (tolerance){DEFAULT_ATOL_FRACTION * lower, DEFAULT_RTOL};
    const tolerance most =
        given ? *given : (tolerance){DEFAULT_ATOL_FRACTION * upper, DEFAULT_RTOL};
    const double atol_doubt = given ? 0 : DEFAULT_ATOL_FRACTION * (upper - lower);
    if (middle < UNDERFLOW_MIN) {
        /* Every true value underflows, and the heat kernel alone can pass a table of zeros. */
        return (criterion){least, underflow_error(truth->claim.scale), atol_doubt};
    }
    const double floor = floor_for(truth, least, lower);
    return (criterion){least, floor, atol_doubt + (floor_for(truth, most, upper) - floor)};
}

/* Counts an entry that its tolerance hardly tests. A difference is exactly 0 at the origin, which
 * is no such entry. */
static void count_weak_test(audit_tally *tally, const true_values *truth,
                            const criterion *criterion, size_t i, double allowed) {
    const true_ball ball = true_ball_at(truth, i);
    const double kernel_size = magnitude(ball.midpoint - truth->claim.offset) + ball.radius;
    const bool under_floor =
        allowed <= criterion->floor &&
        tolerance_at(criterion->tolerance, magnitude(ball.midpoint) + ball.radius) < allowed;
    if ((!under_floor && kernel_size > allowed) ||
        (truth->claim.options.difference && point_is_origin(entry_point(truth->table, i)))) {
        return;
    }
    tally->under_floor += under_floor;
    tally->zero_would_pass += !under_floor && kernel_size > criterion->floor;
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
        count_weak_test(&tally, truth, criterion, i, entry.allowed);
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
