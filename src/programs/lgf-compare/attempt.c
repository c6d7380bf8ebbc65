#include "attempt.h"

#include <ctype.h>
#include <inttypes.h>

/* A note may quote anything that a program wrote, and has to stay one line of a table. */
void attempt_end(attempt *attempt, cell_status status, const char *note) {
    attempt->outcome.status = status;
    snprintf(attempt->outcome.note, sizeof attempt->outcome.note, "%s", note);
    for (char *letter = attempt->outcome.note; *letter; letter++) {
        *letter = (char)(iscntrl((unsigned char)*letter) ? ' ' : *letter);
    }
}

void attempt_end_with_process(attempt *attempt, const process_result *result) {
    char note[LGF_MESSAGE_SIZE] = "";
    if (result->end == PROCESS_TIMED_OUT) {
        attempt_end(attempt, CELL_OVER_BUDGET, note);
        return;
    }
    process_describe(result, note, sizeof note);
    const bool refused = result->end == PROCESS_EXITED && result->code == STATUS_BAD_INPUT;
    attempt_end(attempt, refused ? CELL_REFUSED : CELL_FAILED, note);
}

exit_status attempt_judge(const task *task, sample *sample, outcome *outcome) {
    attempt attempt = {0};
    if (task->entrant->method) {
        attempt_builtin(task, &attempt);
    } else {
        attempt_external(task, &attempt);
    }
    *outcome = attempt.outcome;
    if (!outcome_has_numbers(outcome)) {
        return STATUS_DONE;
    }
    const exit_status status = sample_measure(sample, &attempt.taken, outcome);
    if (attempt.taken.not_finite > 0) {
        snprintf(outcome->note, sizeof outcome->note,
                 "NaN or infinite entries: %" PRId64 ", first at (%" PRId64 ", %" PRId64 ")",
                 attempt.taken.not_finite, outcome->worst_n, outcome->worst_m);
        outcome->status = CELL_MISSED;
    } else if (outcome->status == CELL_MET && outcome->absolute_error > task->tolerance) {
        snprintf(outcome->note, sizeof outcome->note, "it gave no warning%s%.400s",
                 attempt.outcome.note[0] ? "; " : "", attempt.outcome.note);
        outcome->status = CELL_MISSED;
    }
    return status;
}
