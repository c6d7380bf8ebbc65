#include "reference/heat_sum/sum_rule.h"

enum {
    BUDGET_BITS = 3, /* each source of error gets an eighth of the tolerance */
    GUARD_BITS = 20
};

#define DEPTH_MIN 4.0

static double log_of(const mag_t x) {
    return M_LN2 * mag_get_d_log2_approx(x);
}

/* A bound on |arg(x t)| at all angles: x t lies between the ray and c^2 times the ray. */
static void widest_angle(arb_t angle, const sum_kernel *kernel) {
    acb_t ray;
    acb_t screening;
    arb_t other;
    acb_init(ray);
    acb_init(screening);
    arb_init(other);
    acb_set_d_d(ray, 1, -kernel->tilt);
    ball_screening(screening, kernel->task, BOUND_BITS);
    acb_mul(screening, screening, ray, BOUND_BITS);
    acb_arg(angle, ray, BOUND_BITS);
    acb_arg(other, screening, BOUND_BITS);
    arb_abs(angle, angle);
    arb_abs(other, other);
    arb_max(angle, angle, other, BOUND_BITS);
    acb_clear(ray);
    acb_clear(screening);
    arb_clear(other);
}

/* The endless rule gives each 1/x with a relative error of at most
 * 2 / (cos(strip + angle) (exp(2 pi strip / step) - 1)). The majorant's integral exceeds the mean
 * of |wave / x|. */
static void add_step_error(mag_t error, const sum_majorant *own, const sum_plan *plan) {
    arb_t cosine;
    arb_t x;
    arb_t y;
    mag_t size;
    mag_t relative;
    arb_init(cosine);
    arb_init(x);
    arb_init(y);
    mag_init(size);
    mag_init(relative);
    widest_angle(cosine, own->kernel);
    arb_set_d(x, plan->strip);
    arb_add(cosine, cosine, x, BOUND_BITS);
    arb_cos(cosine, cosine, BOUND_BITS);
    arb_const_pi(y, BOUND_BITS);
    arb_mul(x, x, y, BOUND_BITS);
    arb_set_d(y, plan->step / 2);
    arb_div(x, x, y, BOUND_BITS);
    arb_expm1(x, x, BOUND_BITS);
    arb_mul(x, x, cosine, BOUND_BITS);
    arb_ui_div(x, 2, x, BOUND_BITS);
    arb_get_mag(relative, x);
    if (!arb_is_positive(cosine)) {
        mag_inf(relative);
    }
    sum_majorant_integral(size, own, NULL);
    mag_addmul(error, size, relative);
    arb_clear(cosine);
    arb_clear(x);
    arb_clear(y);
    mag_clear(size);
    mag_clear(relative);
}

/* Interpolation of exp(-x t) at K Chebyshev nodes on [0, r_0] is off by at most
 * 2 (|x t| / 4)^K / K!, and r_0 is chosen so that |x t| <= 4. The weights of the nodes q <= 0 add
 * up to less than 2 |t_0|, since the step is at most 1. No wave exceeds 8. */
static void chebyshev_error(mag_t error, const sum_kernel *kernel, const sum_plan *plan) {
    mag_rfac_ui(error, (ulong)plan->chebyshev);
    mag_mul(error, error, kernel->ray);
    mag_mul_2exp_si(error, error, plan->origin_exponent + 5);
}

/* A bound from below on r_q. */
static void node_below(mag_t r, const sum_plan *plan, slong q) {
    mag_set_d_lower(r, plan->step);
    mag_mul_ui_lower(r, r, (ulong)q);
    mag_exp_lower(r, r);
    mag_mul_2exp_si(r, r, plan->origin_exponent);
}

/* A bound on the terms past node q. A weight is at most exp(step) < 3 times the gap to the node
 * before it, and the majorant falls. */
static void tail_error(mag_t error, const sum_majorant *majorant, const sum_plan *plan, slong q) {
    mag_t r;
    mag_init(r);
    node_below(r, plan, q);
    sum_majorant_tail(error, majorant, r);
    mag_mul_ui(error, error, 3);
    mag_clear(r);
}

/* The first q past which the terms are negligible, by doubling and then bisection. */
static slong last_node(const sum_majorant *majorant, const sum_plan *plan) {
    mag_t error;
    mag_init(error);
    slong too_few = -1;
    slong enough = -1;
    while (enough < 0 || enough - too_few > 1) {
        const slong q = enough < 0 ? 2 * too_few + 2 : (too_few + enough) / 2;
        tail_error(error, majorant, plan, q);
        *(mag_cmp_2exp_si(error, plan->exponent - BUDGET_BITS) <= 0 ? &enough : &too_few) = q;
    }
    mag_clear(error);
    return enough;
}

sum_plan sum_plan_for(const sum_kernel *kernel, const int64_t *reach, slong exponent) {
    const sum_majorant own = sum_majorant_own(kernel, reach);
    const sum_majorant difference = sum_majorant_difference(kernel, reach);
    const sum_majorant plain = sum_majorant_plain(kernel);
    const double log_budget = M_LN2 * (double)(exponent - BUDGET_BITS);
    sum_plan plan = {.exponent = exponent};
    mag_t r;
    mag_t bound;
    mag_init(r);
    mag_init(bound);
    sum_majorant_integral(bound, &own, NULL);
    const double depth = fmax(10, log_of(bound) - log_budget);
    plan.strip = M_PI / 2 - atan(fabs(kernel->tilt)) - 1 / depth;
    plan.step = fmin(1, 2 * M_PI * plan.strip / (depth + log(3 * depth)));

    sum_symbol_bound(bound, kernel);
    plan.origin_exponent = 2 - fmpz_get_si(MAG_EXPREF(bound));
    do {
        plan.chebyshev += 1 + plan.chebyshev / 32;
        chebyshev_error(bound, kernel, &plan);
    } while (mag_cmp_2exp_si(bound, exponent - BUDGET_BITS) > 0);

    const slong last = last_node(&own, &plan);
    const slong last_near = last_node(&difference, &plan);
    plan.nodes = plan.chebyshev + last;
    plan.near = plan.chebyshev + FLINT_MIN(last, last_near);

    node_below(r, &plan, last);
    sum_majorant_integral(bound, &plain, r);
    plan.precision = GUARD_BITS + (slong)(fmax(10, log_of(bound) - log_budget) / M_LN2);
    mag_clear(r);
    mag_clear(bound);
    return plan;
}

/* The weight of a Chebyshev node is what the nodes q <= 0 give for its Lagrange polynomial. With
 * r_0 as the unit, they give step / (1 - exp(-(k + 1) step)) for the power k. */
static void chebyshev_rule(sum_node *node, arb_ptr weights, const sum_plan *plan) {
    const slong count = plan->chebyshev;
    const slong precision = plan->precision + 6 * count; /* the monomial basis cancels */
    arb_ptr roots = _arb_vec_init(count);
    arb_ptr moments = _arb_vec_init(count);
    arb_ptr product = _arb_vec_init(count + 1);
    arb_ptr quotient = _arb_vec_init(count);
    arb_t step;
    arb_t x;
    arb_init(step);
    arb_init(x);
    arb_set_d(step, plan->step);
    for (slong k = 0; k < count; k++) {
        arb_set_si(x, 2 * k + 1);
        arb_div_si(x, x, 4 * count, precision);
        arb_sin_pi(x, x, precision);
        arb_mul(roots + k, x, x, precision);
        arb_mul_si(x, step, -(k + 1), precision);
        arb_expm1(x, x, precision);
        arb_div(moments + k, step, x, precision);
        arb_neg(moments + k, moments + k);
    }
    _arb_poly_product_roots(product, roots, count, precision);
    for (slong k = 0; k < count; k++) {
        _arb_poly_div_root(quotient, x, product, count + 1, roots + k, precision);
        _arb_poly_evaluate(x, quotient, count, roots + k, precision);
        arb_dot(weights + k, NULL, 0, quotient, 1, moments, 1, count, precision);
        arb_div(weights + k, weights + k, x, plan->precision);
        arb_set_round(node[k].r, roots + k, plan->precision);
    }
    _arb_vec_clear(roots, count);
    _arb_vec_clear(moments, count);
    _arb_vec_clear(product, count + 1);
    _arb_vec_clear(quotient, count);
    arb_clear(step);
    arb_clear(x);
}

/* The nodes r, and their weights for an integral over r. */
static void real_rule(sum_node *node, arb_ptr weights, const sum_plan *plan) {
    arb_t step;
    arb_init(step);
    arb_set_d(step, plan->step);
    chebyshev_rule(node, weights, plan);
    for (slong k = 0; k < plan->nodes; k++) {
        if (k >= plan->chebyshev) {
            arb_mul_si(node[k].r, step, k - plan->chebyshev + 1, ARF_PREC_EXACT);
            arb_exp(node[k].r, node[k].r, plan->precision);
            arb_mul(weights + k, node[k].r, step, plan->precision);
        }
        arb_mul_2exp_si(node[k].r, node[k].r, plan->origin_exponent);
        arb_mul_2exp_si(weights + k, weights + k, plan->origin_exponent);
    }
    arb_clear(step);
}

/* A bound on what a Mehrstellen stencil's power series leaves out after K terms, at the time r. As
 * |delta| p_1 p_2 p_3 <= (the sum of p) / 4, it is (|delta| r)^K / K! times the cube of the
 * greatest p^K exp(-3 r p / 4) on 0 <= p <= 6, times 8 for the wave. */
static void series_error(mag_t error, const sum_kernel *kernel, const arb_t r, ulong terms) {
    mag_t rate;
    mag_t peak;
    mag_t x;
    mag_init(rate);
    mag_init(peak);
    mag_init(x);
    arb_get_mag_lower(rate, r);
    mag_mul_ui_lower(rate, rate, 3);
    mag_mul_2exp_si(rate, rate, -2);
    mag_mul_ui(x, rate, 6);
    if (mag_get_d(x) <= (double)terms) {
        mag_set_ui(peak, 6);
        mag_mul_ui_lower(x, rate, 6);
    } else {
        mag_set_ui(x, terms);
        mag_div(peak, x, rate);
        mag_set_ui_lower(x, terms);
    }
    mag_expinv(x, x);
    mag_pow_ui(peak, peak, terms);
    mag_mul(peak, peak, x);
    mag_pow_ui(error, peak, 3);
    arb_get_mag(x, r);
    mag_div_ui(x, x, (ulong)FLINT_ABS(kernel->inverse_delta));
    mag_pow_ui(x, x, terms);
    mag_mul(error, error, x);
    mag_rfac_ui(x, terms);
    mag_mul(error, error, x);
    mag_mul_2exp_si(error, error, 3);
    mag_clear(rate);
    mag_clear(peak);
    mag_clear(x);
}

/* How many columns a node needs. Adds the error of leaving out the others to the rule's. */
static slong count_columns(sum_rule *rule, const arb_t r, const arb_t weight) {
    const sum_plan *plan = &rule->plan;
    const slong budget = plan->exponent - BUDGET_BITS - (slong)FLINT_BIT_COUNT((ulong)plan->nodes);
    if (rule->kernel->inverse_delta == 0) {
        return 1;
    }
    mag_t size;
    mag_t error;
    mag_init(size);
    mag_init(error);
    arb_get_mag(size, weight);
    slong terms = 0;
    do {
        series_error(error, rule->kernel, r, (ulong)++terms);
        mag_mul(error, error, size);
    } while (mag_cmp_2exp_si(error, budget) > 0);
    mag_add(rule->error, rule->error, error);
    mag_clear(size);
    mag_clear(error);
    return terms;
}

/* Sets the weights of a node's columns, and from them its depth. The factors of column k hold
 * (p/6)^k, so its weight holds (-216 delta r)^k / k!. */
static void weigh_node(sum_rule *rule, sum_node *node, const arb_t real_weight) {
    const sum_kernel *kernel = rule->kernel;
    const sum_majorant plain = sum_majorant_plain(kernel);
    const slong precision = rule->plan.precision;
    acb_t ray;
    acb_t weight;
    mag_t size;
    mag_t bound;
    acb_init(ray);
    acb_init(weight);
    mag_init(size);
    mag_init(bound);
    acb_set_d_d(ray, 1, -kernel->tilt);
    ball_screening(weight, kernel->task, precision);
    acb_mul(weight, weight, ray, precision);
    acb_mul_arb(weight, weight, node->r, precision);
    acb_neg(weight, weight);
    acb_exp(weight, weight, precision);
    acb_mul(weight, weight, ray, precision);
    acb_mul_arb(weight, weight, real_weight, precision);

    arb_get_mag(size, node->r);
    sum_majorant_at(bound, &plain, size);
    acb_get_mag(size, weight);
    mag_mul(size, size, bound);
    mag_mul_ui(size, size, 32 * (ulong)rule->plan.nodes); /* three factors, with two errors each */
    mag_mul_2exp_si(size, size, BUDGET_BITS - rule->plan.exponent);
    node->depth = fmax(DEPTH_MIN, log_of(size));

    for (slong k = 0; node->column + k < node[1].column; k++) {
        if (k > 0) {
            acb_mul_arb(weight, weight, node->r, precision);
            acb_mul_si(weight, weight, -216, precision);
            acb_div_si(weight, weight, kernel->inverse_delta * k, precision);
        }
        ball_store(rule->weights + (node->column + k) * kernel->parts, weight, kernel->task);
    }
    acb_clear(ray);
    acb_clear(weight);
    mag_clear(size);
    mag_clear(bound);
}

static void add_plan_errors(sum_rule *rule, const int64_t *reach) {
    const sum_plan *plan = &rule->plan;
    const sum_majorant own = sum_majorant_own(rule->kernel, reach);
    const sum_majorant difference = sum_majorant_difference(rule->kernel, reach);
    mag_t error;
    mag_init(error);
    add_step_error(rule->error, &own, plan);
    chebyshev_error(error, rule->kernel, plan);
    mag_add(rule->error, rule->error, error);
    tail_error(error, &own, plan, plan->nodes - plan->chebyshev);
    mag_add(rule->error, rule->error, error);
    if (plan->near < plan->nodes) {
        tail_error(error, &difference, plan, plan->near - plan->chebyshev);
        mag_add(rule->error, rule->error, error);
    }
    mag_clear(error);
}

void sum_rule_init(sum_rule *rule, const sum_kernel *kernel, const int64_t *reach,
                   const sum_plan *plan) {
    const slong nodes = plan->nodes;
    sum_node *node = flint_calloc((size_t)nodes + 1, sizeof *node);
    arb_ptr real_weights = _arb_vec_init(nodes);
    *rule = (sum_rule){kernel, *plan, .node = node};
    mag_init(rule->error);
    add_plan_errors(rule, reach);
    for (slong k = 0; k < nodes; k++) {
        arb_init(node[k].r);
    }
    real_rule(node, real_weights, plan);
    for (slong k = 0; k < nodes; k++) {
        node[k + 1].column = node[k].column + count_columns(rule, node[k].r, real_weights + k);
    }
    rule->weights = _arb_vec_init(node[nodes].column * kernel->parts);
    for (slong k = 0; k < nodes; k++) {
        weigh_node(rule, node + k, real_weights + k);
    }
    _arb_vec_clear(real_weights, nodes);
}

void sum_rule_clear(sum_rule *rule) {
    _arb_vec_clear(rule->weights, rule->node[rule->plan.nodes].column * rule->kernel->parts);
    for (slong k = 0; k < rule->plan.nodes; k++) {
        arb_clear(rule->node[k].r);
    }
    flint_free(rule->node);
    mag_clear(rule->error);
}
