#include "reference/quadrature/contour.h"

#include "lib/kernels/paper/saddle.h"

#include <complex.h>
#include <math.h>

/* A shift that gains less than this, as a logarithm, does not repay complex arithmetic. */
#define SHIFT_GAIN_MIN 3.0
/* Empirical: nodes for each octave of theta, and for each radian that the integrand turns by. */
#define NODES_PER_OCTAVE 20.0
#define NODES_PER_RADIAN 1.0

enum { HALVINGS_MAX = 200 };

/* ln(exp(i n theta) K^-m / R), where K = exp(2 asinh q), R = 4 q sqrt(1 + q^2) and 4 q^2 = w. */
static double complex log_integrand(double c, double alpha, double n, double m,
                                    double complex theta) {
    const double complex sine = csin(theta / 2);
    const double complex q = csqrt(c * c / 4 + alpha * sine * sine);
    return I * n * theta - 2 * m * casinh(q) - clog(4 * q * csqrt(1 + q * q));
}

static contour lay_out(double c, double alpha, double n, double m, double log_tolerance) {
    contour path = {0};
    const double branch_point = 2 * asinh(c / (2 * sqrt(alpha)));
    if (n > 0) {
        /* Keeping 1/n away from the branch point loses at most a factor e. */
        const double height = fmin(lgf_saddle_find(c, alpha, n, m).rate_n, branch_point - 1 / n);
        path.height = n * height > SHIFT_GAIN_MIN ? height : 0;
    }
    /* Below this scale of theta nothing varies but 1/R. */
    const double scale = 1 / (1 + n + (1 + m) * sqrt(alpha));
    path.split = branch_point < scale / 4 ? scale : 0;

    double end = M_PI;
    while (path.halvings < HALVINGS_MAX && end / 2 > path.split &&
           creal(log_integrand(c, alpha, n, m, end / 2 + I * path.height)) < log_tolerance) {
        end /= 2;
        path.halvings++;
    }
    const double start = fmax(path.split, branch_point - path.height);
    const double turn = fabs(cimag(log_integrand(c, alpha, n, m, end + I * path.height)));
    path.work = NODES_PER_OCTAVE * log2(2 + end / start) + NODES_PER_RADIAN * turn;
    return path;
}

contour contour_choose(double c, double alpha, int64_t n, int64_t m, double log_tolerance) {
    const contour direct = lay_out(c, alpha, (double)n, (double)m, log_tolerance);
    contour swapped =
        lay_out(c / sqrt(alpha), 1 / alpha, (double)m, (double)n, log_tolerance + log(alpha));
    swapped.swapped = true;
    return swapped.work < direct.work ? swapped : direct;
}
