/* A line of progress on standard error, if that is a terminal and the work takes a while. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct progress {
    bool enabled;
    bool visible;
    double started;
    double next_update;
} progress;

/* It stays quiet if the results, which go to `results`, are on a terminal themselves. */
progress progress_start(FILE *results);

/* `fraction` is the part of the work that is done, and is above 0. */
void progress_update(progress *progress, double fraction);

/* Wipes the line. */
void progress_end(progress *progress);

#endif
