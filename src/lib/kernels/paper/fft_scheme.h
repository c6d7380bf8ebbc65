/* How Algorithm 1's transform of N = 2 N_pts nodes is carried out.
 *
 * The samples are real and even, so their transform is real, and one complex transform takes two
 * rows: one as its real part, and one as its imaginary part.
 *
 * FFTW is quickest at lengths that fit the first-level cache, and often only L << N outputs are
 * wanted. So N = D M, and Z_r is the transform of length M of the samples at k = r, r + D, ...
 * Those of the residue D - r are their mirror image, which leaves half the residues to transform:
 *
 *   N B(n) = sum over 0 <= r <= D/2 of e^(i phi) Z_r(n) + e^(-i phi) Z_r(-n),   phi = 2 pi r n / N,
 *
 * with the terms r = 0 and r = D/2 halved. At D = 1 that is Z_0(n).
 *
 * Rejected, by the time for a row of 2048 nodes on Zen 3, where half a complex transform is 2.1 us:
 * FFTW's DCT-I takes 5.2 us, and its real FFT 2.3 us and a pass to pick out the real parts. Lengths
 * with a factor 3 get up to 2.6 times slower plans from FFTW_ESTIMATE. Rows below the tolerance are
 * not skipped, as the table would no longer be Algorithm 1's.
 */
#ifndef LGF_FFT_SCHEME_H
#define LGF_FFT_SCHEME_H

#include "lib/kernels/paper/trapezoid_rule.h"

/* Rows are made a block at a time, each block from scratch, so its thread does not matter. */
enum { LGF_FFT_ROWS_MAX = 32 };

typedef struct lgf_fft_scheme {
    lgf_rule rule;
    int64_t length;   /* M */
    int64_t residues; /* D */
    int64_t columns;  /* L, the indices n that are wanted */
    int64_t rows;     /* in a block; even */
    int64_t blocks;
    double seconds; /* on one thread. The other numbers mean nothing if this is hopeless */
} lgf_fft_scheme;

/* The quickest scheme for the caller's ranges. With a forced N_pts it runs along n, and has exactly
 * 2 N_pts nodes. Otherwise N >= max(N_ap, 2 n) for the last n, as in the paper. */
lgf_fft_scheme lgf_fft_choose_scheme(const lgf_problem *problem, lgf_range n, lgf_range m);

#endif
