#include "lib/kernels/paper/trapezoid_rule.h"

#include "lib/kernels/paper/bounds.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A sample this many e-folds below the first of its row is under an eighth of a rounding. */
#define NEGLIGIBLE_EXPONENT 39.0

/* The rounding error of row m is within (ROUNDINGS + ROUNDINGS_PER_EFOLD x) e^-x roundings of the
 * rule's value at the origin, where x = rate_m m. Both constants are empirical: over the whole
 * range of c and alpha, the worst errors against long double are a third of this bound. */
#define ROUNDINGS 20.0
#define ROUNDINGS_PER_EFOLD 8.0

enum { ERROR_TILE = 64 };

lgf_rule lgf_rule_make(const lgf_problem *problem, bool swapped) {
    const double along = swapped ? 1 : lgf_alpha(problem);
    const double across = swapped ? lgf_alpha(problem) : 1;
    lgf_rule rule = {.swapped = swapped,
                     .c = problem->c / sqrt(across),
                     .alpha = along / across,
                     .factor = 1 / across,
                     .rate_n = lgf_decay_rate(problem->c, along),
                     .rate_m = lgf_decay_rate(problem->c, across)};
    const double tolerance = fmax(problem->options.tolerance * across, DBL_MIN);
    rule.margin = lgf_nodes_margin(rule.c, rule.alpha, tolerance);
    return rule;
}

lgf_window lgf_rule_view(const lgf_rule *rule, const lgf_window *window) {
    lgf_window view = *window;
    for (int axis = 0; rule->swapped && axis < 2; axis++) {
        view.range[axis] = window->range[1 - axis];
        view.stride[axis] = window->stride[1 - axis];
    }
    return view;
}

/* Solves m (ln K - rate_m) = NEGLIGIBLE_EXPONENT, by way of w = 4 sinh^2(ln K / 2). */
double lgf_rule_reach(const lgf_rule *rule, int64_t m) {
    if (m == 0) {
        return 0.5;
    }
    const double half_rise = NEGLIGIBLE_EXPONENT / 2 / (double)m;
    const double sine_squared = sinh(half_rise) * sinh(half_rise + rule->rate_m) / rule->alpha;
    return sine_squared < 1 ? asin(sqrt(sine_squared)) / M_PI : 0.5;
}

double lgf_rule_row_scale(const lgf_rule *rule, int64_t nodes, int64_t m) {
    return rule->factor / (double)nodes * exp(-rule->rate_m * (double)m);
}

/* ---- Errors ---- */

/* An upper bound on B(0,0). */
static double origin_value(const lgf_rule *rule) {
    return rule->factor / lgf_origin_means(rule->c, rule->alpha, 1.001).geometric;
}

/* The error is exactly the sum of the images B(n + jN, m), j != 0, which B(0,0) e^(-rate_n |n +
 * jN|) bounds more tightly than the paper's strip does. From n = N on, the term j = 0 is left in.
 * This is the sum of the two nearest images; the others continue them geometrically. */
static double nearest_images(const lgf_rule *rule, int64_t nodes, int64_t n) {
    const int64_t behind = nodes - n % nodes;
    const int64_t ahead = n < nodes ? nodes + n : n % nodes;
    return exp(-rule->rate_n * (double)behind) + exp(-rule->rate_n * (double)ahead);
}

typedef struct error_model {
    const lgf_rule *rule;
    int64_t nodes;
    double images; /* B(0,0) times the geometric series, and a margin for its own rounding */
} error_model;

static double truncation_error(const error_model *model, int64_t n) {
    return model->images * nearest_images(model->rule, model->nodes, n);
}

/* The rule's value at the origin, which is the mean sample of row 0, is below 2 * images. The last
 * term covers what underflows. */
static double rounding_error(const error_model *model, int64_t m) {
    const double x = model->rule->rate_m * (double)m;
    const double origin = model->images * (1 + exp(-model->rule->rate_n * (double)model->nodes));
    return origin * (DBL_EPSILON / 2) * (ROUNDINGS + ROUNDINGS_PER_EFOLD * x) * exp(-x) +
           DBL_MIN * (1 + origin * (double)model->nodes / fmin(1, model->rule->factor));
}

static void bound_tile(const error_model *model, const lgf_window *tile) {
    double parts[2][ERROR_TILE];
    const int64_t lengths[2] = {lgf_length(tile->range[0]), lgf_length(tile->range[1])};
    for (int axis = 0; axis < 2; axis++) {
        for (int64_t i = 0; i < lengths[axis]; i++) {
            const int64_t index = tile->range[axis].first + i;
            parts[axis][i] =
                axis == 0 ? truncation_error(model, index) : rounding_error(model, index);
        }
    }
    const int inner = llabs(tile->stride[1]) <= llabs(tile->stride[0]);
    const int outer = 1 - inner;
    for (int64_t i = 0; i < lengths[outer]; i++) {
        double *line = tile->errors + i * tile->stride[outer];
        for (int64_t j = 0; j < lengths[inner]; j++) {
            line[j * tile->stride[inner]] = parts[outer][i] + parts[inner][j];
        }
    }
}

void lgf_rule_bound_errors(const lgf_rule *rule, int64_t nodes, const lgf_window *window,
                           lgf_worst *worst) {
    const lgf_range n = window->range[0];
    const lgf_range m = window->range[1];
    const error_model model = {rule, nodes,
                               1.001 * origin_value(rule) / -expm1(-rule->rate_n * (double)nodes)};
    for (int64_t i = n.first; window->errors && i <= n.last; i += ERROR_TILE) {
        for (int64_t j = m.first; j <= m.last; j += ERROR_TILE) {
            const lgf_window tile =
                lgf_window_part(window, i, j, (int64_t[]){ERROR_TILE, ERROR_TILE});
            bound_tile(&model, &tile);
        }
    }
    /* Where there is a tolerance, n < N, and the bound rises with n and falls with m. */
    const double error = truncation_error(&model, n.last) + rounding_error(&model, m.first);
    lgf_worst_note(worst, rule->swapped ? (lgf_worst){error, {m.first, n.last}}
                                        : (lgf_worst){error, {n.last, m.first}});
}
