/* These bounds are empirical: maintainers/testing.md has the sweep behind them. */
#include "lib/kernels/heat/error_bounds.h"

#include "lib/kernels/heat/rules/rule.h"

#include <string.h>

/* An error is at most this fraction of the value, or of the scale if there is one and it is larger.
 */
#define RELATIVE_ERROR 1e-14

/* A relative error grows in proportion to |ln value|, once that exceeds this. */
#define LOG_SCALE 20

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

double lgf_heat_error_scale(const lgf_problem *problem) {
    const double of_difference = larger(1, 1 / sqrt(lgf_alpha(problem)));
    if (problem->options.difference) {
        return of_difference;
    }
    if (heat_subtracts_origin(problem)) {
        return cabs(problem->origin) + of_difference / (double)problem->axis[2].length;
    }
    return heat_has_bessel_factors(problem) ? 0 : cabs(problem->origin);
}

void lgf_heat_errors(const lgf_problem *problem, int64_t count, ptrdiff_t stride,
                     const double *values, double *errors) {
    const double least = problem->options.fast ? problem->options.tolerance : 0;
    if (heat_has_relative_errors(problem)) {
        for (int64_t i = 0; i < count; i++) {
            const double value = values[i * stride];
            errors[i * stride] = larger(
                least,
                RELATIVE_ERROR * larger(1, rough_log(value) * (-1.0 / LOG_SCALE)) * value + FLOOR);
        }
        return;
    }
    const double scale = lgf_heat_error_scale(problem);
    for (int64_t i = 0; i < count; i++) {
        const double *value = values + i * stride * lgf_value_parts(problem);
        const double size =
            problem->is_complex ? sqrt(value[0] * value[0] + value[1] * value[1]) : fabs(*value);
        errors[i * stride] = larger(least, RELATIVE_ERROR * larger(scale, size));
    }
}
