/* The quadrature rules of the heat-kernel sum where it is signed, which means that its terms may
 * change sign: for a stencil other than the three-point one, for a complex c^2, and with a periodic
 * axis. The factors are then the h_n of fourier_factors.h. For a complex c^2, t runs along a ray in
 * the complex plane, and weights and factors are two doubles each.
 *
 * The error is a fraction of the kernel at the origin. If only the period keeps the sum from being
 * positive, the plane keeps its Bessel factors, and the error is a fraction of the kernel at
 * (n,m,0). */
#ifndef LGF_HEAT_SIGNED_H
#define LGF_HEAT_SIGNED_H

#include "lib/kernels/heat/factors/fourier_factors.h"
#include "lib/kernels/heat/rules/rule.h"

enum { SIGNED_TAIL_NODES = 2 * HEAT_PADDING };

/* The rule for a box whose open axes have no Bessel factors. Nodes below *first do not matter. */
heat_rule lgf_signed_rule(const lgf_problem *problem, const heat_box *box, int *first);

/* The node below which a bent rule has no weight. */
int lgf_signed_lowest_node(const heat_rule *rule);

/* Writes the SIGNED_TAIL_NODES nodes `t` that replace those of a rule from its end on, and a line
 * of their weights. With a periodic axis the weights hold that axis's factor, so there is a line
 * for each index l in `l_range`, `pitch` doubles apart. `scratch` has room for HEAT_PADDING values
 * for each l. */
typedef void signed_tail_function(const lgf_problem *problem, const heat_rule *rule,
                                  lgf_range l_range, double *t, double *lines, ptrdiff_t pitch,
                                  double *scratch);
LGF_SIMD_DECLARE(signed_tail_function, lgf_signed_tail);

/* lgf_heat_nodes, for a signed sum. With a period, the weights of the tail are those for l = 0. */
LGF_SIMD_DECLARE(heat_nodes_function, lgf_signed_nodes);

/* The value of a signed sum, for a box of one point. */
typedef double complex signed_point_function(const lgf_problem *problem, const heat_box *box);
LGF_SIMD_DECLARE(signed_point_function, lgf_signed_point);

#endif
