/* Compares a kept file with the same file recomputed. docs/paper.md states the tolerances. */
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

/* For the claims of another edition: each that is still worded alike must keep its verdict. */
void compare_verdicts(folders folders, finding *finding);

/* Line by line, passing over the lines that hold `timed_mark`, which may be NULL. */
void compare_text(folders folders, const char *timed_mark, finding *finding);

#endif
