/* The discrete Fourier transform on which all the solver's transforms are built. It is forward,
 * complex and contiguous, and allocates nothing at any length. There is no backward one: the
 * inverse of X(k) is the forward transform of X(-k), over the length.
 */
#ifndef LGF_SOLVER_DFT_H
#define LGF_SOLVER_DFT_H

#include "lib/base/fftw.h"
#include "lib/base/isa.h"
#include "lib/solver/transform/complex_pair.h"

#include <stdbool.h>

typedef struct lgf_dft {
    int64_t length;
    struct lgf_dft *next;

    int64_t size;          /* what FFTW transforms: the length, or Bluestein's convolution */
    fftw_plan plans[2];    /* the second only if the size is split in two factors */
    lgf_complex *twiddles; /* the factors between the two plans, or for the quarters */
    const struct lgf_dft *quarter; /* the transform of size / 4, if it replaces the plans */
    int32_t isa;
    lgf_complex *chirp;        /* Bluestein's chirp, and then the conjugate of its spectrum */
    struct lgf_direct *direct; /* the matrices, if plain sums replace all the above */
} lgf_dft;

/* The least even length from `minimum` on that FFTW is quick at without measuring. */
int64_t lgf_dft_friendly(int64_t minimum);

/* The entries that both arrays of a transform must have. */
int64_t lgf_dft_room(int64_t length);

/* Finds the transform of a length in a list, which starts as NULL, or adds it. Overwrites `in` and
 * `out`, which start on cache lines like all the arrays that the transform will be given. */
lgf_status lgf_dft_find(lgf_dft **list, int64_t length, const lgf_options *options, lgf_complex *in,
                        lgf_complex *out, const lgf_dft **found);

/* Transforms `in` to `out`, and may overwrite `in`. */
void lgf_dft_run(const lgf_dft *dft, lgf_complex *in, lgf_complex *out);

void lgf_dft_destroy_list(lgf_dft *list);

/* ---- Steps on SIMD vectors (dft_simd.c) ---- */

/* to[k] = a[k] b[k], or with `conjugates` conj(a[k]) b[k]. `to` may be `a`. */
typedef void lgf_entry_products(int64_t count, const lgf_complex *a, bool conjugates,
                                const lgf_complex *b, lgf_complex *to);
LGF_SIMD_DECLARE(lgf_entry_products, lgf_multiply_entries);

/* The last step of a transform from those of its four quarters. `count` is the
 * length of each, and a multiple of 4. Each has `count` twiddles. */
typedef void lgf_quarters_join(int64_t count, const lgf_complex *quarters,
                               const lgf_complex *twiddles, lgf_complex *out);
LGF_SIMD_DECLARE(lgf_quarters_join, lgf_join_quarters);

#endif
