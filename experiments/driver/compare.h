/* Compares a kept file with the same file recomputed, within the tolerances that
 * maintainers/experiments.md states. */
#ifndef EXPERIMENTS_COMPARE_H
#define EXPERIMENTS_COMPARE_H

#include "experiments/driver/findings.h"

#include <stdbool.h>

typedef struct folders {
    const char *kept;
    const char *fresh;
    bool recomputed; /* the fresh files are this program's, and so lack nothing */
} folders;

/* Number by number. Returns whether the kept file could be read. */
bool compare_data(folders folders, finding *finding);

/* A timing file is drawn, so each `status` in it must be that of the fresh NAME_extra.csv. It
 * passes if either file lacks that column. */
void compare_statuses(folders folders, const char *name, finding *finding);

/* For the claims of an earlier edition: none may be missing, and each has today's verdict, or one
 * that edition.c records. */
void compare_verdicts(folders folders, finding *finding);

/* For its README.md, which must agree with the folder's claims and data. */
void compare_earlier_report(const char *folder, finding *finding);

/* Line by line, passing over the lines that hold `timed_mark`, which may be NULL. */
void compare_text(folders folders, const char *timed_mark, finding *finding);

#endif
