/* Any kernel in three dimensions, by Arb's quadrature of
 *
 *   G(n,m,l) = int exp(-c^2 t) h_n(alpha t) h_m(t) h_l(alpha3 t) dt
 *
 * along the ray arg t = -(arg c^2) / 2, with the factors of ball_factor.h. A difference subtracts
 * the product at the origin. A period P at c = 0 subtracts h_0(alpha t) h_0(t) / P. */
#include "reference/heat_integrand.h"

enum { PIECES_BITS = 3 /* the errors of many pieces add up */ };

#define RATE_BOUND 14.0 /* over |ray| times pi^2, the largest value of any symbol */

/* In r up to about 1 / rate, then in u until the tail is small enough. */
static void integrate(acb_t value, heat_integral *heat) {
    arb_t from;
    acb_t to;
    mag_t tail;
    arb_init(from);
    acb_init(to);
    mag_init(tail);
    const double first = ceil(-log(heat->rate));
    arb_set_d(acb_realref(to), first);
    acb_exp(to, to, heat->precision);
    ball_add_integral(value, heat_integrand, heat, from, acb_realref(to), heat->tolerance,
                      heat->precision);
    heat->logarithmic = true;
    arb_set_d(from, first);
    acb_set_arb(to, from);
    do {
        acb_add_ui(to, to, 1, heat->precision);
        heat_tail(tail, heat, to);
    } while (mag_cmp(tail, heat->tolerance) > 0);
    ball_add_integral(value, heat_integrand, heat, from, acb_realref(to), heat->tolerance,
                      heat->precision);
    acb_add_error_mag(value, tail);
    arb_clear(from);
    acb_clear(to);
    mag_clear(tail);
}

static void attempt(arb_ptr parts, const ball_task *task) {
    const ball_goal *goal = &task->goal;
    const lgf_problem *problem = &goal->problem;
    const int64_t period = problem->axis[2].length;
    const int64_t l = period ? goal->l % period : goal->l;
    heat_integral heat = {.problem = problem,
                          .index = {goal->n, goal->m, period && 2 * l > period ? period - l : l},
                          .subtracts = problem->options.difference || (period && problem->c == 0),
                          .rate = RATE_BOUND * (problem->c * problem->c + lgf_alpha(problem) + 1 +
                                                problem->axis[2].coupling),
                          .precision = task->precision + INTEGRAL_GUARD_BITS};
    acb_t value;
    acb_init(value);
    acb_init(heat.ray);
    acb_init(heat.screening);
    mag_init(heat.tolerance);
    /* Any ray near the bisector gives the same integral. This one keeps |Im t| <= Re t. */
    acb_set_d_d(heat.ray, 1, -fmax(-1, fmin(1, tan(carg(problem->c_squared) / 2))));
    ball_screening(heat.screening, task, heat.precision);
    acb_mul(heat.screening, heat.screening, heat.ray, heat.precision);
    ball_mag_from_log(heat.tolerance,
                      ball_log_tolerance(goal, ball_log_scale(problem)) - M_LN2 * PIECES_BITS);
    if (!problem->options.difference || goal->n + goal->m + l > 0) {
        integrate(value, &heat);
    }
    ball_store(parts, value, task);
    acb_clear(value);
    acb_clear(heat.ray);
    acb_clear(heat.screening);
    mag_clear(heat.tolerance);
}

/* Empirical. The range of ln t ends near 1 / c^2, or where a power of t is small enough. A spectral
 * axis sums all its modes. */
static double seconds(const ball_goal *goal) {
    const lgf_problem *problem = &goal->problem;
    const lgf_axis *last = &problem->axis[2];
    const double range = fmin(2 * log1p(1 / problem->c),
                              last->periodic && problem->c > 0 ? INFINITY : (double)goal->bits / 2);
    const double terms = 200 + (lgf_is_spectral(last->stencil) ? (double)last->length / 2 : 0);
    return CERTIFIED_HEAT_TERM_SECONDS * terms * (8 + range) * (problem->is_complex ? 4 : 1);
}

static const ball_route route = {&certified_heat_method, attempt, .seconds = seconds};

const lgf_method_def certified_heat_method = {
    BALL_METHOD(route), .title = "Arb's quadrature in 3D",
    .advice = "ask for fewer entries, or a shorter spectral axis",
    .meets =
        LGF_PLANE | LGF_UNSCREENED | LGF_HIGH_ORDER | LGF_COMPLEX | LGF_THIRD_AXIS | LGF_PERIOD};
