/* The chance that a walk with killing reaches the origin: B(n,m) / B(0,0), with alpha = p1 / p2 and
 * c^2 = p_k / p2, where p_k = 1 - 2 p1 - 2 p2 is the chance of dying at a step. */
#include "lib/base/status.h"
#include "lib/kernels/heat/error_bounds.h"
#include "lib/plan/plan.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct walk_state {
    double p1;
    double p2;
    lgf_problem problem; /* for its options */
    lgf_plan *plan;      /* NULL where there is a closed form */
    double origin;       /* B(0,0), or 1 for a closed form */
    double decay;        /* the closed form is exp(-decay * distance) where the walk can arrive */
    lgf_worst worst;
} walk_state;

static double last_place(double x) {
    return nextafter(x, INFINITY) - x;
}

/* 1 - 2 p1 - 2 p2 without cancellation: where it is small, 1/2 - sum is exact, and `lost` is what
 * the sum dropped. It is 0 if p1 and p2 could be the roundings of numbers that add up to 1/2. */
static double chance_of_dying(double p1, double p2) {
    const double sum = p1 + p2;
    const double lost = fmin(p1, p2) - (sum - fmax(p1, p2));
    const double dying = 2 * ((0.5 - sum) - lost);
    return fabs(dying) <= last_place(p1) + last_place(p2) ? 0 : dying;
}

static lgf_status check_walk(double p1, double p2) {
    if (!(p1 >= 0 && p1 <= 0.5 && p2 >= 0 && p2 <= 0.5)) {
        return LGF_FAIL(LGF_INVALID, "p1 is %g and p2 is %g; each must be within [0, 0.5]", p1, p2);
    }
    if (chance_of_dying(p1, p2) < 0) {
        return LGF_FAIL(LGF_INVALID,
                        "the four steps have the probability 2 p1 + 2 p2 = 1 + %.3g; it must be at "
                        "most 1",
                        -chance_of_dying(p1, p2));
    }
    return LGF_OK;
}

static lgf_status plan_kernel(walk_state *self, double dying) {
    const double alpha = self->p1 / self->p2;
    const double c = (double)sqrtl((long double)dying / self->p2);
    const double slack = 1 + 4 * DBL_EPSILON;
    if (alpha * slack < LGF_ALPHA_MIN || alpha > LGF_ALPHA_MAX * slack || c > LGF_C_MAX * slack) {
        return LGF_FAIL(LGF_INVALID,
                        "p1 is %g and p2 is %g; unless one is 0, p1 / p2 must be within [%g, %g] "
                        "and p2 at least %g",
                        self->p1, self->p2, LGF_ALPHA_MIN, LGF_ALPHA_MAX,
                        1 / (LGF_C_MAX * LGF_C_MAX));
    }
    lgf_options options = self->problem.options;
    options.tolerance = 0;
    const lgf_status status = lgf_plan_create(
        &self->plan, fmin(c, LGF_C_MAX), fmin(fmax(alpha, LGF_ALPHA_MIN), LGF_ALPHA_MAX), &options);
    const int64_t zero = 0;
    return status == LGF_OK ? lgf_plan_points(self->plan, 1, &zero, &zero, &self->origin, NULL)
                            : status;
}

/* Checks the arguments and prepares the walk. `finish` must follow, whatever the status. */
static lgf_status start(walk_state *self, double p1, double p2, const lgf_options *options) {
    *self = (walk_state){.p1 = p1, .p2 = p2, .origin = 1};
    const lgf_lattice any = lgf_lattice_2d(1, 1);
    lgf_status status = lgf_problem_read(&self->problem, &any, options);
    status = status == LGF_OK ? check_walk(p1, p2) : status;
    status = status == LGF_OK ? lgf_admit(&self->problem, LGF_TOLERANCE, "the walk") : status;
    if (status != LGF_OK) {
        return status;
    }
    const double dying = chance_of_dying(p1, p2);
    if (dying > 0 && p1 > 0 && p2 > 0) {
        return plan_kernel(self, dying);
    }
    /* A walk that never dies is recurrent. On a line, cosh(decay) = 1 + p_k / (2 p). */
    self->decay = p1 + p2 > 0 ? 2 * asinh(sqrt(dying) / sqrt(4 * (p1 + p2))) : 0;
    return LGF_OK;
}

static lgf_status finish(walk_state *self, lgf_status status) {
    lgf_plan_destroy(self->plan);
    if (status != LGF_OK) {
        return status;
    }
    return lgf_check_tolerance(&self->problem, self->worst, "the walk");
}

/* A bound on the error of a chance. It covers the errors of the two values of B, and the rounding
 * of c and alpha, whose effect grows with |ln chance|. */
static double error_of(const walk_state *self, double chance) {
    const double exponent = -log(fmax(chance, DBL_MIN));
    if (!self->plan) {
        return 4 * DBL_EPSILON * (1 + exponent) * chance + DBL_MIN;
    }
    const double values[] = {chance * self->origin, self->origin};
    double errors[2];
    lgf_heat_errors(&self->plan->problem, 2, 1, values, errors);
    return (errors[0] + chance * errors[1]) / self->origin + DBL_EPSILON * (1 + exponent) * chance;
}

/* Writes the chance from (n,m). If there is a plan, values[at] holds B(n,m) until then. */
static void write_chance(walk_state *self, int64_t n, int64_t m, double *values, double *errors,
                         ptrdiff_t at) {
    const bool arrives = (self->p1 > 0 || n == 0) && (self->p2 > 0 || m == 0);
    const bool exact = !arrives || (n == 0 && m == 0) || (!self->plan && self->decay == 0);
    if (exact) {
        values[at] = arrives;
    } else if (self->plan) {
        values[at] = values[at] < self->origin ? values[at] / self->origin : 1;
    } else {
        values[at] = exp(-self->decay * (double)(llabs(n) + llabs(m)));
    }
    if (errors || self->problem.options.tolerance > 0) {
        const double error = exact ? 0 : error_of(self, values[at]);
        lgf_worst_note(&self->worst, (lgf_worst){error, {n, m}});
        if (errors) {
            errors[at] = error;
        }
    }
}

lgf_status lgf_walk_table(double p1, double p2, lgf_range n, lgf_range m, double *values,
                          double *errors, const ptrdiff_t *strides, const lgf_options *options) {
    walk_state self;
    lgf_window window = {.axes = 2, .parts = 1};
    lgf_status status = start(&self, p1, p2, options);
    if (status == LGF_OK) {
        status = lgf_window_place(&window, (lgf_range[]){n, m}, values, errors, strides);
    }
    if (status == LGF_OK && self.plan) {
        status = lgf_plan_table(self.plan, n, m, values, NULL, strides);
    }
    for (int64_t i = n.first; status == LGF_OK && i <= n.last; i++) {
        for (int64_t j = m.first; j <= m.last; j++) {
            write_chance(&self, i, j, values, errors, lgf_window_offset(&window, i, j));
        }
    }
    return finish(&self, status);
}

lgf_status lgf_walk_points(double p1, double p2, size_t count, const int64_t *n, const int64_t *m,
                           double *values, double *errors, const lgf_options *options) {
    walk_state self;
    lgf_point_list points = {.axes = 2, .count = count, .indices = (const int64_t *[]){n, m}};
    lgf_status status = start(&self, p1, p2, options);
    if (status == LGF_OK) {
        status = lgf_points_place(&points, values, errors);
    }
    if (status == LGF_OK && self.plan) {
        status = lgf_plan_points(self.plan, count, n, m, values, NULL);
    }
    for (size_t i = 0; status == LGF_OK && i < count; i++) {
        write_chance(&self, n[i], m[i], values, errors, (ptrdiff_t)i);
    }
    return finish(&self, status);
}
