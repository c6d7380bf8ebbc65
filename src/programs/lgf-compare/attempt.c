#include "attempt.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

/* A note may quote anything that a program wrote, and has to stay one line of a table. */
void attempt_end(attempt *attempt, cell_status status, const char *note) {
    attempt->outcome.status = status;
    snprintf(attempt->outcome.note, sizeof attempt->outcome.note, "%s", note);
    for (char *letter = attempt->outcome.note; *letter; letter++) {
        *letter = (char)(iscntrl((unsigned char)*letter) ? ' ' : *letter);
    }
}

/* Shells and interpreters exit with 2 when they cannot open or read a script, just as a method does
 * when it refuses. Only their words tell the two apart. */
static bool failed_to_start(const char *errors) {
    static const char *const phrases[] = {"No such file", "Permission denied", "an't open",
                                          "annot open",   "yntax error",       "Is a directory"};
    bool found = false;
    for (size_t i = 0; i < sizeof phrases / sizeof phrases[0]; i++) {
        found |= strstr(errors, phrases[i]) != NULL;
    }
    return found;
}

void attempt_end_with_process(attempt *attempt, const process_result *result) {
    char note[LGF_MESSAGE_SIZE] = "";
    if (result->end == PROCESS_TIMED_OUT) {
        attempt_end(attempt, CELL_OVER_BUDGET, note);
        return;
    }
    process_describe(result, note, sizeof note);
    const bool refused = result->end == PROCESS_EXITED && result->code == STATUS_BAD_INPUT &&
                         !failed_to_start(result->errors);
    attempt_end(attempt, refused ? CELL_REFUSED : CELL_FAILED, note);
}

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
