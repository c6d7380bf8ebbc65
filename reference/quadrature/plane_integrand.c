#include "reference/quadrature/plane_integrand.h"

#include "reference/quadrature/line_kernel.h"

void plane_w(acb_t w, const plane_integral *plane, const acb_t theta, slong precision) {
    acb_t s;
    acb_init(s);
    acb_mul_2exp_si(s, theta, -1);
    acb_sin(s, s, precision);
    acb_mul(s, s, s, precision);
    acb_mul_2exp_si(s, s, 2);
    ball_stencil_ratio(w, plane->order, s, precision);
    acb_mul(w, w, s, precision);
    acb_mul_arb(w, w, plane->coupling, precision);
    acb_add(w, w, plane->screening, precision);
    acb_clear(s);
}

static void value_at(acb_t value, const plane_integral *plane, const acb_t theta) {
    acb_t x;
    acb_t origin;
    acb_init(x);
    acb_init(origin);
    plane_w(x, plane, theta, plane->precision);
    line_kernel(value, origin, plane->order, plane->has_point ? plane->m : 0, x, plane->precision);
    acb_mul_si(x, theta, plane->n, plane->precision);
    acb_cos(x, x, plane->precision);
    acb_mul_ui(x, x, plane->has_point, plane->precision);
    acb_mul(value, value, x, plane->precision);
    acb_submul_ui(value, origin, plane->has_origin, plane->precision);
    acb_clear(x);
    acb_clear(origin);
}

/* Multiplies a bound from below on a modulus by that of z, and adds |arg z| to an angle. */
static void turn(mag_t least, mag_t angle, const acb_t z) {
    arb_t argument;
    mag_t x;
    arb_init(argument);
    mag_init(x);
    acb_get_mag_lower(x, z);
    mag_mul_lower(least, least, x);
    acb_arg(argument, z, MAG_BITS);
    arb_get_mag(x, argument);
    mag_add(angle, angle, x);
    arb_clear(argument);
    mag_clear(x);
}

/* Finds `size` and `cosine` with |w + sigma(phi)| >= cosine (size + s(phi)) for every real phi.
 * Terms whose arguments span an angle A < pi add up to at least cos(A/2) times the sum of their
 * moduli. Near theta = 0, where sigma has every argument, c^2 must outweigh it. */
static void bound_denominator(mag_t size, mag_t cosine, const plane_integral *plane,
                              const acb_t theta) {
    acb_t root;
    acb_t ratio;
    acb_t z;
    mag_t x;
    acb_init(root);
    acb_init(ratio);
    acb_init(z);
    mag_init(x);
    acb_mul_2exp_si(root, theta, -1);
    acb_sin(root, root, MAG_BITS);
    acb_mul_2exp_si(root, root, 1);
    acb_mul(z, root, root, MAG_BITS);
    ball_stencil_ratio(ratio, plane->order, z, MAG_BITS);
    acb_mul_arb(ratio, ratio, plane->coupling, MAG_BITS);
    acb_mul(z, z, ratio, MAG_BITS);
    acb_get_mag(x, z);
    mag_mul_ui(x, x, 3);
    acb_get_mag_lower(size, plane->screening);
    if (mag_cmp(x, size) < 0) {
        mag_set_d_lower(cosine, 1.0 / 3); /* under 1/sqrt(2) - 1/3 */
    } else {
        mag_ptr angle = arb_radref(acb_realref(z));
        acb_zero(z);
        mag_one(x);
        turn(x, angle, plane->screening);
        mag_one(x);
        turn(x, angle, root);
        turn(x, angle, root);
        turn(x, angle, ratio);
        mag_add_lower(size, size, x);
        mag_mul_2exp_si(angle, angle, -1);
        arb_cos(acb_realref(z), acb_realref(z), MAG_BITS);
        arb_get_mag_lower(cosine, acb_realref(z));
    }
    acb_clear(root);
    acb_clear(ratio);
    acb_clear(z);
    mag_clear(x);
}

/* |g_m| <= G = 1 / (cosine sqrt(size (size + 4))). Since |cos m phi - 1| <= m^2 s / 2, a difference
 * is also at most cosh(n Im theta) (|n theta|^2 G + m^2 / cosine). On the real axis it is at most
 * n^2 b / a + m^2, which holds at theta = 0 too. */
static void bound_ball(mag_t bound, const plane_integral *plane, const acb_t theta) {
    mag_t size;
    mag_t cosine;
    mag_t x;
    mag_t y;
    mag_init(size);
    mag_init(cosine);
    mag_init(x);
    mag_init(y);
    bound_denominator(size, cosine, plane, theta);
    mag_add_ui_lower(x, size, 4);
    mag_mul_lower(x, x, size);
    mag_rsqrt(bound, x);
    mag_div(bound, bound, cosine);
    if (plane->has_point && plane->has_origin) {
        mag_set_ui(y, (ulong)(plane->m * plane->m));
        acb_get_mag(x, theta);
        mag_mul_ui(x, x, (ulong)plane->n);
        mag_mul(x, x, x);
        mag_mul(x, x, bound);
        mag_div(size, y, cosine);
        mag_add(x, x, size);
        mag_mul_2exp_si(bound, bound, 1);
        if (mag_is_finite(bound)) {
            mag_min(bound, bound, x);
        } else if (acb_is_real(theta)) {
            arb_get_mag_lower(size, plane->coupling);
            mag_set_ui(x, (ulong)(plane->n * plane->n));
            mag_div(x, x, size);
            mag_add(bound, x, y);
        }
    }
    arb_get_mag(x, acb_imagref(theta));
    mag_mul_ui(x, x, plane->has_point ? (ulong)plane->n : 0);
    mag_cosh(x, x);
    mag_mul(bound, bound, x);
    mag_clear(size);
    mag_clear(cosine);
    mag_clear(x);
    mag_clear(y);
}

int plane_integrand(acb_ptr result, const acb_t theta, void *plane, slong order, slong precision) {
    if (ball_is_node(theta, order, precision)) {
        value_at(result, plane, theta);
        return 0;
    }
    acb_zero(result);
    bound_ball(arb_radref(acb_realref(result)), plane, theta);
    mag_set(arb_radref(acb_imagref(result)), arb_radref(acb_realref(result)));
    return 0;
}
