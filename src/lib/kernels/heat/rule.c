#include "lib/kernels/heat/rule.h"

#include <math.h>

/* At the peak, c^2 t is at most half of the decay exponent; beyond this all values underflow. */
#define PEAK_DECAY_MAX 360.0

/* With this many steps from the origin, the integrand dies fast enough at small t unaided. */
#define STRAIGHT_FROM 16

/* c^2 t where the integrand's exponent is largest, which is where
 *
 *   sum of sqrt(n_i^2 / t^2 + 4 alpha_i^2) - 2 alpha_i = c^2.
 *
 * The left side is concave in y = 1/t^2, and t is at most the sum of the roots for each axis
 * alone. Newton's method therefore climbs to the root from there. Needs c > 0. */
static double peak_decay(const heat_kernel *kernel, const double *index) {
    const double c2 = kernel->c_squared;
    double t = 0;
    for (int i = 0; i < kernel->axes; i++) {
        t += index[i] / sqrt(c2 * (c2 + 4 * kernel->alpha[i]));
    }
    if (t == 0) {
        return 0;
    }
    double y = 1 / (t * t);
    double change = 0;
    do {
        double excess = -c2;
        double slope = 0;
        for (int i = 0; i < kernel->axes; i++) {
            const double square = index[i] * index[i];
            const double root = sqrt(square * y + 4 * kernel->alpha[i] * kernel->alpha[i]);
            excess += square * y / (root + 2 * kernel->alpha[i]);
            slope += square / (2 * root);
        }
        change = -excess / slope;
        y += change;
    } while (change > 0.2 * y);
    return c2 / sqrt(y);
}

/* The trapezoid rule's error is the integrand's Fourier transform at 2 pi / step. The two fits keep
 * it near 1e-16 for the limiting shapes t^n exp(-c^2 t) and exp(-r^2 / 4t - c^2 t). The step has
 * few bits, so that its multiples are exact. */
static double step_for(double decay) {
    decay = decay < PEAK_DECAY_MAX ? decay : PEAK_DECAY_MAX;
    const double power_law = 700 + 100 * decay;
    const double gaussian = 146 * decay;
    const double frequency = sqrt(power_law > gaussian ? power_law : gaussian);
    return (int)(2 * M_PI * 65536 / frequency) / 65536.0;
}

/* From here on, the product of the P is close to a polynomial of low degree in 1/t. */
static double tail_start(const heat_kernel *kernel, const double *far) {
    double spread = 0;
    double start = 0;
    for (int i = 0; i < kernel->axes; i++) {
        const double inverse = 1 / kernel->alpha[i];
        spread += far[i] * far[i] * inverse / 4;
        start = 10 * inverse > start ? 10 * inverse : start;
    }
    return spread > start ? spread : start;
}

/* The first node at or near t, and not below u = 0. */
static int node_at(const heat_rule *rule, double t) {
    if (t <= rule->unit) {
        return 0;
    }
    const double u = log(t / rule->unit);
    return (int)((rule->bent ? u + rule->unit / (t + rule->unit) : u) / rule->step) + 1;
}

heat_rule lgf_heat_rule(const heat_kernel *kernel, const heat_box *box, int tail_worth) {
    const double c2 = kernel->c_squared;
    double rate = c2;
    double near_steps = 0;
    double far_steps = 0;
    for (int i = 0; i < kernel->axes; i++) {
        rate += 2 * kernel->alpha[i];
        near_steps += box->near[i];
        far_steps += box->far[i];
    }
    const double far_decay = c2 > 0 ? peak_decay(kernel, box->far) : 0;
    heat_rule rule = {.step = step_for(far_decay), .unit = 1 / rate};
    rule.bent = near_steps < STRAIGHT_FROM || kernel->difference;

    /* exp(-c^2 t) ends the tail at c^2 t = 37. */
    const double tail = tail_start(kernel, box->far);
    rule.has_tail = c2 * tail < 8 && c2 * tail * exp(tail_worth * rule.step) < 37;
    if (rule.has_tail) {
        /* Each integrand is past its rise there, and on a plateau or a gentle slope. */
        rule.end = node_at(&rule, tail);
        rule.far_peak = rule.end;
        rule.near_peak = node_at(&rule, tail_start(kernel, box->near));
        return rule;
    }
    const double last_decay = 2 * (far_decay < PEAK_DECAY_MAX ? far_decay : PEAK_DECAY_MAX) + 60;
    rule.end = node_at(&rule, last_decay / c2);
    rule.far_peak = node_at(&rule, (far_decay + 0.25) / c2);
    rule.near_peak = near_steps == far_steps
                         ? rule.far_peak
                         : node_at(&rule, (peak_decay(kernel, box->near) + 0.25) / c2);
    return rule;
}
