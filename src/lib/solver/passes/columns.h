/* The pass of the last stage: it convolves each line of a plane with the kernel along axis 0. */
#ifndef LGF_SOLVER_COLUMNS_H
#define LGF_SOLVER_COLUMNS_H

#include "lib/solver/operators/operator.h"

typedef struct lgf_plane {
    double complex c_squared[2]; /* of each channel */
    const lgf_stage *stage[2];   /* of axes 0 and 1 */

    /* The kernel's spectrum for each channel, or if c^2 is complex its two parts. It starts at
     * frequency 0 of axis 0, and at frequency `first` of axis 1. NULL if the operator gives each
     * line's multiplier in closed form.
     */
    const double *spectrum[2];
    int64_t first;
    ptrdiff_t stride; /* from one frequency of axis 1 to the next */
} lgf_plane;

typedef struct lgf_columns {
    const lgf_operator *op;
    const lgf_plane *plane;
    double gain;
    double local_part; /* left out of the kernel at the origin; 0 if any line is swept */
    lgf_range range;   /* the lines that this rank holds */
    lgf_complex *lines;
    ptrdiff_t pitch;
    lgf_complex *mean; /* NULL, or gets the mean of the source, from mode 0 of line 0 */
} lgf_columns;

/* Replaces the source in each line by gain * its convolution with the kernel. */
void lgf_columns_convolve(lgf_team team, const lgf_columns *pass);

#endif
