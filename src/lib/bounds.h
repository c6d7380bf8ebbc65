/* The parts of the bounds that the methods share. The arguments are not checked. */
#ifndef LGF_BOUNDS_H
#define LGF_BOUNDS_H

/* The rate gamma of the decay e^(-gamma n) along an axis with the coefficient alpha. It is also the
 * half-width of the strip in which the integrand for that axis is analytic. */
double lgf_decay_rate(double c, double alpha);

/* N_ap - n: how many trapezoid nodes the tolerance needs beyond the index. A whole number, at least
 * 1, and far past any integer type at the smallest c. */
double lgf_nodes_margin(double c, double alpha, double tolerance);

#endif
