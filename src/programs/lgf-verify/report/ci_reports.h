/* Writes the outcome as JSON or as JUnit XML, for another project's CI. docs/verify.md lists the
 * members, and those of every release must stay. */
#ifndef VERIFY_CI_REPORTS_H
#define VERIFY_CI_REPORTS_H

#include "verification.h"

#include "harness/provenance.h"

typedef struct exported {
    const verification *verification;
    const char *name;    /* of the table's file */
    const char *command; /* the command line under which the table would pass, or NULL */
    const char *message; /* why the table did not pass, or "" */
    const char *report;  /* the whole report, as it is printed */
    provenance provenance;
} exported;

void export_json(FILE *stream, const exported *outcome);
void export_junit(FILE *stream, const exported *outcome);

#endif
