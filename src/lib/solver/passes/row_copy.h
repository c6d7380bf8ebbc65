/* Copies rows of an array with any strides to and from line buffers. A buffer has two channels,
 * which hold two real rows, or the two parts of a complex one.
 */
#ifndef LGF_SOLVER_ROW_COPY_H
#define LGF_SOLVER_ROW_COPY_H

#include "lib/solver/transform/dft.h"

#include <stdbool.h>

enum { LGF_BUFFERS_MAX = 32 };

typedef struct lgf_row_set {
    double *start[LGF_BUFFERS_MAX][2]; /* the row in each channel of each buffer */
    int64_t buffers;
    int64_t length;
    ptrdiff_t step; /* along a row, in doubles */
    bool are_real;  /* else the channels are the two parts of one row */
} lgf_row_set;

/* The rows get gain * values + addend_gain * addends. If addend_gain is 0 the addends are not read.
 */
typedef struct lgf_row_targets {
    const lgf_row_set *rows;
    const lgf_row_set *addends;
    double gain;
    double addend_gain;
} lgf_row_targets;

/* These copy the buffer `index`, and suit rows whose own entries lie close together. The hardware
 * does not prefetch the next row during a transform, so call lgf_row_prefetch before that.
 */
void lgf_row_prefetch(const lgf_row_set *rows, int64_t index);
void lgf_row_load(const lgf_row_set *rows, int64_t index, lgf_complex *values);
void lgf_row_store(const lgf_row_targets *to, int64_t index, const lgf_complex *values);

/* These copy all the buffers, which are `pitch` apart. They suit rows that lie closer to each other
 * than their own entries do.
 */
void lgf_row_load_across(const lgf_row_set *rows, lgf_complex *values, ptrdiff_t pitch);
void lgf_row_store_across(const lgf_row_targets *to, const lgf_complex *values, ptrdiff_t pitch);

#endif
