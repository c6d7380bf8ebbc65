/* Transforms as plain sums, by matrices of cosines and sines.
 *
 * A short transform whose length has a large prime factor is quicker this way than by Bluestein's
 * convolution. Such lengths are common: 100 nodes from wall to wall are 99 steps apart. The line is
 * first split into its even and odd parts about the middle, which halves the work.
 */
#ifndef LGF_SOLVER_DIRECT_H
#define LGF_SOLVER_DIRECT_H

#include "lib/base/isa.h"
#include "lib/solver/transform/complex_pair.h"

#include <stdbool.h>

/* The most entries that a line may have. */
enum { LGF_DIRECT_MAX = 256 };

/* A square matrix for each of the two parts of a line, even and odd. */
typedef struct lgf_direct {
    int64_t count;     /* the entries of the line */
    int64_t side;      /* of a matrix */
    ptrdiff_t pitch;   /* from row to row; the columns past `side` hold zeros */
    double *matrix[2]; /* they may be one and the same */
} lgf_direct;

/* The DFT of `count` entries. NULL if there is no memory. The caller frees it. */
lgf_direct *lgf_direct_dft(int64_t count);

/* The DCT-I of the steps + 1 entries from wall to wall, or with `is_odd` the DST-I of the steps - 1
 * between them. It is the sum over the whole period of 2 * steps, and so is its own inverse but for
 * that factor. NULL if there is no memory. The caller frees it.
 */
lgf_direct *lgf_direct_type_one(int64_t steps, bool is_odd);

/* Each runs the transform of the same name (direct_simd.c). `in` and `out` do not overlap. */
typedef void lgf_direct_run(const lgf_direct *direct, const lgf_complex *in, lgf_complex *out);
LGF_SIMD_DECLARE(lgf_direct_run, lgf_direct_dft_run);
LGF_SIMD_DECLARE(lgf_direct_run, lgf_direct_type_one_run);

#endif
