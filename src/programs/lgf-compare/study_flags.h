/* The command line of lgf-compare: which study to run or to read, and what to make of it. */
#ifndef COMPARE_STUDY_FLAGS_H
#define COMPARE_STUDY_FLAGS_H

#include "study.h"

enum { PLOT_ERROR_TIME, PLOT_TIME_C, PLOTS };

typedef struct study_request {
    bool lists;          /* only the methods are wanted */
    bool is_stored;      /* the study was read from `csv`, and is not to be run */
    const char *csv;     /* "-" is standard output */
    double budget;       /* seconds for each cell */
    int64_t axis_sample; /* from --sample, or 0 */
    bool strict;

    const char *table;       /* the file of --table, or NULL */
    const entrant *baseline; /* of the speedups, or NULL */

    char *plots[PLOTS]; /* their files, or NULL for no plots */
    bool needs_plots;   /* a flag asked for them */
    bool plots_relative;
} study_request;

/* Call study_request_free after a failure too. */
exit_status study_request_read(study_request *request, study *study, int argc, char **argv);
void study_request_free(study_request *request, study *study);

#endif
