/* The last pass on the padded route. Once the other axes have been transformed, each line along
 * axis 0 is a problem in one dimension, with their eigenvalues added to c^2. The pass convolves it
 * with the kernel: by a transform, a multiplier and the transform back, or by the operator's sweep.
 */
#ifndef LGF_SOLVER_COLUMNS_H
#define LGF_SOLVER_COLUMNS_H

#include "lib/solver/operators/operator.h"

/* The problem on axes 0 and 1: the whole grid in 2D, and in 3D what one mode of axis 2 leaves. With
 * a real f, the two channels of its lines may belong to two such modes. */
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
