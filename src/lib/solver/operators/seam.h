/* A second form of a kernel's transform, which is the more accurate one at high frequencies. */
#ifndef LGF_SOLVER_SEAM_H
#define LGF_SOLVER_SEAM_H

#include "lib/solver/team.h"
#include "lib/solver/view.h"

/* A table of the kernel, or a rank's part of it. Along each axis it runs from 0 to half the period,
 * and on for the stencil's arm. The seams take the place of those last layers. */
typedef struct lgf_seamed {
    const lgf_problem *kernel;
    const lgf_stage *cosine[LGF_AXES_MAX]; /* NULL for an axis that is not in use */
    lgf_view view;
    int radius;
} lgf_seamed;

/* For an axis along which the view is whole, before its transform. */
void lgf_seam_form(const lgf_seamed *table, int axis);

/* After all the transforms. `squares` is the sum of those of the whole table before them. */
void lgf_seam_refine(lgf_team team, const lgf_seamed *table, double squares);

#endif
