/* The Green's function of the continuum, which the lattice's tends to far from the origin. Its
 * coordinates are x = n / sqrt(alpha) and y = m, or their polar form r and phi. */
#ifndef LGF_CONTINUUM_H
#define LGF_CONTINUUM_H

#include "lib/base/isa.h"
#include "lib/kernels/continuum/continuum_table.h"

/* A value is scale * f + offset. For c > 0, f = K_0(c r). For c = 0, f is -ln r plus a polynomial
 * in cos(2 phi) over each of r^2, r^4 and r^6. */
typedef struct continuum_form {
    double c;
    double weight[2]; /* of n^2 and m^2 in r^2 */
    double scale;
    double offset;
    double correction[CORRECTIONS][2 * CORRECTIONS + 1];
    double from[CORRECTIONS]; /* the r^2 from which each one helps */
} continuum_form;

/* Writes `count` entries, from `index` on along an axis. The caller must replace the one at the
 * origin, which is finite but means nothing. */
typedef void continuum_line_function(const continuum_form *form, const int64_t *index, int axis,
                                     int64_t count, double *values, ptrdiff_t stride);
LGF_SIMD_DECLARE(continuum_line_function, lgf_continuum_line);

#endif
