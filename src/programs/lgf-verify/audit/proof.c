#include "audit/proof.h"

#include "lib/base/cost.h"
#include "lib/base/memory.h"
#include "lib/base/threads.h"
#include "reference/reference.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* No single entry is worth more than this, unless the whole audit is given more. */
#define ENTRY_SECONDS_MAX 30.0

/* The cost of all entries, one by one, is judged from this many. */
enum { COST_SAMPLE = 64 };

/* Each try at an entry that a ball leaves undecided asks for a radius this much smaller. */
#define TIGHTENING 1e-30

/* `balls` has the parts of the kernel at entry i. They replace what was there unless they are
 * wider. Returns whether they contradict it. */
static bool accept(audit *audit, size_t i, const reference_value *balls) {
    const claimed_kernel *claim = &audit->request.claim;
    double parts[2] = {0, 0};
    double error = 0;
    for (size_t part = 0; part < claim_parts(claim); part++) {
        parts[part] = balls[part].value;
        error += fabs(balls[part].low) + balls[part].radius;
    }
    claim_apply_scale(claim, parts, &error);
    const double allowed = fmax(error + audit->uncertainty[i], LGF_VALUE_MIN);
    const bool contradicts =
        magnitude(parts[0] + parts[1] * I - audit_expected(audit, i)) > allowed;
    if (contradicts || error <= fmax(audit->uncertainty[i], LGF_VALUE_MIN)) {
        memcpy(audit->expected + i * claim_parts(claim), parts, claim_parts(claim) * sizeof *parts);
        audit->uncertainty[i] = error;
        audit->certain[i] = true;
    }
    return contradicts;
}

/* Narrows the ball of entry i until it decides the entry, or can get no narrower in doubles or in
 * the time allowed. Returns whether a ball contradicted what was there. */
static bool prove_entry(audit *audit, size_t i, double seconds_max) {
    const claimed_kernel *claim = &audit->request.claim;
    const point at = entry_point(audit->table, i);
    lgf_options options = claim->options;
    options.tolerance = 0;
    bool contradicted = false;
    while (!(audit->certain[i] && audit_decides(audit, i))) {
        reference_value ball[2];
        if (reference_kernel_seconds(&claim->lattice, &options, at.index) > seconds_max ||
            reference_kernel(&claim->lattice, &options, at.index, ball) != LGF_OK) {
            break;
        }
        contradicted = accept(audit, i, ball) || contradicted;
        const double radius = ball[0].radius + ball[1].radius;
        if (radius <= DBL_MIN || radius <= DBL_EPSILON * hypot(ball[0].value, ball[1].value)) {
            break;
        }
        options.tolerance = fmax(radius * TIGHTENING, DBL_MIN / 4);
    }
    return contradicted;
}

static double entry_seconds(const audit *audit, size_t i) {
    const claimed_kernel *claim = &audit->request.claim;
    const point at = entry_point(audit->table, i);
    return reference_kernel_seconds(&claim->lattice, &claim->options, at.index);
}

static int team(const claimed_kernel *claim, size_t entries) {
    const int threads = claim->options.threads > 0 ? claim->options.threads : lgf_default_threads();
    return lgf_useful_threads(threads, (double)entries, threads);
}

/* `entries` is NULL for the first `count`. */
static void prove_entries(audit *audit, const size_t *entries, size_t count) {
    const double seconds_max = fmax(ENTRY_SECONDS_MAX, audit->request.arb_seconds);
    size_t contradicted = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : contradicted) num_threads(lgf_team_size(team(&audit->request.claim, count)))
    for (size_t k = 0; k < count; k++) {
        contradicted += prove_entry(audit, entries ? entries[k] : k, seconds_max);
    }
    audit->contradicted += contradicted;
}

void proof_of_worst(audit *audit) {
    prove_entries(audit, audit->worst, audit->request.confirm > 0 ? audit->worst_count : 0);
}

/* The kernel is even, so `folded` holds the absolute values of the indices. */
static bool prove_by_window(audit *audit, const lgf_range *folded) {
    const claimed_kernel *claim = &audit->request.claim;
    const input_table *table = audit->table;
    const double entries = lgf_entries(table->axes, folded);
    const size_t size = claim_parts(claim) * sizeof(reference_value);
    reference_value *balls = entries * (double)size < lgf_memory_limit() / 2
                                 ? lgf_allocate((size_t)entries, size)
                                 : NULL;
    const bool filled =
        balls && reference_window(&claim->lattice, &claim->options, folded, balls) == LGF_OK;
    for (size_t i = 0; filled && i < table->count; i++) {
        const point at = entry_point(table, i);
        int64_t place = 0;
        for (int axis = 0; axis < table->axes; axis++) {
            place = place * lgf_length(folded[axis]) + llabs(at.index[axis]) - folded[axis].first;
        }
        audit->contradicted += accept(audit, i, balls + (size_t)place * claim_parts(claim));
    }
    free(balls);
    return filled;
}

void proof_of_all(audit *audit) {
    const input_table *table = audit->table;
    const claimed_kernel *claim = &audit->request.claim;
    const size_t step = table->count / COST_SAMPLE + 1;
    double by_points = 0;
    for (size_t i = 0; i < table->count; i += step) {
        by_points += entry_seconds(audit, i) * fmin((double)step, (double)(table->count - i));
    }
    const lgf_range folded[LGF_AXES_MAX] = {lgf_fold(table->range[0]), lgf_fold(table->range[1]),
                                            lgf_fold(table->range[2])};
    const double by_window = reference_window_seconds(&claim->lattice, &claim->options, folded);
    const double budget = audit->request.arb_seconds;
    audit->whole_seconds = fmin(by_window, by_points);
    if (!(by_window <= fmin(budget, by_points) && prove_by_window(audit, folded)) &&
        by_points <= budget) {
        prove_entries(audit, NULL, table->count);
    }
}
