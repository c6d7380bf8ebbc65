/* A CSV file that is being written. A row ends when it has as many fields as the header. */
#ifndef EXPERIMENTS_SHEET_H
#define EXPERIMENTS_SHEET_H

#include "harness/timing.h"

#include <stddef.h>
#include <stdio.h>

/* The columns that sheet_timing fills. */
#define TIMING_COLUMNS "seconds,best,spread,samples,processor,isa,compiler,fftw,gsl,arb"

typedef struct sheet {
    FILE *stream;
    int width;
    int field; /* the next one */
} sheet;

/* Writes the header. */
sheet sheet_start(FILE *stream, const char *header);

void sheet_text(sheet *sheet, const char *text);

/* Each reads back to the same double. */
void sheet_numbers(sheet *sheet, const double *numbers, size_t count);
#define SHEET_NUMBERS(sheet, ...)                                                                  \
    sheet_numbers(sheet, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

/* For a number of which only the first digits mean anything. */
void sheet_rounded(sheet *sheet, double number, int digits);

/* The median, the statistics and the machine. Without samples the times are nan. */
void sheet_timing(sheet *sheet, timing timing);

#endif
