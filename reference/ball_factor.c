#include "reference/ball_factor.h"

#define ETA_MAX 6.0
#define ETA_RATIO 0.7 /* from one trial to the next */

/* sigma >= s, and at order 2 h_0(x) <= sqrt(0.2 / x). The integrand of h_0 falls with theta, so its
 * mean over the modes exceeds the integral by at most 1 / period. */
void ball_factor_bound(mag_t bound, const lgf_axis *axis, const mag_t least) {
    mag_t x;
    mag_init(x);
    mag_mul_ui_lower(x, least, 5);
    mag_rsqrt(bound, x);
    if (axis->periodic) {
        mag_one(x);
        mag_div_ui(x, x, (ulong)axis->length);
        mag_add(bound, bound, x);
    }
    mag_clear(x);
}

/* On a path shifted by i eta, |h_k(z)| <= exp(growth - k eta), where growth is Re z times the drop,
 * and for a complex z times drop + sway^2 / 4. */
static void growth_at(mag_t growth, int order, const acb_t z, double eta) {
    mag_t x;
    mag_init(x);
    ball_stencil_shift(growth, x, order, eta);
    if (!acb_is_real(z)) {
        mag_mul_2exp_si(x, x, -1);
        mag_addmul(growth, x, x);
    }
    arb_get_mag(x, acb_realref(z));
    mag_mul(growth, growth, x);
    mag_clear(x);
}

/* Returns a whole number K such that the sum of |h_k| over |k| >= K is about exp(-depth), and sets
 * `rest` to twice a bound on that sum: 4 (1 + 1/eta) exp(growth - K eta). */
static double reach(mag_t rest, int order, const acb_t z, double depth) {
    const double x = arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR);
    double eta = fmin(ETA_MAX, sqrt(depth / x)) / ETA_RATIO;
    double best = INFINITY;
    mag_t growth;
    mag_t factor;
    mag_init(growth);
    mag_init(factor);
    for (;;) {
        const double trial = eta * ETA_RATIO;
        growth_at(factor, order, z, trial);
        const double count = ceil((depth + log1p(1 / trial) + mag_get_d(factor)) / trial);
        if (count >= best) {
            break;
        }
        best = count;
        eta = trial;
        mag_set(growth, factor);
    }
    mag_exp(growth, growth);
    mag_set_d_lower(factor, eta);
    mag_inv(rest, factor);
    mag_add_ui(rest, rest, 1);
    mag_mul_2exp_si(rest, rest, 2);
    mag_mul(rest, rest, growth);
    mag_set_d_lower(growth, best);
    mag_mul_lower(factor, factor, growth);
    mag_expinv(factor, factor);
    mag_mul(rest, rest, factor);
    mag_clear(growth);
    mag_clear(factor);
    return best;
}

/* exp(-z sigma) at theta = 2 pi turns. */
static void decay_at(acb_t term, lgf_stencil stencil, const acb_t z, const arb_t turns,
                     slong precision) {
    acb_t s;
    acb_init(s);
    if (lgf_is_spectral(stencil)) {
        arb_const_pi(acb_realref(s), precision);
        acb_mul_arb(s, s, turns, precision);
    } else {
        arb_sin_pi(acb_realref(s), turns, precision);
    }
    acb_mul_2exp_si(s, s, 1);
    acb_mul(s, s, s, precision);
    ball_stencil_ratio(term, lgf_is_spectral(stencil) ? 2 : stencil.order, s, precision);
    acb_mul(term, term, s, precision);
    acb_mul(term, term, z, precision);
    acb_neg(term, term);
    acb_exp(term, term, precision);
    acb_clear(s);
}

/* The mean over `count` modes. The terms fall in size, so the first that is left out bounds the
 * share of all the rest. */
static void mean(acb_t at_n, acb_t at_0, lgf_stencil stencil, int64_t n, const acb_t z,
                 double count, double depth, slong precision) {
    acb_t term;
    arb_t modes;
    arb_t x;
    mag_t least;
    mag_t size;
    acb_init(term);
    arb_init(modes);
    arb_init(x);
    mag_init(least);
    mag_init(size);
    arb_set_d(modes, count);
    ball_mag_from_log(least, -depth);
    acb_one(at_n);
    acb_one(at_0);
    for (int64_t k = 1; 2 * (double)k <= count; k++) {
        arb_ui_div(x, (ulong)k, modes, precision);
        decay_at(term, stencil, z, x, precision);
        acb_get_mag(size, term);
        if (mag_cmp(size, least) < 0) {
            break;
        }
        mag_zero(size);
        acb_mul_2exp_si(term, term, 2 * (double)k < count); /* with mode -k */
        acb_add(at_0, at_0, term, precision);
        arb_mul_si(x, x, 2 * n, precision);
        arb_cos_pi(x, x, precision);
        acb_addmul_arb(at_n, term, x, precision);
    }
    acb_div_arb(at_n, at_n, modes, precision);
    acb_div_arb(at_0, at_0, modes, precision);
    acb_add_error_mag(at_n, size);
    acb_add_error_mag(at_0, size);
    acb_clear(term);
    arb_clear(modes);
    arb_clear(x);
    mag_clear(least);
    mag_clear(size);
}

/* The mean over N modes is the sum of the open axis's h_(n + jN). So n + K modes stand in for an
 * open axis, and for any longer period. */
void ball_factor(acb_t at_n, acb_t at_0, const lgf_axis *axis, int64_t n, const acb_t z,
                 double depth, slong precision) {
    mag_t rest;
    mag_init(rest);
    depth += log1p(arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR)) / 2;
    const double far =
        lgf_is_spectral(axis->stencil) ? INFINITY : reach(rest, axis->stencil.order, z, depth);
    const bool vanishes = (double)n >= far;
    /* Past 2^53 the sum may round down, but by less than the step to the next double. */
    double count = ceil(nextafter(vanishes ? far : far + (double)n, INFINITY));
    if (axis->periodic && count >= (double)axis->length && !vanishes) {
        count = (double)axis->length;
        mag_zero(rest);
    }
    mean(at_n, at_0, axis->stencil, n, z, count, depth, precision);
    if (vanishes) {
        acb_zero(at_n);
    }
    acb_add_error_mag(at_n, rest);
    acb_add_error_mag(at_0, rest);
    mag_clear(rest);
}
