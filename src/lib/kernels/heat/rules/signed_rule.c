/* The quadrature rule for a heat-kernel sum whose terms may change sign: the direction of its ray
 * in complex time, its step, and its first and last node. */
#include "lib/kernels/heat/rules/signed.h"

/* The integrand is analytic in a strip of ln t, and the trapezoid rule's error is about
 * exp(-2 pi half-width / step) times a slow factor. This exponent brings that under 1e-15. */
#define STRIP_EXPONENT 38.5

/* A tail starts once the factors' exp(-n^2 / 4 alpha t) have risen to exp(-TAIL_SPREAD), and
 * alpha t has reached TAIL_AFTER. SIGNED_TAIL_NODES then interpolate them to 1e-16. */
#define TAIL_SPREAD 2.5
#define TAIL_AFTER 16.0

/* At u = -LOWEST_U, t has fallen to exp(-44) of the unit. */
#define LOWEST_U 3.7

int lgf_signed_lowest_node(const heat_rule *rule) {
    return -(int)(LOWEST_U / rule->step) - 1;
}

heat_rule lgf_signed_rule(const lgf_problem *problem, const heat_box *box, int *first) {
    /* This ray leaves c^2 t and symbol * t equally far from the imaginary axis. */
    const double angle = problem->c > 0 ? -carg(problem->c_squared) / 2 : 0;
    double rate = problem->c * problem->c;
    double arrival = 0; /* the time at which heat reaches the near corner */
    double tail = 0;    /* the time from which a tail may start */
    double settled = 0;
    for (int i = 0; i < problem->axes; i++) {
        const lgf_axis *axis = &problem->axis[i];
        rate += axis->coupling * lgf_symbol(axis->stencil, 1, 2);
        if (!axis->periodic) {
            const double root =
                fmax(0, box->near[i] - reach_margin(axis->stencil)) / GAUSSIAN_REACH;
            /* The spectral stencil reaches every index at once. */
            arrival +=
                lgf_is_spectral(axis->stencil) ? 0 : root * root / axis->coupling * cos(angle);
            tail += box->far[i] * box->far[i] / (4 * TAIL_SPREAD * axis->coupling);
            settled = fmax(settled, TAIL_AFTER / axis->coupling / cos(angle));
        }
    }
    heat_rule rule = {.step = heat_exact_step(2 * M_PI * (M_PI / 2 - fabs(angle)) /
                                              (STRIP_EXPONENT * heat_digits(box))),
                      .unit = 1 / rate,
                      .bent = true,
                      .negligible = heat_negligible(box)};
    lgf_heat_weigh(&rule, problem, cos(angle) + sin(angle) * I);
    tail = fmax(tail, settled);
    const double decay = creal(rule.damping);
    rule.has_tail = decay * tail * exp(SIGNED_TAIL_NODES * rule.step) < SIGNED_DEAD_DECAY;
    rule.end = lgf_heat_node_at(&rule, rule.has_tail ? tail : SIGNED_DEAD_DECAY / decay);
    *first = arrival > rule.unit ? (int)(log(arrival / rule.unit) / rule.step)
                                 : lgf_signed_lowest_node(&rule);
    return rule;
}
