/* The convolution along the first axis of a plane whose rows have been transformed. */
#ifndef LGF_SOLVER_COLUMNS_H
#define LGF_SOLVER_COLUMNS_H

#include "lib/solver/team.h"

/* The kernel of a plane: the whole of a problem in 2D, or one frequency of the third axis. */
typedef struct lgf_plane {
    double c;
    const lgf_dft *rows;
    const lgf_dft *columns; /* NULL where sweeps take the place of transforms */
    const double *spectrum; /* with `columns`: this plane's part, laid out as spectrum.h says */
} lgf_plane;

typedef struct lgf_columns {
    const lgf_plane *plane;
    double alpha;
    double gain;
    double direct;  /* left out of the kernel at the origin; 0 if any plane is swept */
    int64_t count;  /* of the lines, from frequency 0 on */
    int64_t length; /* of a line, without its padding */
    lgf_complex *lines;
    ptrdiff_t pitch;
} lgf_columns;

/* Replaces each line by the conjugate of its convolution with the kernel, times the gain. */
void lgf_columns_convolve(lgf_team team, const lgf_columns *pass);

#endif
