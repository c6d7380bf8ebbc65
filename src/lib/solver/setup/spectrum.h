/* The spectrum of a kernel in two or three open axes: its Fourier transform, after it has been cut
 * off at half the padded periods. The kernel is even, so this is a DCT-I, and only the frequencies
 * from 0 to half of each period are kept. A rank tabulates, transforms and keeps only its own part.
 */
#ifndef LGF_SOLVER_SPECTRUM_H
#define LGF_SOLVER_SPECTRUM_H

#include "lib/solver/ranks/decomposition.h"
#include "lib/solver/team.h"

typedef struct lgf_spectrum {
    lgf_problem kernel;
    const lgf_tabulation *tabulation;
    const lgf_decomposition *decomposition;
    lgf_stage stage[LGF_AXES_MAX];  /* the sizes of the solver's stages */
    lgf_stage cosine[LGF_AXES_MAX]; /* the sizes of the DCT-I along each axis of the table */
} lgf_spectrum;

/* The sizes of the spectrum for one channel of a plane that has a table. */
lgf_spectrum lgf_spectrum_sized(const lgf_decomposition *decomposition,
                                const lgf_plane_sizes *plane, int channel);

/* This rank's array of frequencies. Along each axis, the table's margin follows them. */
lgf_view lgf_spectrum_view(const lgf_spectrum *spectrum, double *values);

/* Fills that array. Collective among the ranks that hold parts of the table. */
lgf_status lgf_spectrum_build(const lgf_spectrum *spectrum, lgf_team team, lgf_stage_cache *cache,
                              double *values);

#endif
