/* What an experiment provides. docs/paper.md says how to add one. */
#ifndef EXPERIMENTS_EXPERIMENT_H
#define EXPERIMENTS_EXPERIMENT_H

#include "experiments/support/claims.h"
#include "experiments/support/require.h"
#include "experiments/support/selection.h"
#include "experiments/support/sheet.h"

/* Where an experiment's rows go. */
typedef struct run {
    sheet *data;    /* NAME.csv, which is the same on every run */
    sheet *timings; /* NAME_timing.csv. NULL in a drift check: then nothing is timed */
} run;

/* A file that shows the data in another form. */
typedef struct rendering {
    const char *ending; /* ".md" */
    void (*write)(rows data, FILE *stream);
} rendering;

typedef struct experiment {
    const char *name; /* also of its source, its script and its results; a figure's starts "fig" */
    const char *title;
    const char *caption; /* Markdown */

    const char *data_header;   /* NULL if it has only timings */
    const char *timing_header; /* ends with TIMING_COLUMNS; NULL if it has none */
    void (*run)(const run *run);

    const rendering *renderings; /* ends with a NULL ending; may be NULL */

    /* These see only the files. Either may be NULL. */
    void (*judge)(rows data, claims *claims);
    void (*judge_timings)(rows timings, claims *claims);
} experiment;

#endif
