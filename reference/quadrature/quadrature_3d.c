/* The unbounded 3D kernel by Arb's rigorous quadrature, in u = ln t, of
 *
 *   G(n,m,l) = int_0^inf exp(-c^2 t) S_n(2 alpha t) S_m(2t) S_l(2 alpha3 t) dt,
 *
 * where S_n(x) = exp(-x) I_n(x). */
#include "reference/ball/ball_bessel.h"
#include "reference/quickest.h"

enum { AXES = 3, PEAK_STEPS = 24 };

/* Within the limits the integrand peaks between these values of u. */
#define PEAK_U_MIN (-30.0)
#define PEAK_U_MAX 70.0

typedef struct product {
    const ball_task *task;
    int64_t order[AXES];
    arb_ptr rate; /* 2 alpha, 2, 2 alpha3 */
    arb_t c2;
} product;

/* A bound on the integrand times |t|, for |t| in [least, most] and cos(arg t) >= cosine > 0. */
static void bound_sector(mag_t bound, const product *product, const mag_t least, const mag_t most,
                         const mag_t cosine) {
    mag_t low;
    mag_t high;
    mag_t factor;
    mag_init(low);
    mag_init(high);
    mag_init(factor);
    arb_get_mag_lower(low, product->c2);
    mag_mul_lower(low, low, least);
    mag_mul_lower(low, low, cosine);
    mag_expinv(bound, low);
    mag_mul(bound, bound, most);
    for (int axis = 0; axis < AXES; axis++) {
        arb_get_mag_lower(low, product->rate + axis);
        mag_mul_lower(low, low, least);
        arb_get_mag(high, product->rate + axis);
        mag_mul(high, high, most);
        ball_bessel_bound(factor, product->order[axis], low, high, cosine);
        mag_mul(bound, bound, factor);
    }
    mag_clear(low);
    mag_clear(high);
    mag_clear(factor);
}

/* bound_sector over a ball of u = ln t. With `from_zero` it covers all smaller |t| too. */
static void bound_ball(mag_t bound, const product *product, const acb_t u, bool from_zero) {
    arb_t x;
    mag_t least;
    mag_t most;
    mag_t cosine;
    arb_init(x);
    mag_init(least);
    mag_init(most);
    mag_init(cosine);
    arb_exp(x, acb_realref(u), MAG_BITS);
    arb_get_mag(most, x);
    if (!from_zero) {
        arb_get_mag_lower(least, x);
    }
    arb_cos(x, acb_imagref(u), MAG_BITS);
    arb_get_mag_lower(cosine, x);
    if (arb_is_positive(x) && mag_is_finite(most)) {
        bound_sector(bound, product, least, most, cosine);
    } else {
        mag_inf(bound);
    }
    arb_clear(x);
    mag_clear(least);
    mag_clear(most);
    mag_clear(cosine);
}

static void value_at(arb_t value, const product *product, const arb_t u, slong precision) {
    arb_t t;
    arb_t x;
    arb_t factor;
    arb_init(t);
    arb_init(x);
    arb_init(factor);
    arb_exp(t, u, precision);
    arb_set(value, u);
    arb_submul(value, product->c2, t, precision);
    arb_exp(value, value, precision);
    for (int axis = 0; axis < AXES; axis++) {
        arb_mul(x, product->rate + axis, t, precision);
        ball_bessel(factor, product->order[axis], x, product->task->goal.bits, precision);
        arb_mul(value, value, factor, precision);
    }
    arb_clear(t);
    arb_clear(x);
    arb_clear(factor);
}

/* The integrand is entire. Only the nodes need its value; of any other ball, its size will do. */
static int integrand(acb_ptr result, const acb_t u, void *product, slong order, slong precision) {
    acb_zero(result);
    if (order == 0 && acb_is_real(u) &&
        mag_cmp_2exp_si(arb_radref(acb_realref(u)), -precision / 2) < 0) {
        value_at(acb_realref(result), product, acb_realref(u), precision);
    } else {
        bound_ball(arb_radref(acb_realref(result)), product, u, false);
        mag_set(arb_radref(acb_imagref(result)), arb_radref(acb_realref(result)));
    }
    return 0;
}

static double log_bound_at(const product *product, double u) {
    acb_t point;
    arb_t x;
    mag_t bound;
    acb_init(point);
    arb_init(x);
    mag_init(bound);
    acb_set_d(point, u);
    bound_ball(bound, product, point, false);
    arf_set_mag(arb_midref(x), bound);
    arb_log(x, x, MAG_BITS);
    const double logarithm = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    acb_clear(point);
    arb_clear(x);
    mag_clear(bound);
    return logarithm;
}

/* Roughly ln G, from the peak of the bound on the integrand. The logarithm of that bound is concave
 * in u, so a ternary search finds it. */
static double log_size(const product *product) {
    double left = PEAK_U_MIN;
    double right = PEAK_U_MAX;
    for (int step = 0; step < PEAK_STEPS; step++) {
        const double third = (right - left) / 3;
        if (log_bound_at(product, left + third) < log_bound_at(product, right - third)) {
            left += third;
        } else {
            right -= third;
        }
    }
    return log_bound_at(product, left) - 3; /* the bound is high, and the peak may be narrow */
}

/* With S_n(x) <= sqrt(0.4/x), the integral from t = exp(u) on is at most
 * exp(-c^2 t) / (4 sqrt(alpha alpha3 t)). */
static void add_tail(arb_t sum, const product *product, const arb_t u) {
    const slong precision = product->task->precision;
    arb_t t;
    arb_t tail;
    arb_init(t);
    arb_init(tail);
    arb_exp(t, u, precision);
    arb_submul(tail, product->c2, t, precision);
    arb_exp(tail, tail, precision);
    arb_mul(t, t, product->task->alpha, precision);
    arb_mul(t, t, product->task->alpha3, precision);
    arb_rsqrt(t, t, precision);
    arb_mul(tail, tail, t, precision);
    arb_mul_2exp_si(tail, tail, -2);
    arb_add_error(sum, tail);
    arb_clear(t);
    arb_clear(tail);
}

static void integrate(arb_t value, product *product) {
    const ball_goal *goal = &product->task->goal;
    const slong precision = product->task->precision;
    const double log_tolerance = ball_log_tolerance(goal, log_size(product));
    const double first =
        -log(goal->problem.c * goal->problem.c +
             2 * (1 + lgf_alpha(&goal->problem) + goal->problem.axis[2].coupling)) -
        M_LN2 * (double)goal->bits;
    /* Where one or the other factor of the tail is small enough. */
    const double log_excess = fmax(
        1, -log_tolerance - log(lgf_alpha(&goal->problem) * goal->problem.axis[2].coupling) / 2);
    const double last =
        fmin(2 * log_excess, log((log_excess + 30) / (goal->problem.c * goal->problem.c)));
    acb_t from;
    acb_t to;
    acb_t integral;
    mag_t size;
    acb_init(from);
    acb_init(to);
    acb_init(integral);
    mag_init(size);
    acb_set_d(from, floor(first));
    acb_set_d(to, ceil(last));
    ball_mag_from_log(size, log_tolerance);
    acb_calc_integrate(integral, integrand, product, from, to, precision, size, NULL, precision);
    arb_set(value, acb_realref(integral));
    bound_ball(size, product, from, true);
    arb_add_error_mag(value, size);
    add_tail(value, product, acb_realref(to));
    acb_clear(from);
    acb_clear(to);
    acb_clear(integral);
    mag_clear(size);
}

static void attempt(arb_t value, const ball_task *task) {
    product product = {.task = task,
                       .order = {task->goal.n, task->goal.m, task->goal.l},
                       .rate = _arb_vec_init(AXES)};
    arb_init(product.c2);
    arb_mul(product.c2, task->c, task->c, task->precision);
    arb_mul_2exp_si(product.rate, task->alpha, 1);
    arb_set_si(product.rate + 1, 2);
    arb_mul_2exp_si(product.rate + 2, task->alpha3, 1);
    integrate(value, &product);
    arb_clear(product.c2);
    _arb_vec_clear(product.rate, AXES);
}

/* Empirical. The integrand's peak narrows as the root of the bits by which the kernel has decayed,
 * unless the absolute accuracy settles the value first. */
static double seconds(const ball_goal *goal) {
    const double index[AXES] = {(double)goal->n, (double)goal->m, (double)goal->l};
    double decay = 0;
    for (int axis = 0; axis < AXES; axis++) {
        const double rate =
            2 * asinh(goal->problem.c / (2 * sqrt(goal->problem.axis[axis].coupling)));
        decay = hypot(decay, rate * index[axis]);
    }
    const double narrowing = 1 + sqrt(fmax(0, fmin(decay, -goal->log_absolute)) / M_LN2) / 40;
    return CERTIFIED_3D_POINT_SECONDS * pow((double)goal->bits / 67, 2) * ball_slowdown(goal) *
           narrowing;
}

const ball_route quadrature_3d_route = {&quadrature_3d_method, attempt, .seconds = seconds,
                                        .rivals_heat_sum = true};

const lgf_method_def quadrature_3d_method = {
    QUICKEST_METHOD(quadrature_3d_route), .title = "Arb's quadrature in 3D",
    .advice = "ask for fewer digits or entries", .meets = LGF_PLANE | LGF_ZERO_C | LGF_THIRD_AXIS,
    .fallback = &partial_fractions_method};

lgf_status reference_certified_3d(double c, double alpha, double alpha3, int64_t n, int64_t m,
                                  int64_t l, reference_value *result) {
    return ball_reference(&quadrature_3d_route, lgf_lattice_3d(c, alpha, alpha3, 0), false,
                          (int64_t[]){n, m, l}, result);
}
