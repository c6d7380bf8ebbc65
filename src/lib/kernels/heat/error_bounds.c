/* The error column. These bounds are empirical: docs/accuracy.md has the sweep behind them. */
#include "lib/kernels/heat/heat.h"

#include <math.h>
#include <string.h>

/* The relative error of B is at most RELATIVE * max(1, |ln B| / 20). */
#define RELATIVE 1e-14

/* The absolute error of a difference D is at most DIFFERENCE * max(1, |D|, 1 / sqrt(alpha)). */
#define DIFFERENCE 1e-14

/* What dropping the terms that underflow can cost. */
#define FLOOR (HEAT_NODES_MAX * HEAT_UNDERFLOW)

/* ln(value) to within 0.06, read off its bits. */
static double rough_log(double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return ((double)bits * 0x1p-52 - 1023) * M_LN2;
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

void lgf_heat_errors(const lgf_problem *problem, int64_t count, ptrdiff_t stride,
                     const double *values, double *errors) {
    if (problem->options.difference) {
        const double least = larger(1, 1 / sqrt(lgf_alpha(problem)));
        for (int64_t i = 0; i < count; i++) {
            errors[i * stride] = DIFFERENCE * larger(least, -values[i * stride]);
        }
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        const double value = values[i * stride];
        errors[i * stride] = RELATIVE * larger(1, rough_log(value) * (-1.0 / 20)) * value + FLOOR;
    }
}
