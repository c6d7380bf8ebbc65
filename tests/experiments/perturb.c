/* Linked into a copy of lgf-paper with the linker's --wrap. It multiplies the output of whatever
 * $LGF_PERTURB names, as in "[fft][walk]", by 1 + 1e-8, so that the tests can watch the drift check
 * fail. */
#include "harness/methods.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WRAP(function)                                                                             \
    __typeof__(function) real_##function __asm__("__real_" #function);                             \
    __typeof__(function) wrap_##function __asm__("__wrap_" #function)

WRAP(lgf_plan_table);
WRAP(lgf_table_3d);
WRAP(lgf_walk_table);
WRAP(lgf_solver_create);
WRAP(lgf_solver_solve);

enum { NAME_SIZE = 64 };

/* Of the latest solver. */
static const char *solver_name;
static int64_t solver_entries;

/* The experiments' tables are all packed. */
static lgf_status perturbed(lgf_status status, const char *name, double *values, int64_t count) {
    const char *chosen = getenv("LGF_PERTURB");
    char word[NAME_SIZE];
    snprintf(word, sizeof word, "[%s]", name);
    for (int64_t i = 0; chosen && strstr(chosen, word) && i < count; i++) {
        values[i] *= 1 + 1e-8;
    }
    return status;
}

lgf_status wrap_lgf_plan_table(lgf_plan *plan, lgf_range n, lgf_range m, double *values,
                               double *errors, const ptrdiff_t *strides) {
    const lgf_status status = real_lgf_plan_table(plan, n, m, values, errors, strides);
    const method *method = methods;
    while (method->def != plan->method) {
        method++;
    }
    const char *name = plan->problem.options.difference ? "difference" : method->name;
    return perturbed(status, name, values, strides ? 0 : lgf_length(n) * lgf_length(m));
}

lgf_status wrap_lgf_table_3d(double c, double alpha, double alpha3, int64_t period, lgf_range n,
                             lgf_range m, lgf_range l, double *values, double *errors,
                             const ptrdiff_t *strides, const lgf_options *options) {
    return perturbed(
        real_lgf_table_3d(c, alpha, alpha3, period, n, m, l, values, errors, strides, options),
        period > 0 ? "kernel_periodic" : "kernel_3d", values,
        strides ? 0 : lgf_length(n) * lgf_length(m) * lgf_length(l));
}

lgf_status wrap_lgf_walk_table(double p1, double p2, lgf_range n, lgf_range m, double *values,
                               double *errors, const ptrdiff_t *strides,
                               const lgf_options *options) {
    return perturbed(real_lgf_walk_table(p1, p2, n, m, values, errors, strides, options), "walk",
                     values, lgf_length(n) * lgf_length(m));
}

lgf_status wrap_lgf_solver_create(lgf_solver **solver, lgf_domain domain, const int64_t *shape,
                                  const double *spacing, double screening,
                                  const lgf_options *options) {
    static const char *const names[] = {[LGF_DOMAIN_2D] = "solver_2d",
                                        [LGF_DOMAIN_3D] = "solver_3d",
                                        [LGF_DOMAIN_3D_PERIODIC] = "solver_periodic"};
    solver_name = names[domain];
    solver_entries = shape[0] * shape[1] * (domain == LGF_DOMAIN_2D ? 1 : shape[2]);
    return real_lgf_solver_create(solver, domain, shape, spacing, screening, options);
}

lgf_status wrap_lgf_solver_solve(lgf_solver *solver, const double *f, double *u) {
    return perturbed(real_lgf_solver_solve(solver, f, u), solver_name, u, solver_entries);
}
