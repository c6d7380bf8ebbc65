/* The path of the one-dimensional integral
 *
 *   B(n,m) = (1/pi) Re int exp(i n theta) K^-m / R dtheta,   theta from i height to pi + i height,
 *
 * which holds for any height below the branch point. The path is chosen in doubles: a poor choice
 * costs time, never rigour. */
#ifndef REFERENCE_CONTOUR_H
#define REFERENCE_CONTOUR_H

#include <stdbool.h>
#include <stdint.h>

typedef struct contour {
    bool swapped;  /* it is the path of alpha B(n,m) = B(c/sqrt(alpha), 1/alpha; m, n) */
    double height; /* through the saddle, so that the integrand is no larger than B warrants */
    double split;  /* if not 0, theta < split needs the change of variable for small c */
    int halvings;  /* past Re theta = pi / 2^halvings the integrand is negligible */
    double work;   /* about the number of nodes */
} contour;

/* The cheaper path, with or without the swap, for c > 0 and an error of exp(log_tolerance). */
contour contour_choose(double c, double alpha, int64_t n, int64_t m, double log_tolerance);

#endif
