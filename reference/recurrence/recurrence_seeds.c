/* The four values next to the origin, from complete elliptic integrals. */
#include "reference/recurrence/recurrence.h"

/* What the formulas below can cancel within the limits: k^4 > 1e-62, and 1 - k^2 > 1e-61. */
enum { CANCELLED_BITS = 256 };

/* Pi(nu, k) / K(k) for nu < 0, by the arithmetic-geometric mean (DLMF 19.8.6). Arb's own Pi
 * converges only linearly, which is too slow at these precisions. Each term is at most half the one
 * before it, and so bounds the rest. */
static void third_kind_ratio(arb_t ratio, const arb_t nu, const arb_t k2, slong bits) {
    enum { A, G, P, PRODUCT, SUM, TERM, RHO, VARIABLES };
    arb_ptr x = _arb_vec_init(VARIABLES);
    arb_one(x + A);
    arb_sub(x + G, x + A, k2, bits);
    arb_sqrt(x + G, x + G, bits);
    arb_sub(x + RHO, x + A, nu, bits);
    arb_sqrt(x + P, x + RHO, bits);
    arb_one(x + TERM);
    arb_zero(ratio);
    while (arb_is_finite(x + TERM) && !arb_contains_zero(x + TERM) &&
           arf_cmpabs_2exp_si(arb_midref(x + TERM), -bits) > 0) {
        arb_add(ratio, ratio, x + TERM, bits);
        arb_mul(x + PRODUCT, x + A, x + G, bits);
        arb_set(x + SUM, x + PRODUCT);
        arb_addmul(x + SUM, x + P, x + P, bits);
        /* term *= (p^2 - a g) / (2 (p^2 + a g)), and p = (p^2 + a g) / (2p) */
        arb_div(x + P, x + SUM, x + P, bits);
        arb_mul_2exp_si(x + P, x + P, -1);
        arb_div(x + SUM, x + PRODUCT, x + SUM, bits);
        arb_mul(x + SUM, x + SUM, x + TERM, bits);
        arb_mul_2exp_si(x + TERM, x + TERM, -1);
        arb_sub(x + TERM, x + TERM, x + SUM, bits);
        arb_add(x + A, x + A, x + G, bits);
        arb_mul_2exp_si(x + A, x + A, -1);
        arb_sqrt(x + G, x + PRODUCT, bits);
    }
    arb_mul_2exp_si(x + TERM, x + TERM, 1);
    arb_add_error(ratio, x + TERM);
    /* 1 + nu / (2 (1 - nu)) times the sum */
    arb_mul(ratio, ratio, nu, bits);
    arb_div(ratio, ratio, x + RHO, bits);
    arb_mul_2exp_si(ratio, ratio, -1);
    arb_add_ui(ratio, ratio, 1, bits);
    _arb_vec_clear(x, VARIABLES);
}

static void complete_integrals(arb_t first, arb_t second, const arb_t k2, slong bits) {
    acb_t parameter;
    acb_t value;
    acb_init(parameter);
    acb_init(value);
    acb_set_arb(parameter, k2);
    acb_elliptic_k(value, parameter, bits);
    arb_set(first, acb_realref(value));
    acb_elliptic_e(value, parameter, bits);
    arb_set(second, acb_realref(value));
    acb_clear(parameter);
    acb_clear(value);
}

/* With S = (c^2 + 4)(c^2 + 4 alpha), k^2 = 16 alpha / S, nu = -4 alpha / (c^2 + 4), and
 * g = 2 / (pi sqrt S),
 *
 *   B(0,0) = g K,   B(1,1) = g ((2 - k^2) K - 2 E) / k^2,
 *   B(1,0) = B(0,0) ((2/nu - 2) Pi(nu) / K + 1 - 2/nu),
 *
 * and the lattice equation at the origin gives B(0,1). */
static void screened(recurrence_square *seeds, const arb_t c2, const arb_t alpha, slong bits) {
    enum { WIDE, G, K2, NU, FIRST, SECOND, T, VARIABLES };
    arb_ptr x = _arb_vec_init(VARIABLES);
    arb_t(*u)[2] = seeds->u;
    arb_add_ui(x + WIDE, c2, 4, bits);
    arb_mul_2exp_si(x + T, alpha, 2);
    arb_div(x + NU, x + T, x + WIDE, bits);
    arb_neg(x + NU, x + NU);
    arb_add(x + G, x + T, c2, bits);
    arb_mul(x + G, x + G, x + WIDE, bits);
    arb_div(x + K2, x + T, x + G, bits);
    arb_mul_2exp_si(x + K2, x + K2, 2);
    arb_rsqrt(x + G, x + G, bits);
    arb_const_pi(x + T, bits);
    arb_div(x + G, x + G, x + T, bits);
    arb_mul_2exp_si(x + G, x + G, 1);
    complete_integrals(x + FIRST, x + SECOND, x + K2, bits);
    arb_mul(u[0][0], x + G, x + FIRST, bits);

    arb_sub(x + T, x + FIRST, x + SECOND, bits);
    arb_mul_2exp_si(x + T, x + T, 1);
    arb_div(x + T, x + T, x + K2, bits);
    arb_sub(x + T, x + T, x + FIRST, bits);
    arb_mul(u[1][1], x + G, x + T, bits);

    third_kind_ratio(x + T, x + NU, x + K2, bits);
    arb_sub_ui(u[1][0], x + T, 1, bits);
    arb_div(u[1][0], u[1][0], x + NU, bits);
    arb_sub(u[1][0], u[1][0], x + T, bits);
    arb_mul_2exp_si(u[1][0], u[1][0], 1);
    arb_add_ui(u[1][0], u[1][0], 1, bits);
    arb_mul(u[1][0], u[1][0], u[0][0], bits);

    /* B(0,1) = ((c^2 + 2) B(0,0) - 1) / 2 + alpha (B(0,0) - B(1,0)) */
    arb_add_ui(x + T, c2, 2, bits);
    arb_mul(x + T, x + T, u[0][0], bits);
    arb_sub_ui(x + T, x + T, 1, bits);
    arb_mul_2exp_si(u[0][1], x + T, -1);
    arb_sub(x + T, u[0][0], u[1][0], bits);
    arb_addmul(u[0][1], x + T, alpha, bits);
    _arb_vec_clear(x, VARIABLES);
}

/* With s = sqrt alpha: D(1,0) = -atan(s) / (pi alpha), D(0,1) = atan(s) / pi - 1/2 and
 * D(1,1) = -1 / (pi s). */
static void unscreened(recurrence_square *seeds, const arb_t alpha, slong bits) {
    enum { S, MINUS_PI, VARIABLES };
    arb_ptr x = _arb_vec_init(VARIABLES);
    arb_t(*u)[2] = seeds->u;
    arb_sqrt(x + S, alpha, bits);
    arb_const_pi(x + MINUS_PI, bits);
    arb_neg(x + MINUS_PI, x + MINUS_PI);
    arb_zero(u[0][0]);
    arb_mul(u[1][1], x + MINUS_PI, x + S, bits);
    arb_inv(u[1][1], u[1][1], bits);
    arb_atan(u[1][0], x + S, bits);
    arb_div(u[1][0], u[1][0], x + MINUS_PI, bits);
    arb_set_d(u[0][1], -0.5);
    arb_sub(u[0][1], u[0][1], u[1][0], bits);
    arb_div(u[1][0], u[1][0], alpha, bits);
    _arb_vec_clear(x, VARIABLES);
}

void recurrence_seed(recurrence_square *seeds, const ball_window *window, slong bits) {
    const slong working = bits + CANCELLED_BITS;
    arb_t c2;
    arb_t alpha;
    arb_init(c2);
    arb_init(alpha);
    arb_set_fmpq(c2, window->c, working);
    arb_mul(c2, c2, c2, working);
    arb_set_fmpq(alpha, window->alpha, working);
    if (arb_is_zero(c2)) {
        unscreened(seeds, alpha, working);
    } else {
        screened(seeds, c2, alpha, working);
    }
    for (int corner = 0; corner < 4; corner++) {
        arb_ptr seed = seeds->u[corner / 2][corner % 2];
        arb_set_round(seed, seed, bits);
    }
    arb_clear(c2);
    arb_clear(alpha);
}
