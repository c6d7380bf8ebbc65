/* The heat-kernel sum where its factors may change sign: at higher orders, for a complex c^2, and
 * along a periodic axis. The factor of such an axis is
 *
 *   h_n(t) = the mean over the angles theta of cos(n theta) exp(-alpha t symbol(theta)),
 *
 * and an open axis carries sqrt(4 pi alpha |t|) with it, as P does in vector_bessel.h. For a
 * complex c^2, t runs along the ray rule.ray, and weights and factors are two doubles each.
 *
 * The error is a share of the kernel at the origin. If only the period keeps the sum from being
 * positive, the plane keeps its Bessel factors, and the error is a share of the kernel at (n,m,0).
 */
#ifndef LGF_HEAT_SIGNED_H
#define LGF_HEAT_SIGNED_H

#include "lib/kernels/heat/factors/fourier_factors.h"
#include "lib/kernels/heat/rules/rule.h"

enum { SIGNED_TAIL_NODES = 2 * HEAT_PADDING };

/* The nodes of a box are those of its rule from `first` on. */
heat_rule lgf_signed_rule(const lgf_problem *problem, const heat_box *box, int *first);

/* The node below which a bent rule has no weight. */
int lgf_signed_lowest_node(const heat_rule *rule);

/* The nodes `t` that replace those of a rule from its end on, and their weights. With a periodic
 * axis the weights hold its factor, so there is a line of them for each l in `levels`, `pitch`
 * doubles apart. `scratch` has room for one line of HEAT_PADDING values for each. */
typedef void signed_tail_function(const lgf_problem *problem, const heat_rule *rule,
                                  lgf_range levels, double *t, double *lines, ptrdiff_t pitch,
                                  double *scratch);
LGF_SIMD_DECLARE(signed_tail_function, lgf_signed_tail);

LGF_SIMD_DECLARE(heat_nodes_function, lgf_signed_nodes);

typedef double complex signed_point_function(const lgf_problem *problem, const heat_box *box);
LGF_SIMD_DECLARE(signed_point_function, lgf_signed_point);

#endif
