/* The step and the extent of the quadrature rule, for a kernel whose terms are all positive. Below,
 * the "peak" is the time at which an index's integrand is largest, and a "decay" is the value of
 * c^2 t there. */
#include "lib/kernels/heat/rules/rule.h"

#include <math.h>

/* At the peak, c^2 t is at most half of the decay exponent; beyond this all values underflow. */
#define PEAK_DECAY_MAX 360.0

/* From n + m + l = this on, the integrand vanishes so fast at small t that the rule needs no
 * double-exponential change of variable there. */
#define STRAIGHT_FROM 16

/* The square of the frequency 2 pi / step that keeps the error near 1e-16, as fitted to the two
 * limiting shapes of the integrand: t^n exp(-c^2 t), and exp(-r^2 / 4t - c^2 t). Both rise with the
 * decay, which is c^2 t at the peak. */
#define POWER_LAW_BASE 700.0
#define POWER_LAW_SLOPE 100.0
#define GAUSSIAN_SLOPE 146.0

/* A tail starts at alpha t = TAIL_AFTER or later, where the Bessel functions' exp(-4 alpha t) is
 * negligible, and at c^2 t = TAIL_DECAY_MAX or sooner, or else the integrand is still rising. */
#define TAIL_AFTER 10.0
#define TAIL_DECAY_MAX 8.0

/* exp(-c^2 t) is negligible from c^2 t = DEAD_DECAY on. The whole integrand is negligible once c^2
 * t is twice its value at the peak, plus LAST_DECAY_MARGIN. */
#define DEAD_DECAY 37.0
#define LAST_DECAY_MARGIN 60.0

/* peak_decay ignores the powers of t in the integrand, which put the largest term about this much
 * later in c^2 t.
 */
#define PEAK_SHIFT 0.25

/* Newton's method stops at a relative change this small: a rough peak will do. */
#define PEAK_TOLERANCE 0.2

/* c^2 t where the integrand's exponent is largest, which is where
 *
 *   sum of sqrt(n_i^2 / t^2 + 4 alpha_i^2) - 2 alpha_i = c^2.
 *
 * The left side is concave in y = 1/t^2, and t is at most the sum of the roots for each axis
 * alone. Newton's method therefore climbs to the root from there. Needs c > 0. */
static double peak_decay(const lgf_problem *problem, const double *index) {
    const double c2 = creal(problem->c_squared);
    double t = 0;
    for (int i = 0; i < problem->axes; i++) {
        t += index[i] / sqrt(c2 * (c2 + 4 * problem->axis[i].coupling));
    }
    if (t == 0) {
        return 0;
    }
    double y = 1 / (t * t);
    double change = 0;
    do {
        double excess = -c2;
        double slope = 0;
        for (int i = 0; i < problem->axes; i++) {
            const double square = index[i] * index[i];
            const double root =
                sqrt(square * y + 4 * problem->axis[i].coupling * problem->axis[i].coupling);
            excess += square * y / (root + 2 * problem->axis[i].coupling);
            slope += square / (2 * root);
        }
        change = -excess / slope;
        y += change;
    } while (change > PEAK_TOLERANCE * y);
    return c2 / sqrt(y);
}

/* The trapezoid rule's error is the integrand's Fourier transform at 2 pi / step. */
static double step_for(double decay, double digits) {
    decay = decay < PEAK_DECAY_MAX ? decay : PEAK_DECAY_MAX;
    const double power_law = digits * (POWER_LAW_BASE * digits + POWER_LAW_SLOPE * decay);
    const double gaussian = digits * GAUSSIAN_SLOPE * decay;
    const double frequency = sqrt(power_law > gaussian ? power_law : gaussian);
    return heat_exact_step(2 * M_PI / frequency);
}

/* The time from which the product of the Bessel factors is close to a polynomial of low degree in
 * 1/t. */
static double tail_start(const lgf_problem *problem, const double *far) {
    double spread = 0;
    double start = 0;
    for (int i = 0; i < problem->axes; i++) {
        const double inverse = 1 / problem->axis[i].coupling;
        spread += far[i] * far[i] * inverse / 4;
        start = TAIL_AFTER * inverse > start ? TAIL_AFTER * inverse : start;
    }
    return spread > start ? spread : start;
}

int lgf_heat_node_at(const heat_rule *rule, double t) {
    if (t <= rule->unit) {
        return 0;
    }
    const double u = log(t / rule->unit);
    return (int)((rule->bent ? u + rule->unit / (t + rule->unit) : u) / rule->step) + 1;
}

void lgf_heat_weigh(heat_rule *rule, const lgf_problem *problem, double complex ray) {
    rule->ray = ray;
    rule->damping = problem->c_squared * ray;
    rule->open_axes = problem->axes - heat_is_periodic(problem);
    double volume = 1;
    for (int i = 0; i < rule->open_axes; i++) {
        volume *= 4 * M_PI * problem->axis[i].coupling;
    }
    rule->scale = rule->step / sqrt(volume);
}

heat_rule lgf_heat_rule(const lgf_problem *problem, const heat_box *box, int tail_worth) {
    const double c2 = creal(problem->c_squared);
    double rate = c2;
    double near_steps = 0;
    double far_steps = 0;
    for (int i = 0; i < problem->axes; i++) {
        rate += 2 * problem->axis[i].coupling;
        near_steps += box->near[i];
        far_steps += box->far[i];
    }
    const double far_decay = c2 > 0 ? peak_decay(problem, box->far) : 0;
    heat_rule rule = {.step = step_for(far_decay, heat_digits(box)),
                      .negligible = heat_negligible(box),
                      .unit = 1 / rate};
    lgf_heat_weigh(&rule, problem, 1);
    rule.bent = near_steps < STRAIGHT_FROM || problem->options.difference;

    const double tail = tail_start(problem, box->far);
    rule.has_tail =
        c2 * tail < TAIL_DECAY_MAX && c2 * tail * exp(tail_worth * rule.step) < DEAD_DECAY;
    if (rule.has_tail) {
        /* Each integrand is past its rise there, and on a plateau or a gentle slope. */
        rule.end = lgf_heat_node_at(&rule, tail);
        rule.far_peak = rule.end;
        rule.near_peak = lgf_heat_node_at(&rule, tail_start(problem, box->near));
        return rule;
    }
    const double last_decay =
        2 * (far_decay < PEAK_DECAY_MAX ? far_decay : PEAK_DECAY_MAX) + LAST_DECAY_MARGIN;
    rule.end = lgf_heat_node_at(&rule, last_decay / c2);
    rule.far_peak = lgf_heat_node_at(&rule, (far_decay + PEAK_SHIFT) / c2);
    rule.near_peak =
        near_steps == far_steps
            ? rule.far_peak
            : lgf_heat_node_at(&rule, (peak_decay(problem, box->near) + PEAK_SHIFT) / c2);
    return rule;
}
