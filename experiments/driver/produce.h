/* From an experiment to its files. Each appears whole or not at all. */
#ifndef EXPERIMENTS_PRODUCE_H
#define EXPERIMENTS_PRODUCE_H

#include "experiments/driver/catalogue.h"
#include "io/system/output.h"

/* A file of results that is being written. */
typedef struct result {
    char *path;
    output output;
} result;

/* Creates the folder, and those above it, if need be. */
void make_folder(const char *folder);

/* Opens FOLDER/NAME + `ending`. */
result result_open(const char *folder, const char *name, const char *ending);

/* With `announce`, prints the file's path on standard output. */
void result_close(result *result, bool announce);

/* With `checking`, it takes no timings and prints no paths. */
void produce_data(const experiment *experiment, const char *folder, bool checking);

/* Draws the SVG, the PDF and any sketch from the data in the folder. */
void produce_figure(const experiment *experiment, const char *folder);

#endif
