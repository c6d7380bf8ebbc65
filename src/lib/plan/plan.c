/* Plans, and the tables that they fill. */
#include "lib/plan/plan.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"
#include "lib/plan/pointwise.h"

#include <stdlib.h>

static lgf_status check_problem(const lgf_method_def *method, const lgf_problem *problem) {
    const lgf_options *options = &problem->options;
    if (lgf_check_c(problem->c) != LGF_OK || lgf_check_alpha("alpha", problem->alpha) != LGF_OK) {
        return LGF_INVALID;
    }
    if (!method->difference && (options->difference || problem->c == 0)) {
        return LGF_FAIL(LGF_UNSUPPORTED,
                        "%s needs c > 0 and gives B itself; for c = 0 or B(n,m) - B(0,0) use the "
                        "heat kernel (lgf --difference)",
                        method->title);
    }
    if (problem->c == 0 && !options->difference) {
        return LGF_FAIL(LGF_INVALID, "B is infinite at c = 0; ask for B(n,m) - B(0,0) with the "
                                     "difference option (--difference)");
    }
    if (method->isotropic && problem->alpha != 1) {
        return LGF_FAIL(LGF_UNSUPPORTED,
                        "%s needs alpha = 1; the heat kernel (lgf) takes any alpha", method->title);
    }
    if (options->forced_size > 0 && !method->forced_size) {
        return LGF_FAIL(LGF_UNSUPPORTED, "%s has no size to force", method->title);
    }
    if (options->spectral) {
        return LGF_FAIL(LGF_INVALID, "the spectral option needs a periodic third axis");
    }
    return LGF_OK;
}

lgf_status lgf_plan_create_for(lgf_plan **plan, const lgf_method_def *method, double c,
                               double alpha, const lgf_options *options, const void *settings) {
    if (!plan) {
        return LGF_FAIL(LGF_INVALID, "the place for the plan is NULL");
    }
    *plan = NULL;
    lgf_problem problem = {.c = c, .alpha = alpha, .settings = settings};
    lgf_status status = lgf_read_options(options, &problem.options);
    if (status == LGF_OK) {
        status = check_problem(method, &problem);
    }
    if (status != LGF_OK) {
        return status;
    }
    if (problem.options.tolerance == 0 && !method->full_precision) {
        problem.options.tolerance = LGF_DEFAULT_TOLERANCE;
    }
    *plan = lgf_allocate(1, sizeof **plan);
    if (!*plan) {
        return LGF_NO_MEMORY;
    }
    bool promises = problem.options.tolerance > 0 && problem.options.forced_size == 0;
    **plan = (lgf_plan){.method = method, .problem = problem, .promises_tolerance = promises};
    return LGF_OK;
}

lgf_status lgf_plan_create(lgf_plan **plan, double c, double alpha, const lgf_options *options) {
    static const lgf_method_def *const methods[] = {
        [LGF_METHOD_HEAT] = &lgf_heat_method,
        [LGF_METHOD_FFT] = &lgf_fft_method,
        [LGF_METHOD_TRAPEZOID] = &lgf_trapezoid_method,
        [LGF_METHOD_SERIES] = &lgf_series_method,
        [LGF_METHOD_ASYMPTOTIC] = &lgf_asymptotic_method,
    };
    if (plan) {
        *plan = NULL;
    }
    lgf_options read;
    lgf_status status = lgf_read_options(options, &read);
    if (status != LGF_OK) {
        return status;
    }
    if (read.method < 0 || read.method > LGF_METHOD_ASYMPTOTIC) {
        return LGF_FAIL(LGF_INVALID, "method is %d, which is no lgf_method", (int)read.method);
    }
    return lgf_plan_create_for(plan, methods[read.method], c, alpha, &read, NULL);
}

void lgf_plan_destroy(lgf_plan *plan) {
    if (plan && plan->state) {
        plan->method->release(plan->state);
    }
    free(plan);
}

lgf_cost lgf_plan_cost(const lgf_plan *plan, lgf_range n, lgf_range m) {
    return plan->method->cost(&plan->problem, lgf_fold(n), lgf_fold(m));
}

lgf_status lgf_plan_afford(const lgf_plan *plan, lgf_cost cost) {
    return lgf_check_cost(cost, plan->method->title,
                          plan->method == &lgf_heat_method ? "ask for fewer entries"
                                                           : "use the heat kernel (lgf)");
}

lgf_status lgf_plan_check(const lgf_plan *plan, lgf_range n, lgf_range m) {
    if (!plan) {
        return LGF_FAIL(LGF_INVALID, "the plan is NULL");
    }
    if (lgf_check_range("n", n) != LGF_OK || lgf_check_range("m", m) != LGF_OK) {
        return LGF_INVALID;
    }
    return lgf_plan_afford(plan, lgf_plan_cost(plan, n, m));
}

lgf_status lgf_plan_prepare(lgf_plan *plan, lgf_range n, lgf_range m) {
    lgf_status status = lgf_plan_check(plan, n, m);
    if (status != LGF_OK || !plan->method->prepare) {
        return status;
    }
    return plan->method->prepare(&plan->problem, lgf_fold(n), lgf_fold(m), &plan->state);
}

lgf_status lgf_plan_verdict(const lgf_plan *plan, lgf_status status) {
    if (status != LGF_OK || !plan->promises_tolerance) {
        return status;
    }
    return lgf_check_tolerance(plan->problem.options.tolerance, plan->worst.error,
                               plan->method->title, 2, (int64_t[]){plan->worst.n, plan->worst.m});
}

lgf_status lgf_plan_table(lgf_plan *plan, lgf_range n, lgf_range m, double *values, double *errors,
                          const ptrdiff_t *strides) {
    lgf_window window;
    lgf_status status = lgf_window_make(&window, 2, (lgf_range[]){n, m}, values, errors, strides);
    if (status == LGF_OK) {
        status = lgf_plan_prepare(plan, n, m);
    }
    if (status != LGF_OK) {
        return status;
    }
    const lgf_window folded = lgf_window_fold(&window);
    plan->worst = (lgf_worst){0};
    status = plan->method->table
                 ? plan->method->table(&plan->problem, plan->state, &folded, &plan->worst)
                 : lgf_pointwise_table(plan, &folded, lgf_plan_cost(plan, n, m).seconds);
    if (lgf_has_values(status)) {
        lgf_window_mirror(&window);
    }
    plan->worst.n = lgf_unfold(n, plan->worst.n);
    plan->worst.m = lgf_unfold(m, plan->worst.m);
    return lgf_plan_verdict(plan, status);
}

lgf_status lgf_table(double c, double alpha, lgf_range n, lgf_range m, double *values,
                     double *errors, const ptrdiff_t *strides, const lgf_options *options) {
    lgf_plan *plan = NULL;
    lgf_status status = lgf_plan_create(&plan, c, alpha, options);
    if (status == LGF_OK) {
        status = lgf_plan_table(plan, n, m, values, errors, strides);
    }
    lgf_plan_destroy(plan);
    return status;
}
