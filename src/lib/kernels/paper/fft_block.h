/* Fills a block of rows of the table by Algorithm 1, where a row is the entries of one m.
 * fft_scheme.h splits its transform of N = D M nodes into D shorter ones, one for each residue of
 * the node's number modulo D. */
#ifndef LGF_FFT_BLOCK_H
#define LGF_FFT_BLOCK_H

#include "lib/base/fftw.h"
#include "lib/base/isa.h"
#include "lib/kernels/paper/fft_scheme.h"

/* The terms of this many residues are added plainly, and such sums with compensation. */
enum { LGF_FFT_PLAIN_TERMS = 16 };

/* Complex arrays, each on a cache line, with the padding of lgf_fft_padded. M is scheme.length, and
 * L is scheme.columns. */
typedef struct lgf_fft_space {
    double *samples;  /* M: one row as the real parts, and the next as the imaginary */
    double *losses;   /* M: the fraction by which each sample falls over two rows */
    double *spectrum; /* M, with the padding of the losses to spare before it */
    double *twiddles; /* L */
    double *sums;     /* L for each pair of rows */
    double *totals;   /* Kahan's sums of those, past LGF_FFT_PLAIN_TERMS terms */
    double *excess;   /* their corrections */
} lgf_fft_space;

/* The doubles to set aside for `count` complex numbers: whole vectors of any width may run past the
 * end, and the spectrum continues for one more on either side. */
static inline int64_t lgf_fft_padded(int64_t count) {
    return 2 * ((count + 7) / 8 * 8) + 24;
}

static inline int64_t lgf_fft_terms(const lgf_fft_scheme *scheme) {
    return scheme->residues / 2 + 1;
}

/* `transform` is a backward one of length M, from the samples to the spectrum. */
typedef void lgf_fft_block_function(const lgf_fft_scheme *scheme, fftw_plan transform,
                                    const lgf_fft_space *space, const lgf_window *block);
LGF_SIMD_DECLARE(lgf_fft_block_function, lgf_fft_block);

#endif
