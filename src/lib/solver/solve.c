/* A solve: the range of each field, the threads of a stack, and the verdict. */
#include "lib/solver/passes/separable.h"
#include "lib/solver/solver.h"
#include "lib/solver/solver_costs.h"
#include "lib/solver/walls/wall_terms.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A field is solved as it is if its source, and that source in the units of u, have a binary
 * exponent within these. Then no pass overflows or loses digits to underflow, since the solve of no
 * grid changes a size by 2^300. Any other field is first divided by a power of two, which changes
 * no digit. */
enum { SOURCE_EXPONENT_MAX = 330, RESULT_EXPONENT_MAX = 660 };

/* A mean of f counts as 0 up to this many roundings of the mean of |f|. */
#define MEAN_ROUNDINGS 16.0

enum { INDEX_TEXT_SIZE = 96 };

/* ---- Outcomes ---- */

static bool is_worse(lgf_status status, int64_t source, const lgf_outcome *than) {
    return status > than->status || (status == than->status && source < than->source);
}

__attribute__((format(printf, 4, 5))) static void note(lgf_worker *worker, lgf_status status,
                                                       int64_t source, const char *format, ...) {
    lgf_outcome *outcome = &worker->outcome;
    if (is_worse(status, source, outcome)) {
        outcome->status = status;
        outcome->source = source;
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
        worst = is_worse(other->status, other->source, worst) ? other : worst;
    }
    if (worst->status != LGF_OK) {
        lgf_set_error("%s", worst->message);
    }
    return lgf_ranks_agree(&solver->decomposition, LGF_SCOPE_ALL, worst->status);
}

/* Notes the first entry that is not finite, and returns the largest magnitude. */
static double inspect(const lgf_stack *stack, int64_t source, const lgf_view *view, bool is_u,
                      lgf_worker *worker) {
    const lgf_layout *layout = &stack->solver->layout;
    const lgf_extreme extreme = lgf_view_extreme(view, layout->axis_order);
    if (isfinite(extreme.value)) {
        return fabs(extreme.value);
    }
    char text[INDEX_TEXT_SIZE] = "";
    int length = stack->count > 1 ? snprintf(text, sizeof text, ", %" PRId64, source) : 0;
    for (int axis = 0; axis < layout->problem.axes; axis++) {
        length += snprintf(text + length, sizeof text - (size_t)length, ", %" PRId64,
                           extreme.index[lgf_layout_axis(layout, axis)]);
    }
    const char *index = text + 2;
    if (is_u) {
        note(worker, LGF_INVALID, source,
             "u[%s] overflows; use smaller units for f or the spacings", index);
    } else {
        note(worker, LGF_INVALID, source, "f[%s] is %g; every entry of f must be finite", index,
             extreme.value);
    }
    return INFINITY;
}

/* ---- One field ---- */

static void judge_mean(const lgf_stack *stack, int64_t source, lgf_complex mean, double magnitudes,
                       int exponent, lgf_worker *worker) {
    const lgf_solver *solver = stack->solver;
    const lgf_box whole = lgf_layout_box(&solver->layout, false);
    lgf_ranks_reduce(&solver->decomposition, LGF_SCOPE_ALL, LGF_REDUCE_SUM, &magnitudes, 1);
    const double size = hypot(mean[0], mean[1]);
    if (size * (double)lgf_box_entries(&whole) > MEAN_ROUNDINGS * DBL_EPSILON * magnitudes) {
        char name[INDEX_TEXT_SIZE] = "f";
        if (stack->count > 1) {
            snprintf(name, sizeof name, "f[%" PRId64 "]", source);
        }
        note(worker, LGF_INACCURATE, source,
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

static bool is_ordinary(double exponent, int gain_exponent) {
    return exponent == -INFINITY || (fabs(exponent) <= SOURCE_EXPONENT_MAX &&
                                     fabs(exponent + gain_exponent) <= RESULT_EXPONENT_MAX);
}

/* Puts f over 2^exponent in u, and makes *f the view of that. Returns the exponent, which is
 * infinite, with u untouched, if an entry of f is not finite. */
static double rescale(const lgf_stack *stack, lgf_team team, int64_t source, double least,
                      lgf_view *f, const lgf_view *u) {
    const double exponent =
        exponent_of_ranks(stack->solver, inspect(stack, source, f, false, team.workers), least);
    if (!isinf(exponent)) {
        lgf_view_scale(f, (lgf_scale){1, -(int)exponent}, u);
        *f = lgf_view_part(u, &f->box);
    }
    return exponent;
}

/* Returns whether u was written. */
static bool solve_pencil(const lgf_stack *stack, lgf_team team, int64_t source, lgf_view f,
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
        wall_exponent = lgf_wall_terms_start(&walls, stack->walls, solver, source);
        lgf_wall_terms_scale(&walls, area, 0);
    }
    double magnitudes = lgf_convolve_start(solver, team, &f, terms);
    const bool rescales =
        !is_ordinary(exponent_of_ranks(solver, magnitudes, wall_exponent), ilogb(area));
    const double exponent = rescales ? rescale(stack, team, source, wall_exponent, &f, u) : 0;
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
        inspect(stack, source, u, true, team.workers);
    }
    if (lgf_layout_is_singular(layout) && !layout->removes_mean) {
        judge_mean(stack, source, mean, magnitudes, (int)exponent, team.workers);
    }
    return true;
}

static void apply_separable(const lgf_stack *stack, lgf_team team, int64_t source, lgf_view f,
                            const lgf_view *u) {
    const lgf_solver *solver = stack->solver;
    const bool rescales =
        !is_ordinary(exponent_of_ranks(solver, lgf_view_magnitudes(&f), -INFINITY), 0);
    const double exponent = rescales ? rescale(stack, team, source, -INFINITY, &f, u) : 0;
    if (isinf(exponent)) {
        return;
    }
    lgf_scale factor = *stack->separable;
    /* An ordinary factor costs nothing as the gain of a pass. */
    if (!rescales && cimag(factor.mantissa) == 0 && is_ordinary(factor.exponent, 0)) {
        lgf_separable_apply(solver, team, &f, u, ldexp(creal(factor.mantissa), factor.exponent));
        return;
    }
    lgf_separable_apply(solver, team, &f, u, 1);
    factor.exponent += (int)exponent;
    lgf_view_scale(u, factor, u);
    if (rescales) {
        inspect(stack, source, u, true, team.workers);
    }
}

static lgf_box source_pencil(const void *decomposition, int rank) {
    return lgf_rank_pencil(decomposition, rank, false);
}

static lgf_box result_pencil(const void *decomposition, int rank) {
    return lgf_rank_pencil(decomposition, rank, true);
}

static void solve_field(const lgf_stack *stack, lgf_team team, int64_t source) {
    const lgf_solver *solver = stack->solver;
    const lgf_decomposition *decomposition = &solver->decomposition;
    const lgf_view f = lgf_view_advance(stack->f, source * stack->f_step);
    const lgf_view u = lgf_view_advance(stack->u, source * stack->u_step);
    if (stack->separable) {
        apply_separable(stack, team, source, f, &u);
        return;
    }
    if (decomposition->keeps_blocks) {
        solve_pencil(stack, team, source, f, &u);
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
    if (solve_pencil(stack, team, source, given, &result)) {
        decomposition->network->exchange(decomposition->network, LGF_SCOPE_ALL,
                                         &(lgf_distributed){result_pencil, decomposition, result},
                                         &(lgf_distributed){lgf_result_block, decomposition, u},
                                         axis_order);
    }
}

/* ---- A stack ---- */

static void solve_alone(const void *stack, int64_t source, lgf_worker *worker) {
    solve_field(stack, (lgf_team){1, worker}, source);
}

static void check_source(const void *context, int64_t source, lgf_worker *worker) {
    const lgf_stack *stack = context;
    const lgf_view f = lgf_view_advance(stack->f, source * stack->f_step);
    if (!isfinite(lgf_view_magnitudes(&f))) {
        inspect(stack, source, &f, false, worker);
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
        team.workers[i].outcome.source = 0;
    }
    if (stack->count > 1) {
        /* One source is checked as it is read. A later one must not fail when u is half written. */
        lgf_team_run(team, check_source, stack, stack->count);
        const lgf_status status = conclude(solver, team);
        if (status != LGF_OK) {
            return status;
        }
    }
    if (field_each) {
        lgf_team_run(team, solve_alone, stack, stack->count);
    }
    for (int64_t source = 0; !field_each && source < stack->count; source++) {
        solve_field(stack, team, source);
    }
    return conclude(solver, team);
}
