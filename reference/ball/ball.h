/* What all proofs in Arb's ball arithmetic share (Johansson, IEEE Trans. Computers 66, 2017).
 *
 *   ball    a middle and a radius, between which the true value is proved to lie
 *   goal    which value is wanted, and to what relative and absolute accuracy
 *   task    a goal, with the kernel's parameters as exact balls
 *   route   one way to compute a kernel in balls, such as a quadrature or a recurrence
 *
 * Doubles may choose a path, a step or a precision. A poor choice makes a ball wide, never wrong,
 * and the route is then run again with more bits. */
#ifndef REFERENCE_BALL_H
#define REFERENCE_BALL_H

#include "reference/ball/ball_entries.h"
#include "reference/reference.h"
#include "reference/reference_costs.h"
#include "reference/routes.h"

/* From version 11 on, GCC takes the real part of a complex ball for an array that is too short. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif

#ifdef LGF_ARB_IN_FLINT
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <acb_calc.h>
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif
#include <flint/fmpq.h>

enum {
    DOUBLE_BITS = 67,      /* the accuracy of a reference_value: 2^-67 < 1e-20 */
    BOUND_BITS = 64,       /* the precision for bounds on errors */
    MARGIN_MAX = 7 * 27,   /* the last attempt at a value has this many bits to spare */
    UNDERFLOW_BITS = 1080, /* 2 to minus this is far under the least subnormal */
};

/* A ball meets a goal if it has the relative accuracy or the absolute one. */
typedef struct ball_goal {
    lgf_problem problem;
    int64_t n;
    int64_t m;
    int64_t l;
    slong bits;          /* the relative accuracy */
    double log_absolute; /* ln of the absolute accuracy, or -infinity for none */
} ball_goal;

/* A goal with the exact c, alpha and alpha3. Its indices are not negative. */
typedef struct ball_task {
    ball_goal goal;
    slong precision; /* the working precision that the goal calls for */
    arb_t c;
    arb_t alpha;
    arb_t alpha3;
} ball_task;

/* Gets the value of each entry once, in any order and from any thread: two balls if it is complex.
 */
typedef struct ball_sink {
    void (*take)(void *target, size_t place, arb_srcptr value);
    void *target;
} ball_sink;

typedef struct ball_window ball_window;

/* A route has one of three pairs of functions: each does the work, and estimates it. */
typedef struct ball_route {
    const lgf_method_def *method; /* its `settings` point back to the route */

    /* One attempt at one value, which is two balls if it is complex. */
    void (*attempt)(arb_ptr value, const ball_task *task);
    double (*seconds)(const ball_goal *goal);
    bool rivals_heat_sum; /* quickest.h may use the heat sum in its place */
    bool cancels; /* it fails at a value that is MARGIN_MAX bits under the one at the origin */

    /* Any entries, with the precision raised by the route itself. */
    lgf_status (*prove)(const ball_task *task, const ball_entries *entries, ball_sink sink);
    lgf_cost (*prove_cost)(const ball_task *task, const ball_entries *entries);

    /* A whole window in the plane, from rational parameters. See ball_window.h. */
    lgf_status (*fill)(const ball_window *window);
    lgf_cost (*fill_cost)(const ball_window *window);
} ball_route;

extern const ball_route quadrature_2d_route, quadrature_3d_route, heat_sum_route, appell_route,
    hyp4f3_route;

/* ---- For the routes ---- */

/* ln of the radius to aim for, if the value is about exp(log_size). */
double ball_log_tolerance(const ball_goal *goal, double log_size);

/* ln of a size that the kernel exceeds at the origin, and a difference at the origin's neighbours.
 * A kernel that can change sign or cancel is certified relative to this. */
double ball_log_scale(const lgf_problem *problem);

/* A power of two near exp(logarithm). */
void ball_mag_from_log(mag_t result, double logarithm);

/* The cost of a multiplication at the goal's accuracy, over that at the accuracy of a double. */
double ball_slowdown(const ball_goal *goal);

/* The task's c^2. */
void ball_screening(acb_t c_squared, const ball_task *task, slong precision);

/* Copies a value to `parts`: its real part, and its imaginary part if the kernel is complex. */
void ball_store(arb_ptr parts, const acb_t value, const ball_task *task);

/* About how many bits too wide a value is for the goal, or 0 if it is tight enough. The relative
 * accuracy of a complex value is that of its modulus. */
double ball_missing_bits(arb_srcptr value, const ball_goal *goal);

/* ---- For the callers of a route ---- */

/* The goal of a reference_value, for LGF_AXES_MAX indices. */
ball_goal ball_double_goal(const lgf_problem *problem, const int64_t *index);

/* Checks a caller's arguments against the limits, and makes the goal of a reference_value from
 * them. If the route does not take the kernel, *route becomes the fallback that does. */
lgf_status ball_read_goal(const ball_route **route, lgf_lattice lattice, const lgf_options *options,
                          const int64_t *index, ball_goal *goal);

/* ball_read_goal for the calls of reference.h, which ignore a tolerance, a forced size and the fast
 * option. */
lgf_status ball_read_kernel(const ball_route **route, const lgf_lattice *lattice,
                            const lgf_options *options, const int64_t *index, ball_goal *goal);

/* Has Arb's caches for this thread released when it ends. */
void ball_use_thread(void);

/* Takes the exact parameters from the goal's doubles, and calls ball_use_thread. */
void ball_task_init(ball_task *task, const ball_goal *goal);
void ball_task_clear(ball_task *task);

/* Computes one value until it meets the goal. The route must have adopted the problem, as in
 * ball_read_goal. LGF_INACCURATE means a valid ball that is too wide. */
lgf_status ball_refine(arb_ptr value, const ball_route *route, const ball_task *task);

/* The ball as two doubles and a radius that covers their rounding. */
reference_value ball_round(const arb_t ball);

/* ball_round in a tenth of the time, for a radius that is larger by up to 2^-103 of the value. */
reference_value ball_round_quickly(const arb_t ball);

/* Writes the doubles nearest to the middles of `parts` balls, and returns a bound on their error.
 */
double ball_to_doubles(double *doubles, arb_srcptr value, int parts);

/* ball_refine, then ball_round on each part of the value. */
lgf_status ball_evaluate(const ball_route *route, const ball_goal *goal, reference_value *parts);

/* ball_read_goal and ball_evaluate, for a real kernel of order 2. */
lgf_status ball_reference(const ball_route *route, lgf_lattice lattice, bool difference,
                          const int64_t *index, reference_value *result);

/* The fields of an lgf_method_def whose tables come point by point from a route. */
#define BALL_METHOD(route)                                                                         \
    .settings = &(route), .full_precision = true, .cost = ball_cost, .point = ball_point

lgf_status ball_point(const lgf_problem *problem, const int64_t *index, double *value,
                      double *error);
lgf_cost ball_cost(const lgf_problem *problem, const lgf_range *ranges);

#endif
