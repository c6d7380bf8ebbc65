/* What inhomogeneous Dirichlet and Neumann conditions add to the solve of one field.
 *
 * Past a wall, u is mirrored about the given value (images.h). The stencil's terms in that value
 * move to the source, on the layers of nodes next to the wall. The solve then has plain mirrors,
 * and afterwards the nodes on and past the walls get their own terms in the value. */
#ifndef LGF_SOLVER_WALL_TERMS_H
#define LGF_SOLVER_WALL_TERMS_H

#include "lib/solver/walls/faces.h"

/* The most layers of nodes whose stencil reaches a wall, with the layer that may lie on it. */
enum { LGF_WALL_LAYERS = LGF_ORDER_MAX / 2 + 1 };

typedef struct lgf_wall_terms {
    const lgf_layout *layout;
    lgf_walls walls; /* of the field */
    int count;       /* of the sides that this rank has values for */
    int sides[LGF_SIDES];

    /* The caller's value times both of these is g, the wall's value in the units of the solve.
     * There are two because their product may overflow or underflow. */
    double units[LGF_SIDES][2];
    /* What a g of 1 adds to f, on each layer from the outermost inwards. */
    double source[LGF_SIDES][LGF_WALL_LAYERS];
} lgf_wall_terms;

/* Gathers the values of one field. Returns roughly the binary exponent of the largest term that
 * they add to f on this rank, or -infinity if they are all 0. Collective. */
double lgf_wall_terms_start(lgf_wall_terms *terms, const lgf_walls *walls, const lgf_solver *solver,
                            int64_t field);

/* Sets the terms for a solve that takes `area` as the square of the spacing of axis 1, and gives u
 * over 2^exponent. */
void lgf_wall_terms_scale(lgf_wall_terms *terms, double area, int exponent);

/* The member `add` of lgf_source_terms, for the rows of the first pass. */
double lgf_wall_terms_add(const void *context, const int64_t *index, double *row);

/* Completes u after the last pass. That pass has added `local_gain` times f alone, so the same
 * multiple of the source terms is added here. */
void lgf_wall_terms_finish(const lgf_wall_terms *terms, double local_gain, const lgf_view *u);

#endif
