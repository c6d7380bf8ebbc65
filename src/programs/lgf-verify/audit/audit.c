#include "audit/audit.h"

#include "lib/base/memory.h"

#include <float.h>
#include <stdlib.h>

/* The accuracy of each pass of Arb. `absolute` is a fraction of the least tolerance among the
 * entries. The first pass leaves undecided only an entry whose error is all but equal to its
 * tolerance, and the last asks for all that a pair of doubles can hold. */
static const proof_accuracy passes[] = {{1e-8, 1e-19}, {1e-17, 1e-29}, {0, 0}};
enum { PASSES = sizeof passes / sizeof passes[0] };

/* The budget for confirming the worst entries, unless --arb-seconds is larger. */
#define CONFIRM_SECONDS_EACH 1.0
#define CONFIRM_SECONDS_MIN 30.0

/* A subset of the table's entries; all of them if `entries` is NULL. */
typedef struct entry_subset {
    size_t *entries;
    size_t count;
} entry_subset;

static void update_criterion(audit *audit) {
    const audit_request *request = &audit->request;
    audit->criterion =
        criterion_for(&audit->truth, request->default_tolerance ? NULL : &request->tolerance);
}

/* The least tolerance that any value within the balls of these entries would have. It takes the
 * lowest floor, because narrower balls may lower the criterion's. */
static double least_tolerance(const audit *audit, entry_subset subset) {
    double least = INFINITY;
    for (size_t k = 0; k < subset.count; k++) {
        const true_ball ball = true_ball_at(&audit->truth, subset.entries ? subset.entries[k] : k);
        const double size = magnitude(ball.midpoint) - ball.radius;
        least = size < least ? size : least;
    }
    return fmax(UNDERFLOW_MIN, tolerance_at(audit->criterion.tolerance, fmax(least, 0)));
}

static proof_result prove(audit *audit, entry_subset subset, int pass, double seconds_max) {
    const proof_accuracy accuracy = {passes[pass].absolute *
                                         fmin(least_tolerance(audit, subset), DBL_MAX),
                                     passes[pass].relative};
    const proof_result result =
        proof_run(&audit->truth, subset.entries, subset.count, accuracy, seconds_max);
    if (result.done) {
        update_criterion(audit);
    }
    return result;
}

/* Whether a narrower ball could settle more about entry i. An entry that the heat kernel decides,
 * and that Arb has not seen, counts only if `for_proof`. Once a ball is as narrow as the rounding
 * of the tolerance itself, an entry that is still undecided lies exactly on the limit. */
static bool needs_narrower_ball(const audit *audit, size_t i, bool for_proof) {
    const entry_judgement entry = audit_entry(audit, i);
    const double proved_radius = true_ball_at(&audit->truth, i).proved_radius;
    const bool decided = entry.outcome == ENTRY_PASSES || entry.outcome == ENTRY_FAILS;
    return !entry.proved && proved_radius > DBL_EPSILON * entry.allowed &&
           (!decided || for_proof || isfinite(proved_radius));
}

/* Those of `among` that need a narrower ball, for the caller to free; none if memory is short. */
static entry_subset open_entries(const audit *audit, entry_subset among, bool for_proof) {
    size_t count = 0;
    for (size_t k = 0; k < among.count; k++) {
        count += needs_narrower_ball(audit, among.entries ? among.entries[k] : k, for_proof);
    }
    entry_subset open = {count > 0 ? lgf_allocate(count, sizeof(size_t)) : NULL, 0};
    for (size_t k = 0; open.entries && open.count < count; k++) {
        const size_t i = among.entries ? among.entries[k] : k;
        if (needs_narrower_ball(audit, i, for_proof)) {
            open.entries[open.count++] = i;
        }
    }
    return open;
}

/* Sends the open entries of `among` to Arb, with more precision in each pass, until none is left.
 * Returns the pass that did not fit the budget, or a result that is done. */
static proof_result narrow(audit *audit, entry_subset among, bool for_proof, int first_pass,
                           double seconds_max) {
    proof_result result = {.done = true};
    for (int pass = first_pass; pass < PASSES && result.done; pass++) {
        const entry_subset open = open_entries(audit, among, for_proof);
        if (open.count > 0) {
            result = prove(audit, open, pass, seconds_max);
        }
        free(open.entries);
        if (open.count == 0) {
            break;
        }
    }
    return result;
}

/* Confirms the worst entries together, or one by one if some are too costly for the others. */
static void confirm_worst(audit *audit) {
    const entry_subset worst = {audit->worst.entries, audit->worst.count};
    const double budget = fmax(fmax(CONFIRM_SECONDS_MIN, audit->request.arb_seconds),
                               CONFIRM_SECONDS_EACH * (double)worst.count);
    const bool together = narrow(audit, worst, true, 0, budget).done;
    for (size_t k = 0; !together && k < worst.count; k++) {
        narrow(audit, (entry_subset){worst.entries + k, 1}, true, 0, budget / (double)worst.count);
    }
}

static size_t worst_wanted(const audit_request *request) {
    return request->confirm > 0 ? request->confirm : 1;
}

static size_t proved_entries(const audit_tally *tally) {
    return tally->proved_passes + tally->proved_failures;
}

/* Decides what is still open, from this pass of Arb on, and counts the outcomes. */
static void decide(audit *audit, int first_pass) {
    const entry_subset all = {NULL, audit->table->count};
    const audit_tally *tally = &audit->tally;
    audit->open_pass = (proof_result){.done = true};
    audit->tally = judge_table(&audit->truth, &audit->criterion);
    const size_t undecided = tally->outcomes[ENTRY_NEAR_LIMIT] + tally->outcomes[ENTRY_UNTESTED];
    if (undecided > 0 || proved_entries(tally) < tally->with_arb) {
        /* If most entries must go to Arb, the others add little and complete the proof. */
        const bool for_proof = 2 * undecided > all.count;
        audit->open_pass = narrow(audit, all, for_proof, first_pass, audit->request.arb_seconds);
        audit->tally = judge_table(&audit->truth, &audit->criterion);
    }
    worst_choose(&audit->worst, worst_wanted(&audit->request), &audit->truth, &audit->criterion,
                 &audit->tally);
    if (audit->request.confirm > 0 && proved_entries(tally) < all.count) {
        confirm_worst(audit);
        worst_sort(&audit->worst, &audit->truth, &audit->criterion);
        audit->tally = judge_table(&audit->truth, &audit->criterion);
    }
}

exit_status audit_run(const input_table *table, const audit_request *request, audit *audit) {
    *audit = (struct audit){.table = table, .request = *request};
    audit->worst.entries = lgf_allocate(worst_wanted(request) + ERROR_MEASURES, sizeof(size_t));
    const exit_status status = audit->worst.entries
                                   ? true_values_compute(table, &request->claim, &audit->truth)
                                   : STATUS_FAILURE;
    if (status != STATUS_DONE) {
        return status;
    }
    update_criterion(audit);
    audit->whole_pass = prove(audit, (entry_subset){NULL, table->count}, 0, request->arb_seconds);
    decide(audit, audit->whole_pass.done ? 1 : 0);
    return STATUS_DONE;
}

void audit_change_tolerance(audit *audit, tolerance tolerance) {
    audit->request.tolerance = tolerance;
    audit->request.default_tolerance = false;
    update_criterion(audit);
    decide(audit, 0);
}

void audit_free(audit *audit) {
    true_values_free(&audit->truth);
    free(audit->worst.entries);
}
