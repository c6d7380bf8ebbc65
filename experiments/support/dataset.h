/* A CSV file of results, held in memory. */
#ifndef EXPERIMENTS_DATASET_H
#define EXPERIMENTS_DATASET_H

#include "io/exit_status.h"

typedef struct datum {
    char *text;
    double number; /* NaN for text that is no number */
} datum;

typedef struct dataset {
    size_t width;
    size_t height;
    char **names;
    datum *cells; /* row by row */
} dataset;

/* Reads FOLDER/NAME + `ending`. Call dataset_free after a failure too. */
exit_status dataset_read(dataset *table, const char *folder, const char *name, const char *ending);
void dataset_free(dataset *table);

void dataset_drop(dataset *table, size_t row);

/* A cell that is not there has no text, and is NaN. */
datum dataset_cell(const dataset *table, size_t row, const char *column);

bool dataset_has(const dataset *table, const char *column);

#endif
