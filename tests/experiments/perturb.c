/* Linked into a copy of lgf-paper with the linker's --wrap, so that the tests can watch the drift
 * check fail. It changes whatever $LGF_PERTURB names, as in "[fft][walk]", by 1 part in 1e8:
 *
 *   a source of the plain problems  its output
 *   plans                           every output of a plan, and of --digits
 *   solvers                         every output of a solver
 *   imaginary                       the imaginary part of c^2, in plans and solvers
 *   fast origin                     the origin in a table with the fast option
 *
 * With "[late digit]" it changes about the 25th digit of each output of --digits. */
#include "wrap.h"

#include "harness/methods.h"
#include "reference/decimal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

WRAP(lgf_plan_table);
WRAP(lgf_table_3d);
WRAP(lgf_walk_table);
WRAP(lgf_solver_create);
WRAP(lgf_solver_solve);
WRAP(method_plan_on);
WRAP(lgf_plan_fill);
WRAP(lgf_plan_evaluate);
WRAP(lgf_solver_create_on);
WRAP(lgf_solver_apply);
WRAP(lgf_solver_apply_walls);
WRAP(lgf_solver_diffuse);
WRAP(decimal_fill);

enum { NAME_SIZE = 64 };

/* Of the latest solver. */
static const char *solver_name;
static int64_t solver_entries;

static bool is_chosen(const char *name) {
    const char *chosen = getenv("LGF_PERTURB");
    char word[NAME_SIZE];
    snprintf(word, sizeof word, "[%s]", name);
    return chosen && strstr(chosen, word);
}

/* The experiments' tables are all packed. */
static lgf_status perturbed(lgf_status status, const char *name, double *values, int64_t count) {
    for (int64_t i = is_chosen(name) ? 0 : count; i < count; i++) {
        values[i] *= 1 + 1e-8;
    }
    return status;
}

/* Flipping the lowest bit of a digit gives a neighbouring digit. */
lgf_status wrap_decimal_fill(const lgf_method_def *method, const decimal_request *request,
                             const ball_entries *entries, char **texts) {
    const lgf_status status = real_decimal_fill(method, request, entries, texts);
    texts[0][10] = (char)(texts[0][10] ^ is_chosen("plans"));
    texts[0][28] = (char)(texts[0][28] ^ is_chosen("late digit"));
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

lgf_status wrap_lgf_plan_fill(lgf_plan *plan, const lgf_range *ranges, double *values,
                              double *errors, const ptrdiff_t *strides) {
    const lgf_problem *problem = &plan->problem;
    const lgf_status status = real_lgf_plan_fill(plan, ranges, values, errors, strides);
    const int64_t count = (int64_t)lgf_entries(problem->axes, ranges) * lgf_value_parts(problem);
    perturbed(status, "fast origin", values,
              problem->options.fast && ranges[0].first == 0 && ranges[1].first == 0);
    return perturbed(status, "plans", values, strides ? 0 : count);
}

lgf_status wrap_lgf_plan_evaluate(lgf_plan *plan, size_t count, const int64_t *const *indices,
                                  double *values, double *errors) {
    return perturbed(real_lgf_plan_evaluate(plan, count, indices, values, errors), "plans", values,
                     (int64_t)count * lgf_value_parts(&plan->problem));
}

lgf_status wrap_method_plan_on(const method *method, lgf_lattice lattice,
                               const lgf_options *options, const void *settings, lgf_plan **plan) {
    perturbed(LGF_OK, "imaginary", &lattice.c_squared[1], 1);
    return real_method_plan_on(method, lattice, options, settings, plan);
}

lgf_status wrap_lgf_solver_create(lgf_solver **solver, lgf_domain domain, const int64_t *shape,
                                  const double *spacing, double screening,
                                  const lgf_options *options) {
    static const char *const names[] = {[LGF_DOMAIN_2D] = "solver_2d",
                                        [LGF_DOMAIN_3D] = "solver_3d",
                                        [LGF_DOMAIN_3D_PERIODIC] = "solver_periodic"};
    const lgf_status status =
        real_lgf_solver_create(solver, domain, shape, spacing, screening, options);
    solver_name = names[domain];
    solver_entries = shape[0] * shape[1] * (domain == LGF_DOMAIN_2D ? 1 : shape[2]);
    return status;
}

lgf_status wrap_lgf_solver_create_on(lgf_solver **solver, const lgf_grid *grid,
                                     const lgf_options *options) {
    lgf_grid changed = *grid;
    perturbed(LGF_OK, "imaginary", &changed.screening_squared[1], 1);
    solver_name = "solvers";
    solver_entries = grid->is_complex ? 2 : 1;
    for (int axis = 0; axis < grid->axes; axis++) {
        solver_entries *= grid->shape[axis] + 2 * (int64_t)grid->ghosts;
    }
    return real_lgf_solver_create_on(solver, &changed, options);
}

lgf_status wrap_lgf_solver_solve(lgf_solver *solver, const double *f, double *u) {
    return perturbed(real_lgf_solver_solve(solver, f, u), solver_name, u, solver_entries);
}

/* The last source of the stack. */
lgf_status wrap_lgf_solver_apply(lgf_solver *solver, size_t count, const double *f,
                                 const ptrdiff_t *f_strides, double *u,
                                 const ptrdiff_t *u_strides) {
    return perturbed(real_lgf_solver_apply(solver, count, f, f_strides, u, u_strides), solver_name,
                     u + (u_strides ? (ptrdiff_t)(count - 1) * u_strides[0] : 0), solver_entries);
}

lgf_status wrap_lgf_solver_apply_walls(lgf_solver *solver, size_t count, const double *f,
                                       const ptrdiff_t *f_strides, double *u,
                                       const ptrdiff_t *u_strides, const lgf_face *faces) {
    return perturbed(real_lgf_solver_apply_walls(solver, count, f, f_strides, u, u_strides, faces),
                     solver_name, u, u_strides ? 0 : solver_entries);
}

lgf_status wrap_lgf_solver_diffuse(lgf_solver *solver, double time, size_t count, const double *f,
                                   const ptrdiff_t *f_strides, double *u,
                                   const ptrdiff_t *u_strides) {
    return perturbed(real_lgf_solver_diffuse(solver, time, count, f, f_strides, u, u_strides),
                     solver_name, u, u_strides ? 0 : solver_entries);
}
