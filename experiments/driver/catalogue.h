/* Every experiment, in the order of the report. */
#ifndef EXPERIMENTS_CATALOGUE_H
#define EXPERIMENTS_CATALOGUE_H

#include "experiments/support/experiment.h"

extern const experiment *const experiments[];
extern const size_t experiment_count;

/* The position of "fig02_series", which "fig02", "fig2" and "series" name too; or -1. */
int experiment_find(const char *name);

bool experiment_has_figure(const experiment *experiment);

#define DATA_ENDING ".csv"
#define EXTRA_ENDING "_extra.csv"
#define TIMING_ENDING "_timing.csv"

enum { FILE_DATA, FILE_EXTRA, FILE_TIMINGS, FILE_KINDS };

/* One of the CSV files that an experiment may write. */
typedef struct item_file {
    const char *ending;
    const char *header;   /* NULL if this experiment does not */
    const char *variable; /* holds the file's path in the figure's script */
} item_file;

item_file experiment_file(const experiment *experiment, int kind);

/* Whether the folder is from before the experiment was added. */
bool experiment_is_newer(const experiment *experiment, const char *folder);

#endif
