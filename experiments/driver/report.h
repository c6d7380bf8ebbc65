/* claims.csv and README.md, which are made from the other files of the results alone. */
#ifndef EXPERIMENTS_REPORT_H
#define EXPERIMENTS_REPORT_H

#include <stdbool.h>

/* Every line of README.md that rests on timings has this mark. */
#define TIMED_MARK "†"

/* Judges the results in `source`, and writes both files into `target`. For a drift check, with
 * `checking`, it reads no timings and prints no paths. */
void report_write(const char *source, const char *target, bool checking);

#endif
