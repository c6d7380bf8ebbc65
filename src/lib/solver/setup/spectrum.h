/* The transform of a kernel in two or three open axes, cut off at half their periods. The kernel is
 * even, so its transform is too, and only the frequencies from 0 to half of each period are kept.
 * A rank tabulates, transforms and keeps only its own part. */
#ifndef LGF_SOLVER_SPECTRUM_H
#define LGF_SOLVER_SPECTRUM_H

#include "lib/solver/ranks/decomposition.h"
#include "lib/solver/team.h"

typedef struct lgf_spectrum {
    lgf_problem kernel;
    const lgf_tabulation *tabulation;
    const lgf_decomposition *decomposition;
    lgf_stage stage[LGF_AXES_MAX];  /* the outlines of the solver's own */
    lgf_stage cosine[LGF_AXES_MAX]; /* and of those that transform the table */
} lgf_spectrum;

/* For a lane of a plane that has a table. */
lgf_spectrum lgf_spectrum_sized(const lgf_decomposition *decomposition,
                                const lgf_plane_sizes *plane, int channel);

/* This rank's array of frequencies. Along each axis, those that it keeps are followed by work
 * space. */
lgf_view lgf_spectrum_view(const lgf_spectrum *spectrum, double *values);

/* Collective among the ranks that share the table. */
lgf_status lgf_spectrum_build(const lgf_spectrum *spectrum, lgf_team team, lgf_stage_cache *cache,
                              double *values);

#endif
