/* Runs one method in one cell, and measures the errors of its table against the proved sample. */
#include "attempt.h"

#include <inttypes.h>
#include <sys/mman.h>

static exit_status judge(const task *task, sample *sample, sampled_table *taken, outcome *outcome) {
    attempt attempt = {.taken = taken};
    if (task->entrant->method) {
        attempt_builtin(task, &attempt);
    } else {
        attempt_external(task, &attempt);
    }
    *outcome = attempt.outcome;
    if (!outcome_has_numbers(outcome)) {
        return STATUS_DONE;
    }
    outcome->time.spread = outcome->time.samples > 1 ? outcome->time.spread : NAN;
    double bound = 0;
    const exit_status status = sample_measure(sample, taken, outcome, &bound);
    if (taken->not_finite > 0) {
        snprintf(outcome->note, sizeof outcome->note,
                 "NaN or infinite entries: %" PRId64 ", first at %s", taken->not_finite,
                 lgf_name_place(task->cell->lattice.axes, outcome->worst).text);
        outcome->status = CELL_MISSED;
    } else if (outcome->status == CELL_MET && !(bound <= task->cell->options.tolerance)) {
        snprintf(outcome->note, sizeof outcome->note, "it gave no warning%s%.400s",
                 attempt.outcome.note[0] ? "; " : "", attempt.outcome.note);
        outcome->status = CELL_MISSED;
    }
    return status;
}

exit_status attempt_judge(const task *task, sample *sample, outcome *outcome) {
    const size_t bytes = sizeof(sampled_table) + sample_doubles(sample) * sizeof(double);
    sampled_table *taken = share_with_child(bytes);
    if (!taken) {
        return LGF_FAIL(STATUS_FAILURE, "there is no memory for the sample; give --sample");
    }
    const exit_status status = judge(task, sample, taken, outcome);
    munmap(taken, bytes);
    return status;
}
