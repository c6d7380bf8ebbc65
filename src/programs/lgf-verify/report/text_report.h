/* The report that lgf-verify prints, and its exit status. */
#ifndef VERIFY_TEXT_REPORT_H
#define VERIFY_TEXT_REPORT_H

#include "verification.h"

/* The report, whose last line starts with the verdict. `command` is from suggest_command. */
void report_print(FILE *stream, const verification *verification, const char *command);

/* STATUS_DONE for a pass. Otherwise STATUS_MISSED, with the reason in lgf_last_error. */
exit_status verdict_status(const verification *verification);

#endif
