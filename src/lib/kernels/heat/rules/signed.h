/* The heat-kernel sum where its factors may change sign: at higher orders, for a complex c^2, and
 * along a periodic axis. The factor of such an axis is
 *
 *   h_n(t) = the mean over the angles theta of cos(n theta) exp(-alpha t symbol(theta)),
 *
 * and an open axis carries sqrt(4 pi alpha |t|) with it, as P does in vector_bessel.h. For a
 * complex c^2, t runs along the ray rule.turn, and weights and factors are two doubles each.
 *
 * The error is a share of the kernel at the origin. If only the period keeps the sum from being
 * positive, the plane keeps its Bessel factors, and the error is a share of the kernel at (n,m,0).
 */
#ifndef LGF_HEAT_SIGNED_H
#define LGF_HEAT_SIGNED_H

#include "lib/kernels/heat/factors/factors.h"

enum { SIGNED_TAIL_NODES = 2 * HEAT_PADDING };

/* exp(-x) is negligible from here on, and h_n(t) from n = GAUSSIAN_REACH sqrt(alpha t) on, once
 * that is large. */
#define SIGNED_DEAD_DECAY 40.0
#define GAUSSIAN_REACH 12.2

/* What small t adds to the reach. Fitted to the bound exp(-n y) max |exp(-t symbol(theta + i y))|
 * at the best y, which then stays under 1e-16 on every ray. */
static inline double reach_margin(lgf_stencil stencil) {
    return 4.5 + 1.25 * (lgf_is_spectral(stencil) ? LGF_ORDER_MAX : stencil.order);
}

/* The nodes of a box are those of its rule from `first` on. */
heat_rule lgf_signed_rule(const lgf_problem *problem, const heat_box *box, int *first);

/* The node below which a bent rule has no weight. */
int lgf_signed_lowest_node(const heat_rule *rule);

LGF_SIMD_DECLARE(heat_factors_function, lgf_fourier_factors);

/* What the kink of the spectral symbol adds to h_l, at tau = alpha t, if the period is `period` in
 * place of KINK_PERIOD. From l > KINK_PERIOD / 2 on, that is all of h_l. */
enum { KINK_PERIOD = 512, KINK_TERMS = 3 };
void lgf_kink_sizes(double complex tau, double complex *sizes);
void lgf_kink_shapes(int64_t l, int64_t period, double *shapes);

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
