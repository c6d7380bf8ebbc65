/* The diffusion operator exp(t (Laplacian - screening^2)), whose kernel is the lattice's heat
 * kernel. It is a product over the axes. */
#ifndef LGF_SOLVER_DIFFUSION_H
#define LGF_SOLVER_DIFFUSION_H

#include "lib/solver/setup/layout.h"

typedef struct lgf_diffusion {
    lgf_operator op;      /* first, so that its functions can find the rest */
    double time;          /* t over the square of the spacing of axis 1, up to a limit */
    double root_excess;   /* the square root of the factor by which it passes that limit, or 1 */
    double complex decay; /* t screening^2 */
} lgf_diffusion;

/* Checks t, and makes the operator for it. */
lgf_status lgf_diffusion_read(lgf_diffusion *diffusion, const lgf_layout *layout, double t);

#endif
