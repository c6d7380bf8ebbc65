#include "lib/kernels/paper/saddle.h"

#include <math.h>

/* At the saddle alpha sinh(rate_n) = n tau and sinh(rate_m) = m tau, where
 *
 *   sqrt(alpha^2 + n^2 tau^2) + sqrt(1 + m^2 tau^2) = a = 1 + alpha + c^2/2.
 *
 * That is a quadratic in tau^2. Its root is written with positive terms only. */
lgf_saddle lgf_saddle_find(double c, double alpha, double n, double m) {
    const double h = c * c / 2;
    const double a = 1 + alpha + h;
    const double n2 = n * n;
    const double m2 = m * m;
    const double constant = h * (2 + h) * (2 * alpha + h) * (2 + 2 * alpha + h);
    const double linear =
        n2 * ((1 + h) * (a + alpha) + 1) + m2 * ((alpha + h) * (a + 1) + alpha * alpha);
    const double discriminant =
        n2 * n2 + alpha * alpha * m2 * m2 + n2 * m2 * (2 * alpha + h * (2 + 2 * alpha + h));
    const double tau = sqrt(constant / (linear + 2 * a * sqrt(discriminant)));
    const double curvature = tau * (n2 * hypot(1, m * tau) + m2 * hypot(alpha, n * tau));
    return (lgf_saddle){.rate_n = asinh(n * tau / alpha),
                        .rate_m = asinh(m * tau),
                        .amplitude = 1 / sqrt(8 * M_PI * curvature)};
}

double lgf_log_size(double c, double alpha, double n, double m) {
    /* B(0,0) exceeds this only by a factor that grows as ln(1/c). */
    const double origin = 1 / sqrt((c * c + 4) * (c * c + 4 * alpha));
    if (n + m == 0) {
        return log(origin);
    }
    const lgf_saddle saddle = lgf_saddle_find(c, alpha, n, m);
    return log(fmin(origin, saddle.amplitude)) - n * saddle.rate_n - m * saddle.rate_m;
}
