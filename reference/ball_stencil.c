#include "reference/ball_stencil.h"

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
void ball_stencil_shift(mag_t drop, mag_t sway, int order, double eta) {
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
        mag_set_d(angle, eta);
        mag_mul_ui(angle, angle, k);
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
