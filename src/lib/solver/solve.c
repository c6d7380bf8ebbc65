/* Applies the operator to a stack of fields. It scales a field whose size could overflow or
 * underflow, splits the work among the threads, moves the field to this rank's pencil, and reports
 * the worst status of any thread or rank. */
#include "lib/solver/passes/separable.h"
#include "lib/solver/solver.h"
#include "lib/solver/solver_costs.h"
#include "lib/solver/walls/wall_terms.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A field is solved as it is if the binary exponents of f, and of f times the squared spacing, are
 * within these. Then no pass overflows or loses digits to underflow, since no solve changes a size
 * by 2^300. Any other field is first divided by a power of two, which changes no digit. */
enum { SOURCE_EXPONENT_MAX = 330, RESULT_EXPONENT_MAX = 660 };

/* A mean of f counts as 0 up to this many roundings of the mean of |f|. */
#define MEAN_ROUNDINGS 16.0

enum { INDEX_TEXT_SIZE = 96 };

/* ---- Outcomes ---- */

static bool is_worse(lgf_status status, int64_t field, const lgf_outcome *than) {
    return status > than->status || (status == than->status && field < than->field);
}

__attribute__((format(printf, 4, 5))) static void note(lgf_worker *worker, lgf_status status,
                                                       int64_t field, const char *format, ...) {
    lgf_outcome *outcome = &worker->outcome;
    if (is_worse(status, field, outcome)) {
        outcome->status = status;
        outcome->field = field;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(outcome->message, sizeof outcome->message, format, arguments);
        va_end(arguments);
    }
}

/* Returns the worst status of a team and of all ranks, and sets its message. */
static lgf_status conclude(const lgf_solver *solver, lgf_team team) {
    const lgf_outcome *worst = &team.workers->outcome;
    for (int i = 1; i < team.size; i++) {
        const lgf_outcome *other = &team.workers[i].outcome;
        worst = is_worse(other->status, other->field, worst) ? other : worst;
    }
    if (worst->status != LGF_OK) {
        lgf_set_error("%s", worst->message);
    }
    return lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL, worst->status);
}

/* Returns the largest magnitude in f or u. If an entry is not finite, it returns infinity and
 * leaves an error that names the first such entry in the worker. */
static double inspect(const lgf_stack *stack, int64_t field, const lgf_view *view, bool is_u,
                      lgf_worker *worker) {
    const lgf_layout *layout = &stack->solver->layout;
    const lgf_extreme extreme = lgf_view_extreme(view, layout->axis_order);
    if (isfinite(extreme.value)) {
        return fabs(extreme.value);
    }
    char text[INDEX_TEXT_SIZE] = "";
    int length = stack->count > 1 ? snprintf(text, sizeof text, ", %" PRId64, field) : 0;
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        length += snprintf(text + length, sizeof text - (size_t)length, ", %" PRId64,
                           extreme.index[lgf_layout_axis(layout, axis)]);
    }
    const char *index = text + 2;
    if (is_u) {
        note(worker, LGF_INVALID, field, "u[%s] overflows; use smaller units for f or the spacings",
             index);
    } else {
        note(worker, LGF_INVALID, field, "f[%s] is %g; every entry of f must be finite", index,
             extreme.value);
    }
    return INFINITY;
}

/* ---- One field ---- */

/* On a singular grid f must have the mean 0, to within rounding. `mean` and `magnitudes`, the sum
 * of |f| on this rank, are those of f / 2^exponent. */
static void judge_mean(const lgf_stack *stack, int64_t field, lgf_complex mean, double magnitudes,
                       int exponent, lgf_worker *worker) {
    const lgf_solver *solver = stack->solver;
    const lgf_box whole = lgf_layout_box(&solver->layout, false);
    lgf_ranks_reduce(&solver->decomposition, LGF_SCOPE_ALL, LGF_REDUCE_SUM, &magnitudes, 1);
    const double size = hypot(mean[0], mean[1]);
    if (size * (double)lgf_box_entries(&whole) > MEAN_ROUNDINGS * DBL_EPSILON * magnitudes) {
        char name[INDEX_TEXT_SIZE] = "f";
        if (stack->count > 1) {
            snprintf(name, sizeof name, "f[%" PRId64 "]", field);
        }
        note(worker, LGF_INACCURATE, field,
             "%s%s has a mean of size %g, and with no screening and no open or odd side it must be "
             "0; "
             "u solves for f minus its mean. To allow that, use remove_mean (--remove-mean)",
             name, stack->walls ? ", with the fluxes through the walls," : "",
             ldexp(size, exponent));
    }
}

/* The binary exponent of a size, or `least` if that is more, on the rank where it is largest. It is
 * -infinity for 0, and infinity for NaN. */
static double exponent_of_ranks(const lgf_solver *solver, double size, double least) {
    double exponent = isnan(size) ? INFINITY : size > 0 ? fmax(logb(size), least) : least;
    lgf_ranks_reduce(&solver->decomposition, LGF_SCOPE_ALL, LGF_REDUCE_MAX, &exponent, 1);
    return exponent;
}

/* Whether a field of this binary exponent needs no scaling. */
static bool is_ordinary(double exponent, int gain_exponent) {
    return exponent == -INFINITY || (fabs(exponent) <= SOURCE_EXPONENT_MAX &&
                                     fabs(exponent + gain_exponent) <= RESULT_EXPONENT_MAX);
}

/* Puts f over 2^exponent in u, and makes *f the view of that. Returns the exponent, which is
 * infinite, with u untouched, if an entry of f is not finite. */
static double rescale(const lgf_stack *stack, lgf_team team, int64_t field, double least,
                      lgf_view *f, const lgf_view *u) {
    const double exponent =
        exponent_of_ranks(stack->solver, inspect(stack, field, f, false, team.workers), least);
    if (!isinf(exponent)) {
        lgf_view_scale(f, (lgf_scale){1, -(int)exponent}, u);
        *f = lgf_view_part(u, &f->box);
    }
    return exponent;
}

/* Solves for one field on this rank's pencil. Returns false, with u untouched, if an entry of f is
 * not finite. The first pass measures f, and is run again in the rare case that f needs scaling. */
static bool solve_pencil(const lgf_stack *stack, lgf_team team, int64_t field, lgf_view f,
                         const lgf_view *u) {
    const lgf_solver *solver = stack->solver;
    const lgf_layout *layout = &solver->layout;
    lgf_wall_terms walls;
    const lgf_source_terms *terms =
        stack->walls ? &(lgf_source_terms){lgf_wall_terms_add, &walls} : NULL;
    double wall_exponent = -INFINITY;
    double area = layout->area;
    int area_exponent = 0;
    if (terms) {
        wall_exponent = lgf_wall_terms_start(&walls, stack->walls, solver, field);
        lgf_wall_terms_scale(&walls, area, 0);
    }
    double magnitudes = lgf_convolve_start(solver, team, &f, terms);
    const bool rescales =
        !is_ordinary(exponent_of_ranks(solver, magnitudes, wall_exponent), ilogb(area));
    const double exponent = rescales ? rescale(stack, team, field, wall_exponent, &f, u) : 0;
    if (isinf(exponent)) {
        return false;
    }
    if (rescales) {
        area = frexp(area, &area_exponent);
        if (terms) {
            lgf_wall_terms_scale(&walls, area, (int)exponent + area_exponent);
        }
        magnitudes = lgf_convolve_start(solver, team, &f, terms);
    }
    const lgf_complex mean = lgf_convolve_middle(solver, team);
    lgf_convolve_finish(solver, team, &f, u, area);
    if (terms) {
        lgf_wall_terms_finish(&walls, area * solver->local_part, u);
    }
    if (rescales) {
        lgf_view_scale(u, (lgf_scale){1, (int)exponent + area_exponent}, u);
        inspect(stack, field, u, true, team.workers);
    }
    if (lgf_layout_is_singular(layout) && !layout->removes_mean) {
        judge_mean(stack, field, mean, magnitudes, (int)exponent, team.workers);
    }
    return true;
}

/* Applies an operator that is a product over the axes, such as diffusion, to one field. */
static void apply_separable(const lgf_stack *stack, lgf_team team, int64_t field, lgf_view f,
                            const lgf_view *u) {
    const lgf_solver *solver = stack->solver;
    const bool rescales =
        !is_ordinary(exponent_of_ranks(solver, lgf_view_magnitudes(&f), -INFINITY), 0);
    const double exponent = rescales ? rescale(stack, team, field, -INFINITY, &f, u) : 0;
    if (isinf(exponent)) {
        return;
    }
    lgf_scale factor = *stack->separable;
    /* A real factor of moderate size goes into the gain of a pass, which saves a visit of u. */
    if (!rescales && cimag(factor.mantissa) == 0 && is_ordinary(factor.exponent, 0)) {
        lgf_separable_apply(solver, team, &f, u, ldexp(creal(factor.mantissa), factor.exponent));
        return;
    }
    lgf_separable_apply(solver, team, &f, u, 1);
    factor.exponent += (int)exponent;
    lgf_view_scale(u, factor, u);
    if (rescales) {
        inspect(stack, field, u, true, team.workers);
    }
}

static lgf_box source_pencil(const void *decomposition, int rank) {
    return lgf_rank_pencil(decomposition, rank, false);
}

static lgf_box result_pencil(const void *decomposition, int rank) {
    return lgf_rank_pencil(decomposition, rank, true);
}

static void solve_field(const lgf_stack *stack, lgf_team team, int64_t field) {
    const lgf_solver *solver = stack->solver;
    const lgf_decomposition *decomposition = &solver->decomposition;
    const lgf_view f = lgf_view_advance(stack->f, field * stack->f_step);
    const lgf_view u = lgf_view_advance(stack->u, field * stack->u_step);
    if (stack->separable) {
        apply_separable(stack, team, field, f, &u);
        return;
    }
    if (decomposition->keeps_blocks) {
        solve_pencil(stack, team, field, f, &u);
        return;
    }
    const int *axis_order = solver->layout.axis_order;
    const lgf_box boxes[] = {source_pencil(decomposition, decomposition->rank),
                             result_pencil(decomposition, decomposition->rank)};
    const lgf_view result = lgf_view_packed(solver->pencil, &boxes[1], u.parts, axis_order);
    const lgf_view given = lgf_view_part(&result, &boxes[0]);
    decomposition->network->exchange(decomposition->network, LGF_SCOPE_ALL,
                                     &(lgf_distributed){lgf_source_block, decomposition, f},
                                     &(lgf_distributed){source_pencil, decomposition, given},
                                     axis_order);
    if (solve_pencil(stack, team, field, given, &result)) {
        decomposition->network->exchange(decomposition->network, LGF_SCOPE_ALL,
                                         &(lgf_distributed){result_pencil, decomposition, result},
                                         &(lgf_distributed){lgf_result_block, decomposition, u},
                                         axis_order);
    }
}

/* ---- A stack ---- */

static void solve_alone(const void *stack, int64_t field, lgf_worker *worker) {
    solve_field(stack, (lgf_team){1, worker}, field);
}

static void check_field(const void *context, int64_t field, lgf_worker *worker) {
    const lgf_stack *stack = context;
    const lgf_view f = lgf_view_advance(stack->f, field * stack->f_step);
    if (!isfinite(lgf_view_magnitudes(&f))) {
        inspect(stack, field, &f, false, worker);
    }
}

lgf_status lgf_stack_solve(const lgf_stack *stack) {
    const lgf_solver *solver = stack->solver;
    const double nodes = (double)stack->count * (double)lgf_box_entries(&stack->u.box);
    const bool field_each = solver->stack_threads > 1 && stack->count > 1 &&
                            stack->count >= solver->team.size && nodes >= 2 * SOLVER_THREAD_NODES;
    const lgf_team team = {field_each ? solver->stack_threads : solver->team.size,
                           solver->team.workers};
    for (int i = 0; i < team.size; i++) {
        team.workers[i].outcome.status = LGF_OK;
        team.workers[i].outcome.field = 0;
    }
    if (stack->count > 1) {
        /* All fields are checked first, so that none is refused when u is half written. A single
         * field is checked as the first pass reads it. */
        lgf_team_run(team, check_field, stack, stack->count);
        const lgf_status status = conclude(solver, team);
        if (status != LGF_OK) {
            return status;
        }
    }
    if (field_each) {
        lgf_team_run(team, solve_alone, stack, stack->count);
    }
    for (int64_t field = 0; !field_each && field < stack->count; field++) {
        solve_field(stack, team, field);
    }
    return conclude(solver, team);
}
