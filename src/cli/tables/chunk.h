/* A part of a table that is computed and written in one piece. */
#ifndef CLI_CHUNK_H
#define CLI_CHUNK_H

#include "io/system/output.h"
#include "lib/problem/window.h"

/* The box `ranges`, with the last index fastest, or if indices[0] is not NULL a list of points. */
typedef struct chunk {
    int axes;
    bool is_complex; /* each value is two doubles */
    size_t count;
    lgf_range ranges[LGF_AXES_MAX];
    const int64_t *indices[LGF_AXES_MAX];
    double *values;
    double *errors; /* NULL if they are not wanted */
    char **texts;   /* for --digits, in place of values and errors: each entry's value and then its
                       error */
} chunk;

static inline size_t chunk_doubles(const chunk *chunk) {
    return chunk->count * (1 + chunk->is_complex);
}

/* The indices of an entry. */
void chunk_locate(const chunk *chunk, size_t entry, int64_t *point);

/* The first chunk of the box `whole`: at most `limit` entries that follow each other in a file. */
void chunk_first(chunk *chunk, const lgf_range *whole, int64_t limit);

/* Moves on to the next chunk of `whole`, or returns false after the last. */
bool chunk_next(chunk *chunk, const lgf_range *whole, int64_t limit);

/* Write the chunk as CSV: n,m[,l],value[,error], or with real,imag in place of value */
void chunk_write_header(const chunk *chunk, FILE *stream);
exit_status chunk_write_rows(const chunk *chunk, const output *output);

#endif
