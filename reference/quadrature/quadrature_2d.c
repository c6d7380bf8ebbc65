/* B(n,m) at order 2, by Arb's rigorous quadrature (Johansson, ICMS 2018) of
 *
 *   B(n,m) = (1/pi) Re int exp(i n theta) K^-m / R dtheta.
 *
 * integrand.h defines K and R, and contour.h chooses the path. */
#include "lib/kernels/paper/saddle.h"
#include "reference/quadrature/contour.h"
#include "reference/quadrature/integrand.h"

/* The path is chosen as if c were at least this, since the square of a smaller c would underflow.
 */
#define PLANNING_C_MIN 1e-100

/* The c that stands in for 0 is this many bits under the root of the working accuracy. That is
 * enough: within the limits, (n^2/alpha + m^2) B(0,0) / |B(n,m) - B(0,0)| is under 2^112. */
enum { STAND_IN_BITS = 56 };

/* Adds the real part of an integral along a straight line. */
static void add_integral(arb_t sum, acb_calc_func_t integrand, const acb_t from, const acb_t to,
                         ball_task *task, const mag_t tolerance) {
    acb_t integral;
    acb_init(integral);
    acb_calc_integrate(integral, integrand, task, from, to, task->precision, tolerance, NULL,
                       task->precision);
    arb_add(sum, sum, acb_realref(integral), task->precision);
    acb_clear(integral);
}

/* Both |w| and |w + 4| grow along the path, and with them |K| and |R|. So the integrand's size at a
 * point, times pi < 4, bounds the integral from there on. */
static void bound_rest(mag_t bound, const acb_t theta, ball_task *task) {
    acb_t value;
    acb_init(value);
    integrand_in_theta(value, theta, task, 0, task->precision);
    acb_get_mag(bound, value);
    mag_mul_2exp_si(bound, bound, 2);
    acb_clear(value);
}

/* The path is valid if w > 0 at its start: 4 alpha sinh^2(height/2) < c^2. */
static bool is_below_branch_point(double height, const ball_task *task) {
    arb_t x;
    arb_init(x);
    arb_set_d(x, height / 2);
    arb_sinh(x, x, task->precision);
    arb_mul(x, x, x, task->precision);
    arb_mul(x, x, task->alpha, task->precision);
    arb_mul_2exp_si(x, x, 2);
    arb_submul(x, task->c, task->c, task->precision);
    bool below = arb_is_negative(x);
    arb_clear(x);
    return below;
}

/* Integrates along the path, which gives pi B(n,m). */
static void follow(arb_t sum, contour path, ball_task *task, const mag_t tolerance) {
    acb_t from;
    acb_t to;
    mag_t rest;
    acb_init(from);
    acb_init(to);
    mag_init(rest);
    arb_zero(sum);
    arb_set_d(acb_imagref(from), path.height);
    bound_rest(rest, from, task);
    if (mag_cmp(rest, tolerance) > 0) {
        if (path.split > 0) {
            arb_set_d(acb_realref(to), path.split);
            integrand_u_of_theta(acb_realref(to), acb_realref(to), task);
            add_integral(sum, integrand_in_u, from, to, task, tolerance);
            acb_set_d(from, path.split);
        }
        acb_set(to, from);
        arb_const_pi(acb_realref(to), task->precision);
        arb_mul_2exp_si(acb_realref(to), acb_realref(to), -path.halvings);
        add_integral(sum, integrand_in_theta, from, to, task, tolerance);
        mag_zero(rest);
        if (path.halvings > 0) {
            bound_rest(rest, to, task);
        }
    }
    arb_add_error_mag(sum, rest);
    if (!is_below_branch_point(path.height, task)) {
        arb_indeterminate(sum);
    }
    acb_clear(from);
    acb_clear(to);
    mag_clear(rest);
}

static double log_tolerance_of(const ball_goal *goal) {
    const double c = fmax(goal->problem.c, PLANNING_C_MIN);
    if (goal->problem.options.difference) {
        /* The difference is least at a neighbour of the origin, where it is about this or more. */
        return ball_log_tolerance(goal, -log(c * c + 4 * lgf_alpha(&goal->problem) + 4));
    }
    return ball_log_tolerance(
        goal, lgf_log_size(c, lgf_alpha(&goal->problem), (double)goal->n, (double)goal->m));
}

static contour path_of(const ball_goal *goal) {
    return contour_choose(fmax(goal->problem.c, PLANNING_C_MIN), lgf_alpha(&goal->problem), goal->n,
                          goal->m, log_tolerance_of(goal));
}

/* B(n,m), at a positive c in place of the task's. */
static void integrate(arb_t value, const arb_t c, const ball_task *given) {
    const contour path = path_of(&given->goal);
    const slong precision = given->precision;
    ball_task task;
    arb_t divisor;
    mag_t tolerance;
    ball_task_init(&task, &given->goal);
    arb_init(divisor);
    mag_init(tolerance);
    arb_const_pi(divisor, precision);
    arb_set(task.c, c);
    arb_set(task.alpha, given->alpha);
    if (path.swapped) {
        task.goal.n = given->goal.m;
        task.goal.m = given->goal.n;
        arb_rsqrt(task.c, given->alpha, precision);
        arb_mul(task.c, task.c, c, precision);
        arb_inv(task.alpha, given->alpha, precision);
        arb_mul(divisor, divisor, given->alpha, precision);
    }
    ball_mag_from_log(tolerance, log_tolerance_of(&given->goal) +
                                     (path.swapped ? log(lgf_alpha(&given->goal.problem)) : 0));
    follow(value, path, &task, tolerance);
    arb_div(value, value, divisor, precision);
    ball_task_clear(&task);
    arb_clear(divisor);
    mag_clear(tolerance);
}

/* B(0,0) = 1 / AGM(sqrt((c^2 + 4)(c^2 + 4 alpha)), c sqrt(c^2 + 4 + 4 alpha)). */
static void origin(arb_t value, const arb_t c, const arb_t alpha, slong precision) {
    arb_t first;
    arb_t second;
    arb_init(first);
    arb_init(second);
    arb_mul(first, c, c, precision);
    arb_mul_2exp_si(second, alpha, 2);
    arb_add(second, second, first, precision);
    arb_add_ui(first, first, 4, precision);
    arb_mul(first, first, second, precision);
    arb_sqrt(first, first, precision);
    arb_add_ui(second, second, 4, precision);
    arb_sqrt(second, second, precision);
    arb_mul(second, second, c, precision);
    arb_agm(value, first, second, precision);
    arb_inv(value, value, precision);
    arb_clear(first);
    arb_clear(second);
}

/* In the Fourier integral 1 - cos(n xi_1 + m xi_2) is at most r^2/2 times the Laplacian's symbol,
 * with r^2 = n^2/alpha + m^2. So the difference at c is within (r c)^2 B(0,0) of that at 0, and a
 * small enough c stands in for 0. */
static void subtract_origin(arb_t value, const ball_task *task) {
    const slong precision = task->precision;
    arb_t c;
    arb_t centre;
    arb_t gap;
    arb_init(c);
    arb_init(centre);
    arb_init(gap);
    arb_set(c, task->c);
    if (arb_is_zero(c)) {
        arb_one(c);
        arb_mul_2exp_si(c, c, -precision / 2 - STAND_IN_BITS);
        arb_set_si(gap, task->goal.n * task->goal.n);
        arb_div(gap, gap, task->alpha, precision);
        arb_add_si(gap, gap, task->goal.m * task->goal.m, precision);
        arb_mul(gap, gap, c, precision);
        arb_mul(gap, gap, c, precision);
    }
    origin(centre, c, task->alpha, precision);
    integrate(value, c, task);
    arb_sub(value, value, centre, precision);
    arb_mul(gap, gap, centre, precision);
    arb_add_error(value, gap);
    arb_clear(c);
    arb_clear(centre);
    arb_clear(gap);
}

static void attempt(arb_t value, const ball_task *task) {
    if (!task->goal.problem.options.difference) {
        integrate(value, task->c, task);
    } else if (task->goal.n == 0 && task->goal.m == 0) {
        arb_zero(value);
    } else {
        subtract_origin(value, task);
    }
}

/* Empirical. The nodes grow with the bits, and so do the multiplications at each. */
static double seconds(const ball_goal *goal) {
    const double size = (double)goal->bits / 67;
    return CERTIFIED_POINT_SECONDS * size * sqrt(size) * ball_slowdown(goal);
}

const ball_route quadrature_2d_route = {&certified_method, attempt, .seconds = seconds,
                                        .rivals_heat_sum = true};

const lgf_method_def certified_method = {
    BALL_METHOD(quadrature_2d_route), .title = "Arb's quadrature",
    .advice = "ask for fewer digits or entries, or use the heat kernel (lgf)",
    .meets = LGF_PLANE | LGF_UNSCREENED, .fallback = &quadrature_3d_method};

lgf_status reference_certified(double c, double alpha, bool difference, int64_t n, int64_t m,
                               reference_value *result) {
    return ball_reference(&quadrature_2d_route, lgf_lattice_2d(c, alpha), difference,
                          (int64_t[LGF_AXES_MAX]){n, m}, result);
}
