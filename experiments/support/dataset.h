/* A CSV file of results, held in memory. */
#ifndef EXPERIMENTS_DATASET_H
#define EXPERIMENTS_DATASET_H

#include "io/exit_status.h"

typedef struct cell {
    char *text;
    double number; /* NaN for text that is no number */
} cell;

typedef struct table {
    size_t width;
    size_t height;
    char **names;
    cell *cells; /* row by row */
} table;

/* Reads FOLDER/NAME + `ending`. Call table_free after a failure too. */
exit_status table_read(table *table, const char *folder, const char *name, const char *ending);
void table_free(table *table);

/* A cell that is not there has no text, and is NaN. */
cell table_cell(const table *table, size_t row, const char *column);

bool table_has(const table *table, const char *column);

#endif
