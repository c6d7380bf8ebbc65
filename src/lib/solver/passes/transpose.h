/* Transposes between the modes of a tile of rows, which lie in buffers, and the lines of the next
 * stage, each of which holds one mode of every row.
 */
#ifndef LGF_SOLVER_TRANSPOSE_H
#define LGF_SOLVER_TRANSPOSE_H

#include "lib/solver/transform/stage.h"

/* A tile of rows. Its buffers lie stage->buffer_length apart, and each has the modes of one
 * complex row or of two real ones. */
typedef struct lgf_transposition {
    const lgf_stage *stage;
    lgf_complex *buffers;
    lgf_complex *lines; /* at the tile's first row */
    ptrdiff_t pitch;    /* from line to line. After an odd number of rows, an entry is spare */
    int64_t rows;
} lgf_transposition;

void lgf_buffers_to_lines(const lgf_transposition *tile);

/* Puts the modes in the order that the backward transform needs. May change the lines. */
void lgf_lines_to_buffers(const lgf_transposition *tile);

#endif
