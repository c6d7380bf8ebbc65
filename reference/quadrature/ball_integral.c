#include "reference/quadrature/ball_integral.h"

/* Bisection has to reach the branch points at 1e-34 from the end of an interval. */
enum { BISECTIONS_MAX = 1000 };

void ball_add_integral(acb_t sum, acb_calc_func_t integrand, void *context, const arb_t from,
                       const arb_t to, const mag_t tolerance, slong precision) {
    acb_calc_integrate_opt_t limits;
    acb_calc_integrate_opt_init(limits);
    limits->depth_limit = BISECTIONS_MAX + 2 * precision;
    acb_t first;
    acb_t last;
    acb_t integral;
    acb_init(first);
    acb_init(last);
    acb_init(integral);
    acb_set_arb(first, from);
    acb_set_arb(last, to);
    acb_calc_integrate(integral, integrand, context, first, last, precision, tolerance, limits,
                       precision);
    acb_add(sum, sum, integral, precision);
    acb_clear(first);
    acb_clear(last);
    acb_clear(integral);
}

bool ball_is_node(const acb_t x, slong order, slong precision) {
    return order == 0 && acb_is_real(x) && acb_rel_accuracy_bits(x) > precision / 2;
}
