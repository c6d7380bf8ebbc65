/* A second form of the transform of the lattice Green's function, which is the more accurate one at
 * high frequencies. The seam is where the kernel is cut off, at half the padded period. These are
 * steps of lgf_tabulation, for a table whose margin is the stencil's radius. */
#ifndef LGF_SOLVER_SEAM_H
#define LGF_SOLVER_SEAM_H

#include "lib/solver/operators/operator.h"

/* Replaces the margin of an axis by the sources that the cut leaves on its seam. */
void lgf_seam_form(const lgf_kernel_table *table, int axis);

/* Puts the second form in place of the transformed table, wherever it is the more accurate. */
void lgf_seam_refine(lgf_team team, const lgf_kernel_table *table, double squares);

#endif
