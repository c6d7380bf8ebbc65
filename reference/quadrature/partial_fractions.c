/* The kernel in the plane at any order, for a real or a complex c^2, by Arb's quadrature of
 *
 *   B(n,m) = (1 / (pi b)) int_0^pi cos(n theta) g_m(w) dtheta,   w = (c^2 + a sigma(theta)) / b,
 *
 * where a is the coupling along n, b that along m, and g the kernel of line_kernel.h. */
#include "reference/quadrature/line_kernel.h"
#include "reference/quadrature/plane_integrand.h"
#include "reference/quickest.h"

enum { HALVINGS_MAX = 64 };

/* Finds the angle past which g_m is under the tolerance. Re w grows with theta, so the bound at one
 * angle holds for all that follow. */
static void find_cut(plane_integral *plane, const mag_t tolerance) {
    acb_t theta;
    acb_t w;
    mag_t least;
    mag_t bound;
    acb_init(theta);
    acb_init(w);
    mag_init(least);
    mag_init(bound);
    acb_const_pi(theta, plane->precision);
    for (int i = 0; i < HALVINGS_MAX && mag_cmp(bound, tolerance) <= 0; i++) {
        arb_set(plane->cut, acb_realref(theta));
        mag_set(plane->rest, bound);
        acb_mul_2exp_si(theta, theta, -1);
        plane_w(w, plane, theta, MAG_BITS);
        arb_get_mag_lower(least, acb_realref(w));
        line_kernel_decay(bound, plane->order, plane->m, least);
    }
    acb_clear(theta);
    acb_clear(w);
    mag_clear(least);
    mag_clear(bound);
}

/* Describes the integral over the angle of n, or if `swapped` over that of m. */
static void plane_init(plane_integral *plane, const ball_task *task, bool swapped,
                       const mag_t tolerance) {
    const ball_goal *goal = &task->goal;
    *plane = (plane_integral){.order = goal->problem.axis[0].stencil.order,
                              .n = swapped ? goal->m : goal->n,
                              .m = swapped ? goal->n : goal->m,
                              .has_point = true,
                              .has_origin = goal->problem.options.difference,
                              .precision = task->precision + INTEGRAL_GUARD_BITS};
    acb_init(plane->screening);
    arb_init(plane->coupling);
    arb_init(plane->cut);
    mag_init(plane->rest);
    ball_screening(plane->screening, task, plane->precision);
    arb_set(plane->coupling, task->alpha);
    if (swapped) {
        arb_inv(plane->coupling, plane->coupling, plane->precision);
        acb_mul_arb(plane->screening, plane->screening, plane->coupling, plane->precision);
    }
    find_cut(plane, tolerance);
}

static void plane_clear(plane_integral *plane) {
    acb_clear(plane->screening);
    arb_clear(plane->coupling);
    arb_clear(plane->cut);
    mag_clear(plane->rest);
}

/* The angle through which cos(n theta) turns before the cut. */
static double phase(const plane_integral *plane) {
    return (double)plane->n * arf_get_d(arb_midref(plane->cut), ARF_RND_NEAR);
}

/* The kernel, times the coupling b. */
static void integrate(acb_t value, plane_integral *plane, const mag_t tolerance) {
    arb_t end;
    arb_init(end);
    ball_add_integral(value, plane_integrand, plane, end, plane->cut, tolerance, plane->precision);
    arb_const_pi(end, plane->precision);
    if (plane->has_origin && !arb_equal(plane->cut, end)) {
        plane->has_point = false;
        ball_add_integral(value, plane_integrand, plane, plane->cut, end, tolerance,
                          plane->precision);
    }
    acb_div_arb(value, value, end, plane->precision);
    acb_add_error_mag(value, plane->rest);
    arb_clear(end);
}

static void attempt(arb_ptr parts, const ball_task *task) {
    const ball_goal *goal = &task->goal;
    const double log_tolerance = ball_log_tolerance(goal, ball_log_scale(&goal->problem));
    plane_integral planes[2];
    mag_t tolerances[2];
    acb_t value;
    acb_init(value);
    for (int swapped = 0; swapped < 2; swapped++) {
        mag_init(tolerances[swapped]);
        ball_mag_from_log(tolerances[swapped],
                          log_tolerance + swapped * log(lgf_alpha(&goal->problem)));
        plane_init(&planes[swapped], task, swapped, tolerances[swapped]);
    }
    const int swapped = phase(&planes[1]) < phase(&planes[0]);
    if (!goal->problem.options.difference || goal->n + goal->m > 0) {
        integrate(value, &planes[swapped], tolerances[swapped]);
    }
    if (swapped) {
        acb_div_arb(value, value, task->alpha, planes[1].precision);
    }
    ball_store(parts, value, task);
    for (int i = 0; i < 2; i++) {
        plane_clear(&planes[i]);
        mag_clear(tolerances[i]);
    }
    acb_clear(value);
}

/* Empirical. Each halving of theta down to c costs as much, and c = 0 has one for each bit. */
static double seconds(const ball_goal *goal) {
    const double size = (double)goal->bits / 67;
    const double halvings =
        fmin(log2(1 + 1 / goal->problem.c),
             goal->problem.options.difference ? (double)goal->bits / 2 : INFINITY);
    return PARTIAL_FRACTIONS_SECONDS * goal->problem.axis[0].stencil.order * (4 + halvings) * size *
           ball_slowdown(goal);
}

static const ball_route route = {&partial_fractions_method, attempt, .seconds = seconds,
                                 .rivals_heat_sum = true, .cancels = true};

const lgf_method_def partial_fractions_method = {
    QUICKEST_METHOD(route), .title = "Arb's quadrature",
    .advice = "ask for fewer digits or entries",
    .meets = LGF_PLANE | LGF_UNSCREENED | LGF_HIGH_ORDER | LGF_COMPLEX,
    .fallback = &heat_sum_method};
