#include "lib/kernels/heat/allowance.h"

#include "lib/kernels/heat/error_bounds.h"
#include "lib/kernels/paper/bounds.h"

/* The fitted steps of the quadrature rules hold up to this relative error. */
#define ALLOWANCE_MAX 1e-4

double lgf_heat_allowance(const lgf_problem *problem, const double *near) {
    if (!problem->options.fast) {
        return 0;
    }
    double size = cabs(problem->origin);
    if (heat_decays(problem)) {
        size *= exp(-lgf_decay_exponent(problem, near));
    } else if (heat_subtracts_origin(problem)) {
        size = HEAT_SUM_MAX * lgf_heat_error_scale(problem);
    }
    const double tolerance = problem->options.tolerance;
    return tolerance < ALLOWANCE_MAX * size ? tolerance / size : ALLOWANCE_MAX;
}
