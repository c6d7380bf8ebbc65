/* Inhomogeneous boundary conditions. A face is the values that a caller gives on one wall: u on an
 * odd (Dirichlet) wall, and its outward derivative on an even (Neumann) one. This has their checks,
 * and their way to the ranks that need them. A side is numbered 2 * axis + (1 if it is the high
 * one), with the layout's axes. */
#ifndef LGF_SOLVER_FACES_H
#define LGF_SOLVER_FACES_H

#include "lib/solver/solver.h"

/* The wall values of a stack. Each view has the range 0:0 along its wall's own axis, and is empty
 * where this rank has no use for it. */
typedef struct lgf_walls {
    bool is_reversed;          /* the user counts the axes in reverse, as Fortran and Julia do */
    bool given[LGF_SIDES];     /* on any rank, once the ranks have agreed */
    lgf_view face[LGF_SIDES];  /* of the first field */
    ptrdiff_t step[LGF_SIDES]; /* in doubles, from one field to the next */
} lgf_walls;

/* Checks this rank's faces, which are in the user's order and may be NULL, and makes views of
 * them. */
lgf_status lgf_walls_read(lgf_walls *walls, const lgf_solver *solver, int64_t count,
                          const lgf_face *faces, bool is_reversed);

/* Allocates for lgf_walls_of_field, if that has not been done. Collective. */
lgf_status lgf_walls_reserve(lgf_solver *solver);

/* The faces of one field, as far as this rank's pencil needs them. Collective. */
lgf_walls lgf_walls_of_field(const lgf_walls *walls, const lgf_solver *solver, int64_t field);

/* The size of a face, for the choice of a scale: the sum of its distinct magnitudes, or if that
 * overflows the largest. It is infinite only if a value is not finite. */
double lgf_face_size(const lgf_view *face);

#endif
