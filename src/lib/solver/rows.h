/* Transforms along the last axis of an array. Only the rows that hold data are transformed, a block
 * at a time, and the result is stored transposed: line k holds frequency k of every row. So the
 * next pass finds its data contiguous, and the padding never exists outside the cache.
 *
 * The backward passes take conjugated lines, as lgf_columns_convolve leaves them. */
#ifndef LGF_SOLVER_ROWS_H
#define LGF_SOLVER_ROWS_H

#include "lib/solver/team.h"

typedef struct lgf_rows {
    const lgf_dft *dft;
    int64_t count;  /* of the rows, which are packed */
    int64_t length; /* of a row, without its padding */
    lgf_complex *lines;
    ptrdiff_t pitch; /* from line to line: even, and at least `count` */
} lgf_rows;

/* The entries of a worker's block that serve transforms which need up to this room. */
int64_t lgf_block_room(int64_t room);

/* Makes the lines k <= dft->length / 2 of 2 * gain * rows. Returns the largest sum of magnitudes in
 * a pair of rows, times the gain, or infinity if a row holds a NaN. */
double lgf_rows_forward_real(lgf_team team, const lgf_rows *pass, const double *rows, double gain);

/* Writes the inverse times dft->length * gain, plus share * addend, which may be `rows` itself. */
void lgf_rows_backward_real(lgf_team team, const lgf_rows *pass, double *rows, double gain,
                            const double *addend, double share);

/* Makes all dft->length lines. */
void lgf_rows_forward(lgf_team team, const lgf_rows *pass, const lgf_complex *rows);

/* Writes the conjugate of the inverse times dft->length. */
void lgf_rows_backward(lgf_team team, const lgf_rows *pass, lgf_complex *rows);

#endif
