/* What an experiment provides. maintainers/experiments.md says how to add one. */
#ifndef EXPERIMENTS_EXPERIMENT_H
#define EXPERIMENTS_EXPERIMENT_H

#include "experiments/support/claims.h"
#include "experiments/support/require.h"
#include "experiments/support/selection.h"
#include "experiments/support/sheet.h"

/* Where an experiment's rows go. */
typedef struct run {
    sheet *data;    /* NAME.csv, which is the same on every run */
    sheet *extra;   /* NAME_extra.csv: more such data, in other columns */
    sheet *timings; /* NAME_timing.csv. NULL in a drift check: then nothing is timed */
} run;

/* The same files, read back. One that the folder lacks has no rows. */
typedef struct evidence {
    rows data;
    rows extra;
    rows timings;
} evidence;

/* A file that shows the data in another form. */
typedef struct rendering {
    const char *ending; /* ".md" */
    void (*write)(rows data, FILE *stream);
} rendering;

typedef struct experiment {
    const char *name; /* also of its source, its script and its results; a figure's starts "fig" */
    const char *title;
    const char *caption; /* Markdown */
    const char *sketch;  /* SKETCH.svg, a simpler picture by plots/parts/SKETCH.gp; may be NULL */

    /* NULL for a file that it does not write. */
    const char *data_header;
    const char *extra_header;
    const char *timing_header; /* includes TIMING_COLUMNS */
    void (*run)(const run *run);
    bool on_request; /* it runs only if it is named, and a folder of results may lack it */

    const rendering *renderings; /* ends with a NULL ending; may be NULL */

    void (*judge)(evidence files, claims *claims); /* may be NULL */
} experiment;

#endif
