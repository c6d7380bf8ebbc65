#include "reference/quadrature/integrand.h"

/* If the exponent has a radius over 2 to this power, `sharpen` encloses it a second way. */
#define WIDE_EXPONENT_BITS 2

/* root = sqrt(1 + q^2), and power = ln K^-m. */
static void decay(acb_t power, acb_t root, const acb_t q, int64_t m, int analytic,
                  slong precision) {
    acb_mul(root, q, q, precision);
    acb_add_ui(root, root, 1, precision);
    acb_sqrt_analytic(root, root, analytic, precision);
    if (m == 0) {
        acb_zero(power);
        return;
    }
    acb_add(power, q, root, precision);
    acb_log_analytic(power, power, analytic, precision);
    acb_mul_si(power, power, -2 * m, precision);
}

/* exponent = i n theta - m ln K, and R. */
static void exponent_at(acb_t exponent, acb_t r, const acb_t theta, const ball_task *task,
                        int analytic, slong precision) {
    acb_t q;
    acb_init(q);
    acb_mul_2exp_si(q, theta, -1);
    acb_sin(q, q, precision);
    acb_mul(q, q, q, precision);
    acb_mul_arb(q, q, task->alpha, precision);
    acb_mul_2exp_si(q, q, 2);
    arb_addmul(acb_realref(q), task->c, task->c, precision);
    acb_sqrt_analytic(q, q, analytic, precision);
    acb_mul_2exp_si(q, q, -1);

    decay(exponent, r, q, task->goal.m, analytic, precision);
    acb_mul(r, r, q, precision);
    acb_mul_2exp_si(r, r, 2);
    acb_mul_onei(q, theta);
    acb_addmul_si(exponent, q, task->goal.n, precision);
    acb_clear(q);
}

/* Near the saddle the two parts of the exponent cancel, which plain ball arithmetic cannot see. The
 * mean value form can: it multiplies the width by the slope i n - 2 m alpha sin(theta) / R. */
static void sharpen(acb_t exponent, const acb_t r, const acb_t theta, const ball_task *task,
                    slong precision) {
    acb_t slope;
    acb_t offset;
    acb_t centred;
    acb_t unused;
    acb_init(slope);
    acb_init(offset);
    acb_init(centred);
    acb_init(unused);
    acb_sin(slope, theta, precision);
    acb_div(slope, slope, r, precision);
    acb_mul_arb(slope, slope, task->alpha, precision);
    acb_mul_si(slope, slope, -2 * task->goal.m, precision);
    arb_add_si(acb_imagref(slope), acb_imagref(slope), task->goal.n, precision);

    acb_get_mid(offset, theta);
    exponent_at(centred, unused, offset, task, 0, precision);
    acb_sub(offset, theta, offset, precision);
    acb_addmul(centred, slope, offset, precision);
    if (acb_is_finite(centred)) {
        arb_intersection(acb_realref(exponent), acb_realref(exponent), acb_realref(centred),
                         precision);
    }
    acb_clear(slope);
    acb_clear(offset);
    acb_clear(centred);
    acb_clear(unused);
}

int integrand_in_theta(acb_ptr result, const acb_t theta, void *task, slong order,
                       slong precision) {
    acb_t r;
    acb_init(r);
    exponent_at(result, r, theta, task, order != 0, precision);
    if (order != 0 && acb_is_finite(result) && acb_is_finite(r) &&
        mag_cmp_2exp_si(arb_radref(acb_realref(result)), WIDE_EXPONENT_BITS) > 0) {
        sharpen(result, r, theta, task, precision);
    }
    acb_exp(result, result, precision);
    acb_div(result, result, r, precision);
    acb_clear(r);
    return 0;
}

/* cos(n theta) K^-m / (2 sqrt(alpha) cos(theta/2) sqrt(1 + q^2)). */
int integrand_in_u(acb_ptr result, const acb_t u, void *task, slong order, slong precision) {
    const ball_task *given = task;
    const int analytic = order != 0;
    acb_t sine; /* of theta/2 */
    acb_t q;
    acb_t root;
    arb_t scale;
    acb_init(sine);
    acb_init(q);
    acb_init(root);
    arb_init(scale);
    arb_sqrt(scale, given->alpha, precision);
    arb_mul_2exp_si(scale, scale, 1);
    acb_sinh_cosh(sine, q, u, precision);
    acb_mul_arb(sine, sine, given->c, precision);
    acb_div_arb(sine, sine, scale, precision);
    acb_mul_arb(q, q, given->c, precision);
    acb_mul_2exp_si(q, q, -1);

    decay(result, root, q, given->goal.m, analytic, precision);
    acb_exp(result, result, precision);
    acb_mul_arb(root, root, scale, precision);
    acb_div(result, result, root, precision);

    /* cos(theta/2) is analytic where asin is, so its check serves both. */
    acb_one(root);
    acb_submul(root, sine, sine, precision);
    acb_sqrt_analytic(root, root, analytic, precision);
    acb_div(result, result, root, precision);
    acb_asin(sine, sine, precision);
    acb_mul_si(sine, sine, 2 * given->goal.n, precision);
    acb_cos(sine, sine, precision);
    acb_mul(result, result, sine, precision);

    acb_clear(sine);
    acb_clear(q);
    acb_clear(root);
    arb_clear(scale);
    return 0;
}

void integrand_u_of_theta(arb_t u, const arb_t theta, const ball_task *task) {
    arb_t root;
    arb_init(root);
    arb_sqrt(root, task->alpha, task->precision);
    arb_mul_2exp_si(u, theta, -1);
    arb_sin(u, u, task->precision);
    arb_mul(u, u, root, task->precision);
    arb_mul_2exp_si(u, u, 1);
    arb_div(u, u, task->c, task->precision);
    arb_asinh(u, u, task->precision);
    arb_clear(root);
}
