/* A pass of one stage, which is the transform along one axis, over all rows of an array. Only the
 * rows that hold data are transformed, a tile at a time, and the result is stored transposed: line
 * k holds the same mode of every row. So the next pass finds its data together, and the padding
 * never exists outside the cache. */
#ifndef LGF_SOLVER_ROWS_H
#define LGF_SOLVER_ROWS_H

#include "lib/solver/team.h"
#include "lib/solver/transform/stage.h"
#include "lib/solver/view.h"

/* Terms that are added to the source as it is read, since the caller's f cannot be changed. */
typedef struct lgf_source_terms {
    /* Adds them to the row that starts at the node `index`, and whose entries are 2 doubles apart.
     * Returns the sum of their magnitudes. */
    double (*add)(const void *context, const int64_t *index, double *row);
    const void *context;
} lgf_source_terms;

typedef struct lgf_rows {
    const lgf_stage *stage;
    lgf_view view; /* whole along `axis`: the stage's source, or on the way back its result */
    int axis;
    int inner; /* of the other two axes, the one that runs faster in a line */
    lgf_complex *lines;
    ptrdiff_t pitch;               /* from line to line: even, and at least the number of rows */
    const lgf_source_terms *terms; /* for the forward pass, or NULL */
    double gain;                   /* of the backward pass */
} lgf_rows;

/* The entries that a worker's scratch needs for stages of up to this buffer_length. */
int64_t lgf_scratch_room(ptrdiff_t buffer_length);

/* Transforms the rows of the view into pass->lines. With `measures` it returns the sum of the
 * magnitudes that it read, which is infinite or NaN if an entry is. */
double lgf_rows_forward(lgf_team team, const lgf_rows *pass, bool measures);

/* Transforms the lines back, and writes gain * the rows + addend_gain * addend. The addend has the
 * box of the view, and may lie where that does. If addend_gain is 0 it is not used.
 */
void lgf_rows_backward(lgf_team team, const lgf_rows *pass, const lgf_view *addend,
                       double addend_gain);

#endif
