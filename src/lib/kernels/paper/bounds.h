/* Decay rates, the value at the origin and the paper's node count, for the error bounds of several
 * methods. The arguments are not checked. */
#ifndef LGF_BOUNDS_H
#define LGF_BOUNDS_H

#include "lib/problem/problem.h"

/* The rate gamma of the decay e^(-gamma n) along an axis with the coefficient alpha. It is also the
 * half-width of the strip in which the integrand for that axis is analytic. */
double lgf_decay_rate(double c, double alpha);

/* The decay bound: |kernel| <= B(0,0) exp(-lgf_decay_exponent), with B taken in the plane at
 * c = lgf_decay_screening. If the kernel is positive, its own origin may stand for B(0,0).
 *
 * exp(-rate . index) solves the equation if the axes' parts of c^2 add up to c^2, so the bound
 * follows from the maximum principle. The kernel is an integral of exp(-c^2 t) times a positive
 * function, so a complex c^2 has the bound of its real part. A periodic axis only adds to c^2. */
bool lgf_decays(const lgf_problem *problem); /* whether that bound holds, and falls */
double lgf_decay_screening(const lgf_problem *problem);
double lgf_decay_exponent(const lgf_problem *problem, const double *index);

/* The axes along which a kernel decays. They come before a periodic one. */
static inline int lgf_open_axes(const lgf_problem *problem) {
    return problem->axes - problem->axis[problem->axes - 1].periodic;
}

/* B(0,0) = 1 / AGM(sqrt((c^2 + 4) (c^2 + 4 alpha)), c sqrt(c^2 + 4 + 4 alpha)), for c > 0. It lies
 * between the reciprocals of these two means, which are iterated until they are within `ratio`. */
typedef struct lgf_means {
    double arithmetic;
    double geometric;
} lgf_means;

lgf_means lgf_origin_means(double c, double alpha, double ratio);

/* N_ap - n: how many trapezoid nodes the tolerance needs beyond the index. A whole number, at least
 * 1, and far past any integer type at the smallest c. */
double lgf_nodes_margin(double c, double alpha, double tolerance);

#endif
