/* The calls for tables and points. Each only describes its problem to a plan. */
#include "lib/base/status.h"
#include "lib/plan/plan.h"

lgf_status lgf_plan_create_on(lgf_plan **plan, const lgf_lattice *lattice,
                              const lgf_options *options) {
    if (!plan) {
        return LGF_FAIL(LGF_INVALID, "the place for the plan is NULL");
    }
    *plan = NULL;
    lgf_problem problem;
    const lgf_status status = lgf_problem_read(&problem, lattice, options);
    return status == LGF_OK ? lgf_plan_make(plan, NULL, &problem) : status;
}

lgf_status lgf_plan_create(lgf_plan **plan, double c, double alpha, const lgf_options *options) {
    const lgf_lattice lattice = lgf_lattice_2d(c, alpha);
    return lgf_plan_create_on(plan, &lattice, options);
}

/* ---- The calls on a plan that take n and m, and write one double for each value ---- */

static lgf_status check_plane(const lgf_plan *plan) {
    if (!plan) {
        return LGF_FAIL(LGF_INVALID, "the plan is NULL");
    }
    if (plan->problem.axes != 2 || plan->problem.is_complex) {
        return LGF_FAIL(LGF_INVALID, "a plan in 3D or with complex values needs lgf_plan_fill or "
                                     "lgf_plan_evaluate");
    }
    return LGF_OK;
}

lgf_status lgf_plan_prepare(lgf_plan *plan, lgf_range n, lgf_range m) {
    return check_plane(plan) == LGF_OK ? lgf_plan_reserve(plan, (lgf_range[LGF_AXES_MAX]){n, m})
                                       : LGF_INVALID;
}

lgf_status lgf_plan_table(lgf_plan *plan, lgf_range n, lgf_range m, double *values, double *errors,
                          const ptrdiff_t *strides) {
    return check_plane(plan) == LGF_OK
               ? lgf_plan_fill(plan, (lgf_range[]){n, m}, values, errors, strides)
               : LGF_INVALID;
}

lgf_status lgf_plan_points(lgf_plan *plan, size_t count, const int64_t *n, const int64_t *m,
                           double *values, double *errors) {
    return check_plane(plan) == LGF_OK
               ? lgf_plan_evaluate(plan, count, (const int64_t *[]){n, m}, values, errors)
               : LGF_INVALID;
}

/* ---- The calls that make a plan of their own ---- */

static lgf_status table_on(lgf_lattice lattice, const lgf_range *ranges, double *values,
                           double *errors, const ptrdiff_t *strides, const lgf_options *options) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create_on(&plan, &lattice, options);
    status = status == LGF_OK ? lgf_plan_fill(plan, ranges, values, errors, strides) : status;
    lgf_plan_destroy(plan);
    return status;
}

static lgf_status points_on(lgf_lattice lattice, size_t count, const int64_t *const *indices,
                            double *values, double *errors, const lgf_options *options) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create_on(&plan, &lattice, options);
    status = status == LGF_OK ? lgf_plan_evaluate(plan, count, indices, values, errors) : status;
    lgf_plan_destroy(plan);
    return status;
}

lgf_status lgf_table(double c, double alpha, lgf_range n, lgf_range m, double *values,
                     double *errors, const ptrdiff_t *strides, const lgf_options *options) {
    return table_on(lgf_lattice_2d(c, alpha), (lgf_range[]){n, m}, values, errors, strides,
                    options);
}

lgf_status lgf_table_3d(double c, double alpha, double alpha3, int64_t period, lgf_range n,
                        lgf_range m, lgf_range l, double *values, double *errors,
                        const ptrdiff_t *strides, const lgf_options *options) {
    return table_on(lgf_lattice_3d(c, alpha, alpha3, period), (lgf_range[]){n, m, l}, values,
                    errors, strides, options);
}

lgf_status lgf_points(double c, double alpha, size_t count, const int64_t *n, const int64_t *m,
                      double *values, double *errors, const lgf_options *options) {
    return points_on(lgf_lattice_2d(c, alpha), count, (const int64_t *[]){n, m}, values, errors,
                     options);
}

lgf_status lgf_points_3d(double c, double alpha, double alpha3, int64_t period, size_t count,
                         const int64_t *n, const int64_t *m, const int64_t *l, double *values,
                         double *errors, const lgf_options *options) {
    return points_on(lgf_lattice_3d(c, alpha, alpha3, period), count, (const int64_t *[]){n, m, l},
                     values, errors, options);
}

lgf_status lgf_value(double c, double alpha, int64_t n, int64_t m, double *value) {
    static const lgf_options alone = {.size = sizeof alone, .threads = 1};
    return lgf_points(c, alpha, 1, &n, &m, value, NULL, &alone);
}
