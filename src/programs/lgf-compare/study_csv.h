/* A study's CSV file, with a row for each cell. New columns go at its end, and the reader takes a
 * file of any release, giving the columns that it lacks their defaults. */
#ifndef COMPARE_STUDY_CSV_H
#define COMPARE_STUDY_CSV_H

#include "study.h"

#include "cli/command/flag.h"
#include "harness/provenance.h"

/* The rows of the cells from `first` to `last`, after the header if `first` is 0. */
void study_csv_write(FILE *stream, const study *study, const provenance *provenance, size_t first,
                     size_t last);

/* Rounds the times to the digits that the file keeps, so that it gives the same tables again. */
void study_csv_round(outcome *outcome);

/* Fills an empty study with the rows of the named methods, or of all if the list is empty. */
exit_status study_csv_read(study *study, const char *path, const text_list *methods);

#endif
