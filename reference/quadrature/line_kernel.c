/* With sigma = P(s), partial fractions over the roots s_j of w + P(s) give
 *
 *   g_m(w) = sum K_j^-m / (R_j P'(s_j)),   R = sqrt(-s) sqrt(4 - s),   K = 1 + (R - s) / 2.
 *
 * No root lies on [0, inf), where P is positive, so none lies on a cut. */
#include "reference/quadrature/line_kernel.h"

enum { DEGREE_MAX = LGF_ORDER_MAX / 2, GUESS_STEPS_MAX = 100, REFINING_STEPS_MAX = 200 };

#define GUESS_ACCURACY 1e-14 /* relative */
#define ETA_MAX 8.0
#define ETA_RATIO 0.85 /* from one trial to the next */

/* The iteration of Durand and Kerner, in doubles. Arb proves the roots, and from these guesses it
 * needs only a few steps. */
static void guess_roots(double complex *roots, int degree, double complex w) {
    const double leading = (double)ball_stencil_divisor(degree);
    const double radius = pow(leading * (1 + cabs(w)), 1.0 / degree);
    for (int j = 0; j < degree; j++) {
        roots[j] = radius * cexp(I * (2 * M_PI * j + 1) / degree);
    }
    bool settled = false;
    for (int step = 0; step < GUESS_STEPS_MAX && !settled; step++) {
        settled = true;
        for (int j = 0; j < degree; j++) {
            double complex value = 0;
            double complex slope = 1 / leading;
            for (int k = degree - 1; k >= 0; k--) {
                value = (value + 1 / (double)ball_stencil_divisor(k + 1)) * roots[j];
                slope *= k == j ? 1 : roots[j] - roots[k];
            }
            const double complex change = (value + w) / slope;
            roots[j] -= change;
            settled = settled && cabs(change) <= GUESS_ACCURACY * cabs(roots[j]);
        }
    }
}

/* Whether each ball holds a root of its own. */
static bool find_roots(acb_ptr roots, acb_srcptr polynomial, int degree, slong precision) {
    double complex guesses[DEGREE_MAX];
    guess_roots(guesses, degree,
                arf_get_d(arb_midref(acb_realref(polynomial)), ARF_RND_NEAR) +
                    arf_get_d(arb_midref(acb_imagref(polynomial)), ARF_RND_NEAR) * I);
    for (int j = 0; j < degree; j++) {
        acb_set_d_d(roots + j, creal(guesses[j]), cimag(guesses[j]));
    }
    return _acb_poly_find_roots(roots, polynomial, roots, degree + 1, REFINING_STEPS_MAX,
                                precision) == degree;
}

void line_kernel(acb_t at_m, acb_t at_0, int order, int64_t m, const acb_t w, slong precision) {
    const int degree = order / 2;
    acb_ptr polynomial = _acb_vec_init(degree + 1);
    acb_ptr roots = _acb_vec_init(degree);
    acb_t weight;
    acb_t r;
    acb_t k;
    acb_init(weight);
    acb_init(r);
    acb_init(k);
    acb_set(polynomial, w);
    for (int power = 1; power <= degree; power++) {
        acb_one(polynomial + power);
        acb_div_ui(polynomial + power, polynomial + power, ball_stencil_divisor(power), precision);
    }
    acb_zero(at_m);
    acb_zero(at_0);
    if (!find_roots(roots, polynomial, degree, precision)) {
        acb_indeterminate(at_m);
        acb_indeterminate(at_0);
    }
    for (acb_ptr s = roots; s < roots + degree; s++) {
        _acb_poly_evaluate2(r, weight, polynomial, degree + 1, s, precision);
        acb_neg(s, s);
        acb_sqrt(r, s, precision);
        acb_add_ui(k, s, 4, precision);
        acb_sqrt(k, k, precision);
        acb_mul(r, r, k, precision);
        acb_mul(weight, weight, r, precision);
        acb_inv(weight, weight, precision);
        acb_add(at_0, at_0, weight, precision);
        acb_add(k, r, s, precision);
        acb_mul_2exp_si(k, k, -1);
        acb_add_ui(k, k, 1, precision);
        acb_pow_si(k, k, -m, precision);
        acb_addmul(at_m, weight, k, precision);
    }
    _acb_vec_clear(polynomial, degree + 1);
    _acb_vec_clear(roots, degree);
    acb_clear(weight);
    acb_clear(r);
    acb_clear(k);
}

/* On a path shifted by i eta, |g_m| <= exp(-m eta) / (least - drop). This takes an eta whose drop
 * is at most half of `least`. */
void line_kernel_decay(mag_t bound, int order, int64_t m, const mag_t least) {
    mag_t drop;
    mag_t sway;
    mag_t half;
    mag_init(drop);
    mag_init(sway);
    mag_init(half);
    mag_mul_2exp_si(half, least, -1);
    double eta = mag_is_zero(half) ? 0 : fmin(ETA_MAX, sqrt(mag_get_d(half)));
    do {
        eta *= ETA_RATIO;
        mag_set_d(bound, eta);
        ball_stencil_shift(drop, sway, order, bound);
    } while (mag_cmp(drop, half) > 0);
    mag_set_d_lower(bound, eta);
    mag_mul_ui_lower(bound, bound, (ulong)m);
    mag_expinv(bound, bound);
    mag_div(bound, bound, half);
    mag_clear(drop);
    mag_clear(sway);
    mag_clear(half);
}
