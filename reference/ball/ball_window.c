/* Whole windows as doubles, from a route that fills them. */
#include "reference/ball/ball_window.h"

static void set_exactly(fmpq_t exact, double x) {
    arf_t binary;
    arf_init(binary);
    arf_set_d(binary, x);
    arf_get_fmpq(exact, binary);
    arf_clear(binary);
}

void ball_window_init(ball_window *window, const lgf_problem *problem, const lgf_range *ranges) {
    *window = (ball_window){ball_double_goal(problem, (int64_t[LGF_AXES_MAX]){0}),
                            .ranges = {ranges[0], ranges[1]}};
    /* Correct rounding is wanted whatever the tolerance. */
    window->goal.log_absolute = -UNDERFLOW_BITS * M_LN2;
    ball_use_thread();
    fmpq_init(window->c);
    fmpq_init(window->alpha);
    set_exactly(window->c, problem->c);
    set_exactly(window->alpha, lgf_alpha(problem));
}

void ball_window_clear(ball_window *window) {
    fmpq_clear(window->c);
    fmpq_clear(window->alpha);
}

typedef struct table_target {
    const lgf_window *table;
    lgf_worst *worst; /* NULL if there is no tolerance to judge */
} table_target;

/* A ball at a fixed precision can outgrow the doubles. */
static double error_bound(reference_value rounded) {
    const double bound = fabs(rounded.low) + rounded.radius;
    return isnan(bound) ? INFINITY : rounded.low == 0 ? bound : nextafter(bound, INFINITY);
}

static bool take_double(const ball_window *window, int64_t n, int64_t m, const arb_t ball) {
    const table_target *target = window->target;
    const lgf_window *table = target->table;
    const ptrdiff_t offset = lgf_window_offset(table, n, m);
    reference_value rounded;
    const bool proved = ball_round_proved(ball, &rounded);
    table->values[offset] = rounded.value;
    const double error = table->errors || target->worst ? error_bound(rounded) : 0;
    if (table->errors) {
        table->errors[offset] = error;
    }
    /* An entry that is not proved comes again. */
    if (target->worst && proved && error > window->goal.problem.options.tolerance) {
#pragma omp critical(ball_worst)
        lgf_worst_note(target->worst, (lgf_worst){error, {n, m}});
    }
    return proved;
}

lgf_status ball_table(const lgf_problem *problem, void *state, const lgf_window *table,
                      lgf_worst *worst) {
    (void)state;
    const ball_route *route = problem->settings;
    table_target target = {table, problem->promises_tolerance ? worst : NULL};
    ball_window window;
    ball_window_init(&window, problem, table->range);
    window.take = take_double;
    window.target = &target;
    const lgf_status status = route->fill(&window);
    ball_window_clear(&window);
    return status;
}

lgf_cost ball_table_cost(const lgf_problem *problem, const lgf_range *ranges) {
    const ball_route *route = problem->settings;
    ball_window window;
    ball_window_init(&window, problem, ranges);
    const lgf_cost cost = route->fill_cost(&window);
    ball_window_clear(&window);
    return cost;
}
