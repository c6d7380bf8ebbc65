#include "reference/hypergeometric/hypergeometric.h"

#include "lib/kernels/paper/saddle.h"

double hypergeometric_degrees(const ball_goal *goal) {
    const double n = (double)goal->n;
    const double m = (double)goal->m;
    const double c2 = goal->problem.c * goal->problem.c;
    const double log_tolerance =
        ball_log_tolerance(goal, lgf_log_size(goal->problem.c, lgf_alpha(&goal->problem), n, m));
    const double terms =
        (-log_tolerance - log(c2)) / log1p(c2 / (2 + 2 * lgf_alpha(&goal->problem)));
    return fmax(0, ceil((terms - n - m) / 2));
}

/* value *= (index!)^sign, for sign = 1 or -1. */
static void scale_by_factorial(arb_t value, int64_t index, int sign, slong precision) {
    arb_t factorial;
    arb_init(factorial);
    arb_set_si(factorial, index + 1);
    (sign > 0 ? arb_gamma : arb_rgamma)(factorial, factorial, precision);
    arb_mul(value, value, factorial, precision);
    arb_clear(factorial);
}

/* value *= C(s,n) alpha^n (2a)^-(s+1). */
static void scale_by_first_term(arb_t value, const ball_task *task, const arb_t two_a,
                                slong precision) {
    const int64_t s = task->goal.n + task->goal.m;
    arb_t power;
    arb_init(power);
    scale_by_factorial(value, s, 1, precision);
    scale_by_factorial(value, task->goal.n, -1, precision);
    scale_by_factorial(value, task->goal.m, -1, precision);
    arb_pow_ui(power, task->alpha, task->goal.n, precision);
    arb_mul(value, value, power, precision);
    arb_pow_ui(power, two_a, s + 1, precision);
    arb_div(value, value, power, precision);
    arb_clear(power);
}

void hypergeometric_attempt(arb_t value, const ball_task *task, hypergeometric_sum *sum) {
    const slong degrees = (slong)hypergeometric_degrees(&task->goal);
    /* At worst each ratio of terms has the errors of all before it, and each term those of all
     * the ratios. */
    const slong precision = task->precision + 2 * (slong)log2((double)degrees + 1);
    arb_t c2;
    arb_t two_a;
    arb_t x;
    arb_init(c2);
    arb_init(two_a);
    arb_init(x);
    arb_mul(c2, task->c, task->c, precision);
    arb_add_ui(two_a, task->alpha, 1, precision);
    arb_mul_2exp_si(two_a, two_a, 1);
    arb_add(two_a, two_a, c2, precision);

    arb_zero(value);
    if (degrees > 0) {
        arb_mul(x, two_a, two_a, precision);
        arb_inv(x, x, precision);
        sum(value, task, x, degrees, precision);
        scale_by_first_term(value, task, two_a, precision);
    }

    /* The tail is at most (lambda / 2a)^(s + 2 degrees) / c^2. */
    arb_add_ui(x, task->alpha, 1, precision);
    arb_mul_2exp_si(x, x, 1);
    arb_div(x, x, two_a, precision);
    arb_pow_ui(x, x, task->goal.n + task->goal.m + 2 * degrees, precision);
    arb_div(x, x, c2, precision);
    arb_add_error(value, x);
    arb_clear(c2);
    arb_clear(two_a);
    arb_clear(x);
}
