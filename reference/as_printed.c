#include "reference/as_printed.h"

#include "reference/hypergeometric/hypergeometric.h"

#define DELTA 0.01

static void printed_appell(arb_t value, const ball_task *task) {
    const slong precision = task->precision;
    arb_t a;
    arb_init(a);
    arb_mul(a, task->c, task->c, precision);
    arb_mul_2exp_si(a, a, -1);
    arb_add(a, a, task->alpha, precision);
    arb_add_ui(a, a, 1, precision);
    arb_pow_ui(a, a, task->goal.n + task->goal.m + 1, precision);
    appell_route.attempt(value, task);
    arb_div(value, value, a, precision);
    arb_clear(a);
}

lgf_status misprint_appell(double c, double alpha, int64_t n, int64_t m, reference_value *result) {
    ball_route route = appell_route;
    route.attempt = printed_appell;
    return ball_reference(&route, lgf_lattice_2d(c, alpha), false, (int64_t[LGF_AXES_MAX]){n, m},
                          result);
}

/* The terms of the misprinted sum are no larger than the right ones, so the same tail holds. */
static void printed_sum(arb_t sum, const ball_task *task, const arb_t z, slong degrees,
                        slong precision) {
    hyp4f3_sum(sum, task, 0, z, degrees, precision);
}

static void printed_hyp4f3(arb_t value, const ball_task *task) {
    hypergeometric_attempt(value, task, printed_sum);
}

lgf_status misprint_hyp4f3(double c, int64_t n, int64_t m, reference_value *result) {
    ball_route route = hyp4f3_route;
    route.attempt = printed_hyp4f3;
    return ball_reference(&route, lgf_lattice_2d(c, 1), false, (int64_t[LGF_AXES_MAX]){n, m},
                          result);
}

/* gamma = acosh(1 + eta/2), at eta = (1 - delta)^2 c^2 / alpha. */
static double strip(double c, double alpha) {
    return 2 * asinh((1 - DELTA) * c / (2 * sqrt(alpha)));
}

/* 2M = 1 / sqrt(c^2/alpha - eta). */
static double twice_printed_m(double c, double alpha) {
    return sqrt(alpha / (DELTA * (2 - DELTA))) / c;
}

double misprint_trapezoid_bound(double c, double alpha, int64_t nodes, int64_t n) {
    const double gamma = strip(c, alpha);
    return twice_printed_m(c, alpha) / (exp(gamma * (double)(nodes - n)) - exp(-gamma * (double)n));
}

int64_t misprint_nodes_approximate(double c, double alpha, int64_t n, double tolerance) {
    const double nodes = ceil(log(twice_printed_m(c, alpha) / tolerance) / strip(c, alpha));
    return n + (int64_t)fmin(nodes, 0x1p62);
}

int64_t misprint_algorithm_entries(double c, double alpha, int64_t last, double tolerance) {
    const int64_t points = (misprint_nodes_approximate(c, alpha, last, tolerance) + 1) / 2;
    return points > last ? points : last;
}

double misprint_trapezoid(double c, double alpha, int64_t nodes, int64_t n, int64_t m) {
    double sum = 0;
    for (int64_t k = 1; k <= nodes; k++) {
        const double theta = 2 * M_PI * (double)k / (double)nodes - M_PI;
        const double phi = 2 + 2 * alpha + c * c - 2 * alpha * cos(theta);
        const double root = sqrt(phi * phi - 4);
        sum += cos((double)n * theta) * pow((phi + root) / 2, -(double)m) / root;
    }
    return sum / (double)nodes;
}
