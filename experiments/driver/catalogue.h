/* Every experiment, in the order of the report. */
#ifndef EXPERIMENTS_CATALOGUE_H
#define EXPERIMENTS_CATALOGUE_H

#include "experiments/support/experiment.h"

extern const experiment *const experiments[];
extern const size_t experiment_count;

/* The position of "fig02_series", which "fig02", "fig2" and "series" name too; or -1. */
int experiment_find(const char *name);

bool experiment_has_figure(const experiment *experiment);

#define EXTRA_ENDING "_extra.csv"

#endif
