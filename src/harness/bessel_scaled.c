#include "harness/bessel_scaled.h"

#include "lib/kernels/heat/generated/debye_table.h"

#include <float.h>

/* I_n(x) = (x/2)^n / n! times the sum of (x^2/4)^k / (k! (n+1)_k). */
static bessel_scaled_split by_series(int n, double x) {
    const double half = x / 2;
    const double square = half * half;
    double power = 1;
    double factorial = 1;
    for (int k = 1; k <= n; k++) {
        power *= half;
        factorial *= k;
    }
    double term = 1;
    double sum = 1;
    for (int k = 1; term > DBL_EPSILON / 4 * sum; k++) {
        term *= square / (k * (n + k));
        sum += term;
    }
    return (bessel_scaled_split){sum * power / factorial, -x};
}

static bessel_scaled_split by_debye(double n, double x, double radius) {
    const double inverse = 1 / radius;
    const double p2 = n * inverse * n * inverse;
    double sum = 0;
    double power = 1;
    /* Unrolled, the polynomials u_k run side by side. */
#pragma GCC unroll 16
    for (int k = 1; k <= DEBYE_ORDER; k++) {
        const double *coefficient = debye_u + k * (k + 1) / 2;
        double u = coefficient[k];
#pragma GCC unroll 16
        for (int j = k - 1; j >= 0; j--) {
            u = u * p2 + coefficient[j];
        }
        power *= inverse;
        sum += u * power;
        if (radius >= debye_radius[k]) {
            break;
        }
    }
    /* R - x - n asinh(n/x), with R - x = n w, which does not cancel. */
    const double w = n / (radius + x);
    const double exponent = n == 0 ? 0 : n * (w - log1p((n + n * w) / x));
    return (bessel_scaled_split){(1 + sum) * sqrt(inverse * (0.5 * M_1_PI)), exponent};
}

bessel_scaled_split bessel_scaled_parts(int64_t n, double x) {
    const double radius = sqrt((double)n * (double)n + x * x);
    return radius < debye_radius[DEBYE_ORDER] ? by_series((int)n, x)
                                              : by_debye((double)n, x, radius);
}
