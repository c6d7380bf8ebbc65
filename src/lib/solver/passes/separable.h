/* The route of an operator that is a product over the axes, such as diffusion. It is applied along
 * one axis after another, within u itself, and so needs no array of the field's size. Across ranks,
 * the field moves to pencils along each axis in turn. */
#ifndef LGF_SOLVER_SEPARABLE_H
#define LGF_SOLVER_SEPARABLE_H

#include "lib/solver/solver.h"

typedef struct lgf_separable lgf_separable;

/* Makes solver->separable, unless it is there. It serves any such operator. Collective. */
lgf_status lgf_separable_reserve(lgf_solver *solver);

/* Finds the operator's kernel along each axis, for the calls of lgf_separable_apply that follow.
 * Returns the factor by which their results must still be multiplied. */
lgf_scale lgf_separable_prepare(const lgf_solver *solver, const lgf_operator *op);

/* Writes gain * the result for one field. The views are of this rank's block. Collective. */
void lgf_separable_apply(const lgf_solver *solver, lgf_team team, const lgf_view *f,
                         const lgf_view *u, double gain);

/* NULL is allowed. */
void lgf_separable_destroy(lgf_separable *separable);

#endif
