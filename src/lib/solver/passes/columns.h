/* The last stage: the convolution along axis 0 of the lines of a plane. */
#ifndef LGF_SOLVER_COLUMNS_H
#define LGF_SOLVER_COLUMNS_H

#include "lib/solver/operators/operator.h"

typedef struct lgf_plane {
    double complex c_squared[2]; /* of each lane */
    const lgf_stage *stage[2];   /* of axes 0 and 1 */

    /* The kernel's transform for each lane, or if c^2 is complex its two parts. NULL if each line
     * has its closed form. It starts at the frequency 0 of axis 0, and `first` of axis 1. */
    const double *spectrum[2];
    int64_t first;
    ptrdiff_t stride; /* from one frequency of axis 1 to the next */
} lgf_plane;

typedef struct lgf_columns {
    const lgf_operator *op;
    const lgf_plane *plane;
    double gain;
    double local_part; /* left out of the kernel at the origin; 0 if any line is swept */
    lgf_range range;   /* of the lines at hand */
    lgf_complex *lines;
    ptrdiff_t pitch;
    lgf_complex *mean; /* NULL, or gets the first mode of line 0, times the gains of the stages */
} lgf_columns;

/* Replaces the source in each line by gain * its convolution with the kernel. */
void lgf_columns_convolve(lgf_team team, const lgf_columns *pass);

#endif
