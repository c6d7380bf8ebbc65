/* What lgf-verify prints. */
#ifndef VERIFY_TEXT_REPORT_H
#define VERIFY_TEXT_REPORT_H

#include "report/explanation.h"

/* The report, whose last line starts with PASS or FAIL. `command` is from suggest_command. */
void report_print(FILE *stream, const verification *verification, const char *command);

/* A failure's status comes with a message that says where. */
exit_status verdict_status(const verification *verification);

#endif
