/* The inside of a solver.
 *
 * A solve transforms the last axis into `work`. In 2D, that holds the lines of the one plane. In 3D
 * it holds a complex plane for each frequency, whose rows go in turn into a worker's lines. The
 * lines are convolved, and the passes run backward.
 */
#ifndef LGF_SOLVER_SOLVER_H
#define LGF_SOLVER_SOLVER_H

#include "lib/solver/columns.h"
#include "lib/solver/layout.h"
#include "lib/solver/rows.h"

struct lgf_solver {
    lgf_layout layout;
    lgf_team team;
    bool plane_each; /* threads take whole planes, instead of sharing each plane's passes */
    lgf_rows outer;  /* the pass between the caller's arrays and `work` */
    ptrdiff_t pitch; /* of a plane's lines */
    double direct;   /* the part of the kernel at the origin that bypasses the transforms */
    lgf_plane *planes;
    lgf_dft *transforms;
    double *spectra;
    lgf_complex *work; /* followed by the workers' space */
};

#endif
