#include "reference/heat_sum/sum_kernel.h"

#include "reference/ball/ball_stencil.h"

enum { NEWTON_STEPS = 10, SHRINK_STEPS = 60 };

#define DECAY_MIN 6.0 /* an exponent under this is not worth a bound */

static bool same_axis(const sum_kernel *kernel, int i, int j) {
    const lgf_axis *axis = kernel->problem->axis;
    return arb_equal(kernel->coupling + i, kernel->coupling + j) &&
           lgf_same_stencil(axis[i].stencil, axis[j].stencil) &&
           axis[i].periodic == axis[j].periodic;
}

void sum_kernel_init(sum_kernel *kernel, const ball_task *task) {
    const lgf_problem *problem = &task->goal.problem;
    const lgf_stencil stencil = problem->axis[0].stencil;
    const bool periodic = problem->axes == 3 && problem->axis[2].periodic;
    *kernel = (sum_kernel){
        .task = task,
        .problem = problem,
        .axes = problem->axes,
        .parts = lgf_value_parts(problem),
        .subtracts = problem->options.difference || (periodic && problem->c == 0),
        .tilt = problem->c > 0 ? fmax(-1, fmin(1, tan(carg(problem->c_squared) / 2))) : 0,
        .coupling = _arb_vec_init(LGF_AXES_MAX)};
    if (lgf_is_mehrstellen(stencil) && kernel->axes == 3) {
        kernel->inverse_delta = stencil.order == 4 ? -48 : 80; /* delta = (0 or 1/30) - 1/48 */
    }
    arb_set(kernel->coupling, task->alpha);
    arb_one(kernel->coupling + 1);
    arb_set(kernel->coupling + 2, task->alpha3);
    kernel->positive = !kernel->subtracts && !problem->is_complex;
    for (int axis = 0; axis < kernel->axes; axis++) {
        kernel->positive &= lgf_is_three_point(problem->axis[axis].stencil);
        while (!same_axis(kernel, kernel->twin[axis], axis)) {
            kernel->twin[axis]++;
        }
    }
    acb_t ray;
    acb_t screening;
    acb_init(ray);
    acb_init(screening);
    mag_init(kernel->ray);
    mag_init(kernel->screening);
    acb_set_d_d(ray, 1, -kernel->tilt);
    acb_get_mag(kernel->ray, ray);
    ball_screening(screening, task, BOUND_BITS);
    acb_mul(screening, screening, ray, BOUND_BITS);
    arb_get_mag_lower(kernel->screening, acb_realref(screening));
    acb_clear(ray);
    acb_clear(screening);
}

void sum_kernel_clear(sum_kernel *kernel) {
    _arb_vec_clear(kernel->coupling, LGF_AXES_MAX);
    mag_clear(kernel->ray);
    mag_clear(kernel->screening);
}

sum_majorant sum_majorant_plain(const sum_kernel *kernel) {
    return (sum_majorant){kernel, .subtracts = false};
}

/* 1 - cos(n theta) <= n^2 s / 2, and 1 - a product of cosines is at most the sum of these. */
sum_majorant sum_majorant_difference(const sum_kernel *kernel, const int64_t *reach) {
    return (sum_majorant){kernel, true, {(double)reach[0], (double)reach[1], (double)reach[2]}};
}

/* The wave of a period P at c = 0 is that of a difference, plus 1 on the modes that are not
 * constant. They have s >= 16 / P^2. */
sum_majorant sum_majorant_own(const sum_kernel *kernel, const int64_t *reach) {
    sum_majorant majorant = sum_majorant_difference(kernel, reach);
    majorant.subtracts = kernel->subtracts;
    if (!kernel->problem->options.difference) {
        majorant.spread[2] += (double)kernel->problem->axis[2].length;
    }
    return majorant;
}

/* Every symbol is at least s, and with y = coupling * r the mean of exp(-y s) is at most
 * sqrt(0.2 / y). Over P modes it is at most 1/P more, as the integrand falls with theta. A wave
 * that subtracts uses up half of y, in s exp(-y s / 2) <= 1 / y. A Mehrstellen stencil has
 * x >= 3/4 of the sum of s, and 1 / (b_1 b_2 b_3) < 4.
 *
 * Unless the bound is `capped` by the trivial ones, each open axis makes it fall at least as
 * r^-1/2, and a subtraction as 1/r. */
static void bound_at(mag_t bound, const sum_majorant *majorant, const mag_t r, bool capped) {
    const sum_kernel *kernel = majorant->kernel;
    const bool compact = lgf_is_mehrstellen(kernel->problem->axis[0].stencil);
    mag_t y;
    mag_t factor;
    mag_t wave;
    mag_init(y);
    mag_init(factor);
    mag_init(wave);
    mag_set_ui(bound, compact ? 4 : 1);
    for (int i = 0; i < kernel->axes; i++) {
        const lgf_axis *axis = &kernel->problem->axis[i];
        arb_get_mag_lower(y, kernel->coupling + i);
        mag_mul_lower(y, y, r);
        mag_mul_ui_lower(y, y, compact ? 3 : 4);
        mag_mul_2exp_si(y, y, -2);
        mag_set_d(factor, majorant->spread[i]);
        mag_mul(factor, factor, factor);
        mag_div(factor, factor, y);
        mag_add(wave, wave, factor);
        mag_mul_ui_lower(y, y, 5);
        mag_mul_2exp_si(y, y, -majorant->subtracts);
        mag_rsqrt(factor, y);
        if (axis->periodic) {
            mag_one(y);
            mag_div_ui(y, y, (ulong)axis->length);
            mag_add(factor, factor, y);
        }
        if (!capped || mag_cmp_2exp_si(factor, 0) < 0) {
            mag_mul(bound, bound, factor);
        }
    }
    if (capped && mag_cmp_2exp_si(wave, 1) > 0) {
        mag_set_ui(wave, 2);
    }
    if (majorant->subtracts) {
        mag_mul(bound, bound, wave);
    }
    mag_clear(y);
    mag_clear(factor);
    mag_clear(wave);
}

void sum_majorant_at(mag_t bound, const sum_majorant *majorant, const mag_t r) {
    bound_at(bound, majorant, r, true);
}

/* Multiplies by |dt/dr| exp(-screening r). */
static void screen(mag_t bound, const sum_kernel *kernel, const mag_t r) {
    mag_t factor;
    mag_init(factor);
    mag_mul_lower(factor, kernel->screening, r);
    mag_expinv(factor, factor);
    mag_mul(bound, bound, factor);
    mag_mul(bound, bound, kernel->ray);
    mag_clear(factor);
}

/* The lesser of two bounds: from the exponential, and from a fall as r^-3/2. */
void sum_majorant_tail(mag_t bound, const sum_majorant *majorant, const mag_t r) {
    const sum_kernel *kernel = majorant->kernel;
    mag_t algebraic;
    mag_init(algebraic);
    bound_at(bound, majorant, r, true);
    mag_div(bound, bound, kernel->screening);
    if (majorant->subtracts || (kernel->axes == 3 && !kernel->problem->axis[2].periodic)) {
        bound_at(algebraic, majorant, r, false);
        mag_mul(algebraic, algebraic, r);
        mag_mul_2exp_si(algebraic, algebraic, 1);
        mag_min(bound, bound, algebraic);
    }
    screen(bound, kernel, r);
    mag_clear(algebraic);
}

/* An upper Riemann sum over octaves, until the tail adds little. No majorant exceeds 8. */
void sum_majorant_integral(mag_t bound, const sum_majorant *majorant, const mag_t r) {
    mag_t from;
    mag_t term;
    mag_init(from);
    mag_init(term);
    sum_symbol_bound(from, majorant->kernel);
    mag_inv(from, from);
    mag_mul_2exp_si(from, from, -3);
    mag_mul(bound, from, majorant->kernel->ray);
    mag_mul_2exp_si(bound, bound, 3);
    for (; !r || mag_cmp(from, r) < 0; mag_mul_2exp_si(from, from, 1)) {
        sum_majorant_tail(term, majorant, from);
        if (mag_cmp(term, bound) <= 0) {
            mag_add(bound, bound, term);
            break;
        }
        bound_at(term, majorant, from, true);
        screen(term, majorant->kernel, from);
        mag_addmul(bound, term, from);
    }
    mag_clear(from);
    mag_clear(term);
}

/* No symbol exceeds pi^2 < 10. A Mehrstellen stencil has x <= 21 in 3D, and 12 in the plane. */
void sum_symbol_bound(mag_t bound, const sum_kernel *kernel) {
    acb_t screening;
    mag_t term;
    acb_init(screening);
    mag_init(term);
    ball_screening(screening, kernel->task, BOUND_BITS);
    acb_get_mag(bound, screening);
    for (int axis = 0; axis < kernel->axes; axis++) {
        arb_get_mag(term, kernel->coupling + axis);
        mag_mul_ui(term, term, lgf_is_three_point(kernel->problem->axis[axis].stencil) ? 4 : 10);
        mag_add(bound, bound, term);
    }
    mag_mul(bound, bound, kernel->ray);
    acb_clear(screening);
    mag_clear(term);
}

/* The rates that make n . rate greatest at order 2, where they must keep the sum of
 * coupling (2 cosh(rate) - 2) within the budget. Then sinh(rate) = sqrt(multiplier) n / coupling,
 * and Newton's method approaches the multiplier from below. */
static void best_rates(double *rate, const sum_kernel *kernel, const double *n, double budget) {
    double multiplier = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double used = 0;
        double slope = 0;
        for (int axis = 0; axis < kernel->axes; axis++) {
            const double coupling = kernel->problem->axis[axis].coupling;
            const double weight = n[axis] * n[axis] / coupling;
            const double hyperbolic_cosine = sqrt(1 + multiplier * weight / coupling);
            used += 2 * multiplier * weight / (hyperbolic_cosine + 1);
            slope += weight / hyperbolic_cosine;
        }
        multiplier += (budget - used) / slope;
    }
    for (int axis = 0; axis < kernel->axes; axis++) {
        rate[axis] = asinh(sqrt(multiplier) * n[axis] / kernel->problem->axis[axis].coupling);
    }
}

/* With each angle shifted by i rate, |h_n(coupling t)| <= exp(coupling r growth - n rate). The
 * integral over t converges if the growth stays under the screening. The images of a periodic axis
 * add a factor of at most 2 (1 + 1 / (P rate)). Returns infinity if it diverges. */
static double front_for(const sum_kernel *kernel, const double *rate) {
    mag_t gap;
    mag_t front;
    mag_t x;
    mag_t y;
    mag_init_set(gap, kernel->screening);
    mag_init_set(front, kernel->ray);
    mag_init(x);
    mag_init(y);
    for (int i = 0; i < kernel->axes; i++) {
        const lgf_axis *axis = &kernel->problem->axis[i];
        if (rate[i] > 0) {
            mag_set_d(y, rate[i]);
            ball_stencil_growth(x, axis->stencil, y, kernel->tilt);
            arb_get_mag(y, kernel->coupling + i);
            mag_mul(x, x, y);
            mag_sub_lower(gap, gap, x);
        }
        if (rate[i] > 0 && axis->periodic) {
            mag_set_d(x, 3 * (1 + 1 / ((double)axis->length * rate[i])));
            mag_mul(front, front, x);
        }
    }
    mag_div(front, front, gap);
    const double exponent = mag_is_finite(front) ? fmpz_get_d(MAG_EXPREF(front)) : INFINITY;
    mag_clear(gap);
    mag_clear(front);
    mag_clear(x);
    mag_clear(y);
    return exponent;
}

sum_decay sum_decay_towards(const sum_kernel *kernel, const int64_t *index) {
    const sum_decay none = {.front = INFINITY};
    double n[LGF_AXES_MAX] = {0};
    double distance_squared = 0;
    for (int i = 0; i < kernel->axes; i++) {
        const lgf_axis *axis = &kernel->problem->axis[i];
        n[i] = lgf_is_spectral(axis->stencil) ? 0 : (double)index[i];
        distance_squared += n[i] * n[i] / axis->coupling;
    }
    const double budget = mag_get_d(kernel->screening) / (1 + kernel->tilt * kernel->tilt);
    const double exponent = sqrt(budget * distance_squared);
    if (kernel->subtracts || exponent < DECAY_MIN) {
        return none;
    }
    sum_decay decay = none;
    best_rates(decay.rate, kernel, n, budget * (1 - 1 / fmin(exponent, 1000)));
    for (int step = 0; step < SHRINK_STEPS; step++) {
        decay.front = front_for(kernel, decay.rate);
        if (isfinite(decay.front)) {
            return decay;
        }
        for (int axis = 0; axis < kernel->axes; axis++) {
            decay.rate[axis] *= 0.9;
        }
    }
    return none;
}

/* The last factor covers the rounding of this sum, and the rates' conversion to Arb's mag_t. */
double sum_decay_bits(const sum_decay *decay, const int64_t *index) {
    double exponent = 0;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        exponent += (double)index[axis] * decay->rate[axis];
    }
    return exponent / M_LN2 * (1 - 1e-6);
}
