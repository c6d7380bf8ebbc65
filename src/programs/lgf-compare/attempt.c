#include "attempt.h"

#include <ctype.h>
#include <string.h>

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
