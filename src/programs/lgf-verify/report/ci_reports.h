/* The outcome for another project's CI. */
#ifndef VERIFY_CI_REPORTS_H
#define VERIFY_CI_REPORTS_H

#include "report/text_report.h"

typedef struct exported {
    const verification *verification;
    const char *name;    /* of the table's file */
    const char *command; /* from suggest_command */
    const char *message; /* why it failed */
    const char *report;  /* all that report_print writes */
} exported;

void export_json(FILE *stream, const exported *outcome);
void export_junit(FILE *stream, const exported *outcome);

#endif
