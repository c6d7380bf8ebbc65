/* A part of a table that is computed and written in one piece. */
#ifndef CLI_BLOCK_H
#define CLI_BLOCK_H

#include "io/output.h"
#include "lib/window.h"

/* The box `ranges`, with the last index fastest, or if indices[0] is not NULL a list of points. */
typedef struct block {
    int axes;
    size_t count;
    lgf_range ranges[LGF_AXES_MAX];
    const int64_t *indices[LGF_AXES_MAX];
    double *values;
    double *errors; /* NULL if they are not wanted */
    char **texts;   /* for --digits, in their place: each entry's value and then its error */
} block;

/* The indices of an entry. */
void block_locate(const block *block, size_t entry, int64_t *point);

/* The first block of the box `whole`: at most `limit` entries that follow each other in a file. */
void block_first(block *block, const lgf_range *whole, int64_t limit);

/* Moves on to the next one, or returns false. */
bool block_next(block *block, const lgf_range *whole, int64_t limit);

/* n,m[,l],value[,error] */
void block_write_header(const block *block, FILE *stream);
exit_status block_write_rows(const block *block, const output *output);

#endif
