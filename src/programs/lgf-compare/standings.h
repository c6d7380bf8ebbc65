/* The results of a study as an aligned table on standard output. */
#ifndef COMPARE_STANDINGS_H
#define COMPARE_STANDINGS_H

#include "study.h"

/* The columns that say which cell a row is. */
enum { KEY_METHOD, KEY_C, KEY_ALPHA, KEY_SIZE, KEY_TOLERANCE, KEY_KERNEL, KEYS };

/* The width of each, or 0 for the kernel if every cell has the same. */
typedef struct key_widths {
    int of[KEYS];
} key_widths;

key_widths standings_widths(const study *study);

/* For a study that is about to run: its limits, and where errors are measured. */
void standings_plan(const study *study, double budget);

/* For a stored one. */
void standings_origin(const study *study);

void standings_heading(const key_widths *widths);
void standings_row(const study *study, const key_widths *widths, const cell *cell);

/* The speedups, unless `baseline` is NULL, and the count of each status. */
void standings_summary(const study *study, const key_widths *widths, const entrant *baseline);

#endif
