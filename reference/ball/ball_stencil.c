#include "reference/ball/ball_stencil.h"

/* power^2 binomial(2 power, power) / 2, from the series of arcsin^2. */
ulong ball_stencil_divisor(int power) {
    ulong binomial = 1;
    for (int k = 1; k <= power; k++) {
        binomial = binomial * (ulong)(power + k) / (ulong)k;
    }
    return binomial / 2 * (ulong)(power * power);
}

void ball_stencil_ratio(acb_t ratio, int order, const acb_t s, slong precision) {
    const ulong common = 5040; /* a multiple of every divisor */
    acb_zero(ratio);
    for (int power = order / 2; power >= 1; power--) {
        acb_mul(ratio, ratio, s, precision);
        acb_add_ui(ratio, ratio, common / ball_stencil_divisor(power), precision);
    }
    acb_div_ui(ratio, ratio, common, precision);
}

/* For order 2p, sigma = sum a_k (2 - 2 cos k theta) with |a_k| = 2 p!^2 / (k^2 (p-k)! (p+k)!). So
 * drop = sum 4 |a_k| sinh^2(k eta / 2). And since |sin k phi| <= k sqrt(sigma),
 * sway = sum 2 k |a_k| sinh(k eta). */
void ball_stencil_shift(mag_t drop, mag_t sway, int order, const mag_t eta) {
    mag_t weight;
    mag_t angle;
    mag_t term;
    mag_init(weight);
    mag_init(angle);
    mag_init(term);
    mag_zero(drop);
    mag_zero(sway);
    mag_set_ui(weight, 4); /* 2 k^2 |a_k| */
    for (ulong k = 1, p = (ulong)order / 2; k <= p; k++) {
        mag_mul_ui(weight, weight, p - k + 1);
        mag_div_ui(weight, weight, p + k);
        mag_mul_ui(angle, eta, k);
        mag_sinh(term, angle);
        mag_div_ui(term, term, k);
        mag_addmul(sway, weight, term);
        mag_mul_2exp_si(angle, angle, -1);
        mag_sinh(term, angle);
        mag_mul(term, term, term);
        mag_mul_2exp_si(term, term, 1);
        mag_div_ui(term, term, k * k);
        mag_addmul(drop, weight, term);
    }
    mag_clear(weight);
    mag_clear(angle);
    mag_clear(term);
}

void ball_stencil_symbol(arb_t symbol, arb_t weight, lgf_stencil stencil, const arb_t turns,
                         slong precision) {
    acb_t s;
    acb_t ratio;
    acb_init(s);
    acb_init(ratio);
    if (lgf_is_spectral(stencil)) {
        arb_const_pi(acb_realref(s), precision);
        acb_mul_arb(s, s, turns, precision);
    } else {
        arb_sin_pi(acb_realref(s), turns, precision);
    }
    acb_mul_2exp_si(s, s, 1);
    acb_mul(s, s, s, precision);
    arb_one(weight);
    if (lgf_is_mehrstellen(stencil)) {
        arb_sub_ui(weight, acb_realref(s), 12, precision);
        arb_ui_div(weight, 12, weight, precision);
        arb_neg(weight, weight);
        acb_set_arb(ratio, weight);
    } else if (lgf_is_wide(stencil)) {
        ball_stencil_ratio(ratio, stencil.order, s, precision);
    } else {
        acb_one(ratio);
    }
    arb_mul(symbol, acb_realref(s), acb_realref(ratio), precision);
    acb_clear(s);
    acb_clear(ratio);
}

/* |a_k| y_k, with y_k = 4 sinh^2(k eta / 2): from above, or else from below. */
static void shifted_weight(mag_t term, ulong p, ulong k, const mag_t eta, bool above) {
    ulong numerator = 8;
    ulong denominator = k * k;
    for (ulong j = 1; j <= k; j++) {
        numerator *= p - j + 1;
        denominator *= p + j;
    }
    mag_t divisor;
    mag_init(divisor);
    mag_set_ui(divisor, denominator); /* exact */
    (above ? mag_mul_ui : mag_mul_ui_lower)(term, eta, k);
    mag_mul_2exp_si(term, term, -1);
    (above ? mag_sinh : mag_sinh_lower)(term, term);
    (above ? mag_mul : mag_mul_lower)(term, term, term);
    (above ? mag_mul_ui : mag_mul_ui_lower)(term, term, numerator);
    (above ? mag_div : mag_div_lower)(term, term, divisor);
    mag_clear(divisor);
}

/* The weights a_k of a centred stencil are positive for odd k and negative for even k, and
 *
 *   Re sigma(phi + i eta) = sigma(phi) - sum a_k y_k + sum a_k y_k (1 - cos k phi).
 *
 * As 1 - cos k phi <= k^2 s / 2, that is at least sigma(phi) - drop - slope s, with
 * drop = sum a_k y_k and slope = (the sum of k^2 |a_k| y_k over even k, less a_1 y_1) / 2. */
static void drop_and_slope(mag_t drop, mag_t slope, int order, const mag_t eta) {
    const ulong p = (ulong)order / 2;
    mag_t term;
    mag_init(term);
    mag_zero(drop);
    mag_zero(slope);
    for (ulong k = 1; k <= p; k += 2) {
        shifted_weight(term, p, k, eta, true);
        mag_add(drop, drop, term);
    }
    for (ulong k = 2; k <= p; k += 2) {
        shifted_weight(term, p, k, eta, false);
        mag_sub(drop, drop, term);
        shifted_weight(term, p, k, eta, true);
        mag_mul_ui(term, term, k * k);
        mag_add(slope, slope, term);
    }
    shifted_weight(term, p, 1, eta, false);
    mag_sub(slope, slope, term);
    mag_mul_2exp_si(slope, slope, -1);
    mag_clear(term);
}

/* As s <= sigma and s <= 4, sigma(phi) makes up for a slope of up to 1, and the excess costs 4
 * times itself. With a tilt, a slope of only up to 1/2 is made up for. What is left of sigma(phi),
 * at least `spare` times it, holds the imaginary part's cost to (tilt sway)^2 / (4 spare). */
static void centred_growth(mag_t growth, int order, const mag_t eta, double tilt) {
    mag_t slope;
    mag_t covered;
    mag_t x;
    mag_t sway;
    mag_init(slope);
    mag_init(covered);
    mag_init(x);
    mag_init(sway);
    drop_and_slope(growth, slope, order, eta);
    mag_set_ui_2exp_si(covered, 1, tilt == 0 ? 0 : -1);
    mag_min(covered, covered, slope);
    mag_sub(x, slope, covered);
    mag_mul_2exp_si(x, x, 2);
    mag_add(growth, growth, x);
    if (tilt != 0) {
        ball_stencil_shift(x, sway, order, eta);
        mag_set_d(x, fabs(tilt) / 2);
        mag_mul(sway, sway, x);
        mag_mul(sway, sway, sway);
        mag_one(x);
        mag_sub_lower(x, x, covered);
        mag_div(sway, sway, x);
        mag_add(growth, growth, sway);
    }
    mag_clear(slope);
    mag_clear(covered);
    mag_clear(x);
    mag_clear(sway);
}

/* For the spectral stencil the growth is (1 + tilt^2) eta^2.
 *
 * A Mehrstellen stencil has p = s + s^2 / (12 - s). With y = y_1 <= 2 and s_0 = s(phi), the shifted
 * s has the modulus s_0 + y and the real part s_0 (1 + y/2) - y, and |12 - s| >= 8 - y. The bound
 * on Re p that follows is concave in s_0. It is at least -4y/3 at s_0 = 0, and 0 at s_0 = 4. */
void ball_stencil_growth(mag_t growth, lgf_stencil stencil, const mag_t eta, double tilt) {
    if (lgf_is_spectral(stencil)) {
        mag_set_d(growth, fabs(tilt));
        mag_mul(growth, growth, eta);
        mag_mul(growth, growth, growth);
        mag_addmul(growth, eta, eta);
    } else if (lgf_is_mehrstellen(stencil)) {
        shifted_weight(growth, 1, 1, eta, true);
        mag_mul_2exp_si(growth, growth, 2);
        mag_div_ui(growth, growth, 3);
    } else {
        centred_growth(growth, stencil.order, eta, tilt);
    }
}
