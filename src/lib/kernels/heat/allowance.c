#include "lib/kernels/heat/allowance.h"

#include "lib/kernels/heat/error_bounds.h"
#include "lib/kernels/paper/bounds.h"

/* The fitted steps of the quadrature rules hold up to this relative error. */
#define ALLOWANCE_MAX 1e-4

/* An exponent E for which the kernel at `index` is at most exp(-E) times its value at the origin.
 * Split c^2 into a part for each open axis, and give the axis the decay rate of that part. The
 * product of those exponentials solves the homogeneous equation, so by the maximum principle it
 * bounds the kernel. Parts in proportion to index^2 / alpha give nearly the best bound. */
static double decay_to(const lgf_problem *problem, const double *index) {
    const int axes = problem->axes - heat_is_periodic(problem);
    double squares = 0;
    for (int i = 0; i < axes; i++) {
        squares += index[i] * index[i] / problem->axis[i].coupling;
    }
    double decay = 0;
    for (int i = 0; i < axes && squares > 0; i++) {
        const double alpha = problem->axis[i].coupling;
        decay += index[i] * lgf_decay_rate(problem->c * index[i] / sqrt(alpha * squares), alpha);
    }
    return decay;
}

double lgf_heat_allowance(const lgf_problem *problem, const double *near) {
    if (!problem->options.fast) {
        return 0;
    }
    double size = cabs(problem->origin);
    if (heat_decays(problem)) {
        size *= exp(-decay_to(problem, near));
        if (size <= problem->options.tolerance) {
            return INFINITY;
        }
    } else if (heat_subtracts_origin(problem)) {
        size = HEAT_SUM_MAX * lgf_heat_error_scale(problem);
    }
    return fmin(problem->options.tolerance / size, ALLOWANCE_MAX);
}
