#include "reference/heat_integrand.h"

#include "reference/ball_factor.h"

#define DEPTH_MIN 4.0 /* so that a node's error stays under the tolerance */

/* What bounds a difference, over the product of the factors' bounds at half their x = Re z. It is
 * the sum of n^2 / x, because 1 - cos(n theta) <= n^2 s / 2 and s exp(-x s / 2) <= 1 / x. The modes
 * k != 0 of a period have s >= 16 / P^2, which adds P^2 / x. */
static void add_spread(mag_t spread, const heat_integral *heat, int axis, const mag_t x) {
    const int64_t period = heat->problem->options.difference ? 0 : heat->problem->axis[axis].length;
    mag_t term;
    mag_init(term);
    mag_set_ui(term, (ulong)(heat->index[axis] * heat->index[axis] + period * period));
    mag_div(term, term, x);
    mag_add(spread, spread, term);
    mag_clear(term);
}

/* A bound on the integrand without its exponential, where Re t >= least. Unless it is `capped`, it
 * falls at least as t^-3/2, or for a period with nothing subtracted, as 1/t. */
static void bound_product(mag_t bound, const heat_integral *heat, const mag_t least, bool subtracts,
                          bool capped) {
    mag_t x;
    mag_t factor;
    mag_t spread;
    mag_init(x);
    mag_init(factor);
    mag_init(spread);
    mag_one(bound);
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        mag_set_d_lower(x, heat->problem->axis[axis].coupling);
        mag_mul_lower(x, x, least);
        add_spread(spread, heat, axis, x);
        mag_mul_2exp_si(x, x, -subtracts);
        ball_factor_bound(factor, &heat->problem->axis[axis], x);
        if (!capped || mag_cmp_2exp_si(factor, 0) < 0) {
            mag_mul(bound, bound, factor);
        }
    }
    if (capped && mag_cmp_2exp_si(spread, 1) > 0) {
        mag_set_ui(spread, 2);
    }
    if (subtracts) {
        mag_mul(bound, bound, spread);
    }
    mag_clear(x);
    mag_clear(factor);
    mag_clear(spread);
}

/* A bound from below on Re(factor exp(u)), or 0. */
static void least_real_part(mag_t least, const acb_t factor, const acb_t u) {
    arb_t x;
    mag_t y;
    arb_init(x);
    mag_init(y);
    acb_arg(x, factor, MAG_BITS);
    arb_add(x, x, acb_imagref(u), MAG_BITS);
    arb_cos(x, x, MAG_BITS);
    arb_get_mag_lower(least, x);
    if (!arb_is_positive(x)) {
        mag_zero(least);
    }
    acb_get_mag_lower(y, factor);
    mag_mul_lower(least, least, y);
    arb_get_lbound_arf(arb_midref(x), acb_realref(u), MAG_BITS);
    mag_zero(arb_radref(x));
    arb_exp(x, x, MAG_BITS);
    arb_get_mag_lower(y, x);
    mag_mul_lower(least, least, y);
    arb_clear(x);
    mag_clear(y);
}

/* The integrand in u over a ball; or, `to_infinity`, its integral from a real u on. */
static void bound_ball(mag_t bound, const heat_integral *heat, const acb_t u, bool subtracts,
                       bool to_infinity) {
    arb_t t;
    mag_t least;
    mag_t decay;
    mag_t x;
    arb_init(t);
    mag_init(least);
    mag_init(decay);
    mag_init(x);
    least_real_part(least, heat->ray, u);
    least_real_part(decay, heat->screening, u);
    bound_product(bound, heat, least, subtracts, !to_infinity);
    mag_expinv(x, decay);
    mag_mul(bound, bound, x);
    arb_exp(t, acb_realref(u), MAG_BITS);
    arb_get_mag(x, t);
    mag_mul(bound, bound, x);
    acb_get_mag(x, heat->ray);
    mag_mul(bound, bound, x);
    if (mag_is_zero(least) || (mag_is_zero(decay) && heat->problem->c > 0)) {
        mag_inf(bound);
    } else if (to_infinity && (subtracts || !heat->problem->axis[2].periodic)) {
        mag_mul_2exp_si(bound, bound, 1);
    } else if (to_infinity) {
        mag_div(bound, bound, decay);
    }
    arb_clear(t);
    mag_clear(least);
    mag_clear(decay);
    mag_clear(x);
}

void heat_tail(mag_t bound, const heat_integral *heat, const acb_t u) {
    bound_ball(bound, heat, u, heat->subtracts, true);
}

/* The integrand in r, with factors that are good to exp(-depth). */
static void value_at(acb_t value, const heat_integral *heat, const acb_t radius, double depth) {
    const lgf_problem *problem = heat->problem;
    const slong precision = heat->precision;
    acb_t origin;
    acb_t at_n;
    acb_t at_0;
    acb_t z;
    acb_init(origin);
    acb_init(at_n);
    acb_init(at_0);
    acb_init(z);
    acb_mul(value, heat->screening, radius, precision);
    acb_neg(value, value);
    acb_exp(value, value, precision);
    acb_mul(value, value, heat->ray, precision);
    acb_mul_ui(origin, value, heat->subtracts, precision);
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        acb_set_d(z, problem->axis[axis].coupling);
        acb_mul(z, z, radius, precision);
        acb_mul(z, z, heat->ray, precision);
        ball_factor(at_n, at_0, &problem->axis[axis], heat->index[axis], z, depth, precision);
        acb_mul(value, value, at_n, precision);
        if (problem->axis[axis].periodic && !problem->options.difference) {
            acb_div_si(origin, origin, problem->axis[axis].length, precision);
        } else {
            acb_mul(origin, origin, at_0, precision);
        }
    }
    acb_sub(value, value, origin, precision);
    acb_clear(origin);
    acb_clear(at_n);
    acb_clear(at_0);
    acb_clear(z);
}

/* The integrand is entire, and at most 4 exp(rate r) anywhere. */
int heat_integrand(acb_ptr result, const acb_t x, void *context, slong order, slong precision) {
    const heat_integral *heat = context;
    const bool is_node = ball_is_node(x, order, precision);
    acb_t radius;
    mag_t bound;
    mag_t rate;
    acb_init(radius);
    mag_init(bound);
    mag_init(rate);
    acb_set(radius, x);
    if (heat->logarithmic) {
        acb_exp(radius, x, precision);
        bound_ball(bound, heat, x, heat->subtracts && !is_node, false);
    } else {
        mag_set_d(rate, heat->rate);
        acb_get_mag(bound, x);
        mag_mul(bound, bound, rate);
        mag_exp(bound, bound);
        mag_mul_2exp_si(bound, bound, 2);
    }
    if (is_node) {
        mag_div(bound, bound, heat->tolerance);
        value_at(result, heat, radius, DEPTH_MIN + fmax(0, M_LN2 * mag_get_d_log2_approx(bound)));
        if (heat->logarithmic) {
            acb_mul(result, result, radius, precision);
        }
    } else {
        acb_zero(result);
        acb_add_error_mag(result, bound);
    }
    acb_clear(radius);
    mag_clear(bound);
    mag_clear(rate);
    return 0;
}
