/* The factors of the heat-kernel sum. The lattice's heat kernel at the time t is a product of one
 * factor for each axis: the solution, at the index n, of the heat equation along that axis alone.
 *
 * Factors are stored in lines. A line belongs to one index, and has an entry for each node t of the
 * quadrature rule. It is padded to whole vectors, and a complex entry is two doubles. */
#ifndef LGF_HEAT_FACTORS_H
#define LGF_HEAT_FACTORS_H

#include "lib/base/isa.h"
#include "lib/kernels/heat/cases.h"

enum {
    HEAT_PADDING = 8,     /* doubles in the widest vector */
    HEAT_SPARE_LINES = 34 /* work space that may be written beyond the last line of factors */
};

/* The entries of a line, with its padding. */
static inline ptrdiff_t heat_line_length(int node_count) {
    return (ptrdiff_t)(node_count + HEAT_PADDING - 1) / HEAT_PADDING * HEAT_PADDING;
}

/* Line i of `lines` gets the factors of the index range.first + i, at the times ray * t[q] for
 * q < count. `t` ascends, and is padded like a line. An open axis with heat_has_bessel_factors gets
 * the P_n(2 alpha t) of vector_bessel.h, and any other axis the h_n of fourier_factors.h. */
typedef void heat_factors_function(const lgf_problem *problem, int axis, double complex ray,
                                   const double *t, int count, lgf_range range, double *lines);
LGF_SIMD_DECLARE(heat_factors_function, lgf_heat_factors);

#endif
