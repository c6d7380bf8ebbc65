/* The results of a study as a table for a paper, in LaTeX or Markdown. */
#ifndef COMPARE_TYPESET_H
#define COMPARE_TYPESET_H

#include "study.h"

/* Whether the path ends in .tex or .md. */
bool typeset_takes(const char *path);

/* The LaTeX is one tabular, which needs no package. */
exit_status typeset_write(const study *study, const entrant *baseline, const char *path);

#endif
