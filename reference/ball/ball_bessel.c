/* The values and the bounds here come from one integral, which holds for any real y (DLMF 10.32.3):
 *
 *   exp(-z) I_n(z) = (1/2pi) int_-pi^pi exp(z (cos(s + iy) - 1) + i n (s + iy)) ds. */
#include "reference/ball/ball_bessel.h"

enum { ARB_ORDER_MAX = 1000, ARB_ARGUMENT_MAX = 8 };

static double middle(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* The mean of exp(-2 variance sin^2(s/2)) cos(n s - mean sin s) over s = 2 pi k / nodes, for an odd
 * number of nodes. The exponentials fall with k, so the first one left out bounds the rest. */
static void trapezoid(arb_t sum, int64_t n, const arb_t mean, const arb_t variance, slong nodes,
                      double depth, slong precision) {
    arb_t half_step;
    arb_t phase;
    arb_t size;
    arb_t cosine;
    arb_init(half_step);
    arb_init(phase);
    arb_init(size);
    arb_init(cosine);
    arb_const_pi(half_step, precision);
    arb_div_si(half_step, half_step, nodes, precision);
    arb_zero(sum);
    for (slong k = 1; 2 * k < nodes; k++) {
        arb_mul_si(phase, half_step, k, precision);
        arb_sin_cos(size, cosine, phase, precision);
        arb_mul(cosine, cosine, size, precision);
        arb_mul_si(phase, phase, n, precision);
        arb_submul(phase, mean, cosine, precision);
        arb_mul_2exp_si(phase, phase, 1);
        arb_mul(size, size, size, precision);
        arb_mul(size, size, variance, precision);
        arb_mul_si(size, size, -2, precision);
        const bool negligible = middle(size) < -depth;
        arb_exp(size, size, precision);
        if (negligible) {
            arb_mul_si(size, size, nodes, precision);
            arb_add_error(sum, size);
            break;
        }
        arb_cos(cosine, phase, precision);
        arb_addmul(sum, size, cosine, precision);
    }
    arb_mul_2exp_si(sum, sum, 1);
    arb_add_ui(sum, sum, 1, precision);
    arb_div_si(sum, sum, nodes, precision);
    arb_clear(half_step);
    arb_clear(phase);
    arb_clear(size);
    arb_clear(cosine);
}

/* The integral is the chance that X = n, for a difference X of two Poisson variables, and the rule
 * adds the chances of n + j nodes. By Bernstein's inequality they come to at most
 * 2 exp(-nodes^2 / (2 variance + 2 nodes / 3)), as the mean of X is n. */
static void add_aliasing(arb_t sum, const arb_t variance, slong nodes) {
    arb_t x;
    arb_init(x);
    arb_mul_si(x, variance, 3, BOUND_BITS);
    arb_add_si(x, x, nodes, BOUND_BITS);
    arb_inv(x, x, BOUND_BITS);
    arb_mul_si(x, x, nodes, BOUND_BITS);
    arb_mul_si(x, x, -3 * nodes, BOUND_BITS);
    arb_mul_2exp_si(x, x, -1);
    arb_exp(x, x, BOUND_BITS);
    arb_mul_2exp_si(x, x, 1);
    arb_add_error(sum, x);
    arb_clear(x);
}

/* Through the saddle x sinh y = n, where the integrand is a bell of width 1/sqrt(x cosh y). */
static void through_saddle(arb_t value, int64_t n, const arb_t x, slong bits, slong precision) {
    arb_t mean;
    arb_t variance;
    arb_t exponent;
    arb_t y;
    arb_init(mean);
    arb_init(variance);
    arb_init(exponent);
    arb_init(y);
    arb_set_si(mean, n);
    arb_hypot(variance, mean, x, precision);
    const double spread = middle(variance);
    const double depth = M_LN2 * (double)bits + log(spread + 1) + 4;
    const slong nodes = 2 * (slong)(depth / 6 + sqrt(depth * (depth / 9 + 2 * spread)) / 2) + 3;
    trapezoid(value, n, mean, variance, nodes, depth, precision);
    add_aliasing(value, variance, nodes);

    /* x (cosh y - 1) - n y = n (n / (variance + x) - y). */
    arb_div(y, mean, x, precision);
    arb_asinh(y, y, precision);
    arb_add(exponent, variance, x, precision);
    arb_div(exponent, mean, exponent, precision);
    arb_sub(exponent, exponent, y, precision);
    arb_mul(exponent, exponent, mean, precision);
    arb_exp(exponent, exponent, precision);
    arb_mul(value, value, exponent, precision);
    arb_clear(mean);
    arb_clear(variance);
    arb_clear(exponent);
    arb_clear(y);
}

void ball_bessel(arb_t value, int64_t n, const arb_t x, slong bits, slong precision) {
    const double size = middle(x);
    if (size > (double)n * (double)n + 10 * (double)precision ||
        (size < ARB_ARGUMENT_MAX && n < ARB_ORDER_MAX)) {
        arb_t order;
        arb_init(order);
        arb_set_si(order, n);
        arb_hypgeom_bessel_i_scaled(value, order, x, precision);
        arb_clear(order);
    } else {
        through_saddle(value, n, x, bits, precision);
    }
}

/* The S = sinh y that makes the bound of ball_bessel_bound least. It solves S^2 (1 + S^2) = v^2
 * (k^2 + S^2), with v = n/|z| and k = cos(arg z). */
static double best_sinh(double v, double k) {
    const double b = v * v - 1;
    const double root = hypot(b, 2 * v * k);
    return b > 0 ? sqrt((b + root) / 2) : v * k * sqrt(2 / (root - b));
}

/* Taking moduli in the integral gives exp(-n y - Re z) I_0(A), with A = |z| sqrt(k^2 + sinh^2 y)
 * and k = cos(arg z). Also I_0(A) <= exp(A) min(1, sqrt(0.4 / A)), from 1 - cos s >= 2 (s/pi)^2. */
void ball_bessel_bound(mag_t bound, int64_t n, const mag_t least, const mag_t most,
                       const mag_t cosine) {
    const slong precision = BOUND_BITS;
    arb_t sinh_y;
    arb_t k;
    arb_t root;
    arb_t x;
    mag_t factor;
    arb_init(sinh_y);
    arb_init(k);
    arb_init(root);
    arb_init(x);
    mag_init(factor);
    arb_set_d(sinh_y, best_sinh(fmin((double)n / mag_get_d(most), 1e100), mag_get_d(cosine)));
    arf_set_mag(arb_midref(k), cosine);
    arb_hypot(root, k, sinh_y, precision);
    arb_get_mag_lower(factor, root);
    mag_mul_lower(factor, factor, least);
    mag_set_d(bound, 0.4);
    mag_div(factor, bound, factor);
    mag_sqrt(factor, factor);

    /* A - Re z = |z| sinh^2 y / (sqrt(k^2 + sinh^2 y) + k). */
    arf_set_mag(arb_midref(x), most);
    arb_mul(x, x, sinh_y, precision);
    arb_mul(x, x, sinh_y, precision);
    arb_add(root, root, k, precision);
    arb_div(x, x, root, precision);
    arb_asinh(root, sinh_y, precision);
    arb_submul_si(x, root, n, precision);
    arb_exp(x, x, precision);
    arb_get_mag(bound, x);
    if (mag_cmp_2exp_si(factor, 0) < 0) {
        mag_mul(bound, bound, factor);
    }
    arb_clear(sinh_y);
    arb_clear(k);
    arb_clear(root);
    arb_clear(x);
    mag_clear(factor);
}
