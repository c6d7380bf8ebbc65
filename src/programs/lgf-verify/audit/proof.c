#include "audit/proof.h"

#include "lib/base/cost.h"
#include "lib/base/memory.h"

#include <stdio.h>
#include <stdlib.h>

/* The entries to prove, and the request to Arb that covers them: a window or a list of points. */
typedef struct proof_job {
    const size_t *entries; /* NULL for the whole table */
    size_t count;
    reference_request request;
    double seconds;
    double results; /* the values that the request returns */
} proof_job;

static size_t job_entry(const proof_job *job, size_t k) {
    return job->entries ? job->entries[k] : k;
}

/* The points of the job's entries, three indices each, for the caller to free. */
static int64_t *list_points(const proof_job *job, const input_table *table) {
    int64_t *points = lgf_allocate(job->count, LGF_AXES_MAX * sizeof *points);
    for (size_t k = 0; points && k < job->count; k++) {
        const point at = entry_point(table, job_entry(job, k));
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            points[LGF_AXES_MAX * k + (size_t)axis] = at.index[axis];
        }
    }
    return points;
}

/* Where the request returns the job's entry k. The kernel is even, so a window holds only the
 * absolute values of the indices. */
static size_t result_place(const proof_job *job, const input_table *table, size_t k) {
    const lgf_range *window = job->request.ranges;
    if (!window) {
        return k;
    }
    const point at = entry_point(table, job_entry(job, k));
    int64_t place = 0;
    for (int axis = 0; axis < table->axes; axis++) {
        place = place * lgf_length(window[axis]) + llabs(at.index[axis]) - window[axis].first;
    }
    return (size_t)place;
}

static bool run_job(const proof_job *job, true_values *truth) {
    const size_t parts = claim_parts(&truth->claim);
    reference_value *balls = lgf_allocate((size_t)job->results, parts * sizeof *balls);
    const lgf_status status = balls && true_values_prepare_proofs(truth)
                                  ? reference_prove(&job->request, balls)
                                  : LGF_NO_MEMORY;
    const bool valid = status == LGF_OK || status == LGF_INACCURATE;
    for (size_t k = 0; valid && k < job->count; k++) {
        true_values_merge(truth, job_entry(job, k),
                          balls + parts * result_place(job, truth->table, k));
    }
    free(balls);
    return valid;
}

/* The job's time, which is infinite if Arb refuses it or its results would not fit in memory. The
 * reason is then in lgf_last_error. */
static double estimate(const proof_job *job, const claimed_kernel *claim) {
    const double bytes = job->results * (double)(claim_parts(claim) * sizeof(reference_value));
    lgf_set_error("Arb has no route for these entries that ends within an hour");
    const double seconds = reference_prove_seconds(&job->request);
    return isfinite(seconds) && lgf_check_cost((lgf_cost){seconds, 2 * bytes}, "Arb",
                                               "check the table in parts") == LGF_OK
               ? seconds
               : INFINITY;
}

proof_result proof_run(true_values *truth, const size_t *entries, size_t count,
                       proof_accuracy accuracy, double seconds_max) {
    const input_table *table = truth->table;
    const claimed_kernel *claim = &truth->claim;
    const lgf_range folded[LGF_AXES_MAX] = {lgf_fold(table->range[0]), lgf_fold(table->range[1]),
                                            lgf_fold(table->range[2])};
    const proof_job blank = {entries,
                             entries ? count : table->count,
                             {.lattice = &claim->lattice,
                              .options = &claim->options,
                              .absolute = fmin(accuracy.absolute / fabs(claim->scale), 1),
                              .relative = accuracy.relative},
                             .seconds = INFINITY};
    proof_job window = blank;
    proof_job list = blank;
    int64_t *points = NULL;
    if (!entries) {
        window.request.ranges = folded;
        window.results = lgf_entries(table->axes, folded);
        window.seconds = estimate(&window, claim);
    }
    if (entries || table->indices[0]) {
        list.request.points = points = list_points(&list, table);
        list.request.count = list.count;
        list.results = (double)list.count;
        list.seconds = points ? estimate(&list, claim) : INFINITY;
    }
    const proof_job *quicker = window.seconds < list.seconds ? &window : &list;
    proof_result result = {.seconds = quicker->seconds};
    if (quicker->seconds <= seconds_max && seconds_max > 0) {
        result.done = run_job(quicker, truth);
        result.seconds = result.done ? result.seconds : INFINITY;
    }
    if (isinf(result.seconds)) {
        snprintf(result.obstacle, sizeof result.obstacle, "%s", lgf_last_error());
    }
    free(points);
    return result;
}
