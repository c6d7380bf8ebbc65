/* Decay rates, the value at the origin and the paper's node count, for the error bounds of several
 * methods. The arguments are not checked. */
#ifndef LGF_BOUNDS_H
#define LGF_BOUNDS_H

/* The rate gamma of the decay e^(-gamma n) along an axis with the coefficient alpha. It is also the
 * half-width of the strip in which the integrand for that axis is analytic. */
double lgf_decay_rate(double c, double alpha);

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
