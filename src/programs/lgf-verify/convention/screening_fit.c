/* Near the origin the kernel falls as c grows, and a difference rises. So the median of the
 * residuals there is monotonic in c, and a few wrong entries do not move it. Brent's method finds
 * its root in ln c. */
#include "convention/screening_fit.h"

#include "io/text/format.h"

#include <float.h>
#include <gsl/gsl_roots.h>
#include <stdlib.h>

enum { ITERATIONS_MAX = 100 };

typedef struct screening_problem {
    sample_entries near; /* the sample entries nearest to the origin, but for a difference's 0 */
    sampled_kernel kernel;
    double scale;
    double offset;
    tolerance rounding;
    double noise; /* in the latest median, from rounding and from the heat kernel */
    bool failed;
} screening_problem;

/* The median of table - model at this c. It is 0, with `failed` set, if c is not valid. */
static double median_residual(screening_problem *problem, double c) {
    const sample_entries *near = &problem->near;
    const sampled_kernel *kernel = &problem->kernel;
    problem->kernel.claim.lattice.c = c;
    problem->failed = !sampled_kernel_evaluate(near, &problem->kernel);
    double residuals[SAMPLE_MAX];
    double noises[SAMPLE_MAX];
    for (int k = 0; !problem->failed && k < near->count; k++) {
        const double value = creal(near->values[k]);
        residuals[k] = value - problem->offset - problem->scale * creal(kernel->values[k]);
        noises[k] =
            tolerance_at(problem->rounding, fabs(value)) + fabs(problem->scale) * kernel->errors[k];
        problem->failed = !isfinite(residuals[k]);
    }
    problem->noise = problem->failed ? 0 : median_of(noises, near->count);
    return problem->failed ? 0 : median_of(residuals, near->count);
}

static double c_within_limits(double log_c) {
    return fmax(LGF_C_MIN, fmin(LGF_C_MAX, exp(log_c)));
}

static double residual_at_log(double log_c, void *problem) {
    return median_residual(problem, c_within_limits(log_c));
}

/* The c at which the median residual is 0, or NaN if it has one sign over the whole range of c. */
static double find_root(screening_problem *problem) {
    const double low = log(LGF_C_MIN);
    const double high = log(LGF_C_MAX);
    const double at_low = residual_at_log(low, problem);
    const double at_high = residual_at_log(high, problem);
    if (!(at_low < 0 && at_high > 0) && !(at_low > 0 && at_high < 0)) {
        return NAN;
    }
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {residual_at_log, problem};
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int step = 0; step < ITERATIONS_MAX; step++) {
        gsl_root_fsolver_iterate(solver);
        const double width = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
        if (width <= 4 * DBL_EPSILON * fmax(1, fabs(gsl_root_fsolver_root(solver)))) {
            break;
        }
    }
    const double root = c_within_limits(gsl_root_fsolver_root(solver));
    gsl_root_fsolver_free(solver);
    return root;
}

static bool matches(screening_problem *problem, double c) {
    const double residual = median_residual(problem, c);
    return !problem->failed && fabs(residual) <= problem->noise;
}

/* 0.31 for a root of 0.31000000000000016. */
static double fewest_digits(screening_problem *problem, double root) {
    for (int digits = 1; digits < DBL_DECIMAL_DIG && isfinite(root); digits++) {
        char text[NUMBER_TEXT_SIZE];
        snprintf(text, sizeof text, "%.*e", digits - 1, root);
        if (matches(problem, strtod(text, NULL))) {
            return strtod(text, NULL);
        }
    }
    return root;
}

bool fit_screening(const sample_entries *sample, double scale, double offset, tolerance rounding,
                   sampled_kernel *kernel) {
    screening_problem problem = {
        .kernel = *kernel, .scale = scale, .offset = offset, .rounding = rounding};
    for (int k = 0; k < sample->count; k++) {
        const point at = interpretation_point(&kernel->interpretation, sample->entries[k]);
        const bool always_zero = kernel->claim.options.difference && point_is_origin(at);
        if (kernel->nearness[k] > 0 && !always_zero) {
            problem.near.entries[problem.near.count] = sample->entries[k];
            problem.near.values[problem.near.count++] = sample->values[k];
        }
    }
    if (kernel->claim.lattice.is_complex || problem.near.count == 0 ||
        matches(&problem, kernel->claim.lattice.c)) {
        return false;
    }
    const double c = matches(&problem, 0) ? 0 : fewest_digits(&problem, find_root(&problem));
    kernel->claim.lattice.c = c;
    kernel->interpretation.fitted_c = true;
    return isfinite(c) && sampled_kernel_evaluate(sample, kernel);
}
