/* What the routes through Arb share: a route makes one rigorous attempt at a value, and the code
 * here repeats it with more precision until the ball is tight enough. */
#ifndef REFERENCE_BALL_H
#define REFERENCE_BALL_H

#include "harness/methods.h"
#include "reference/reference.h"

/* From version 11 on, GCC takes the real part of a complex ball for an array that is too short. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif

#ifdef LGF_ARB_IN_FLINT
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb.h>
#include <acb_calc.h>
#include <acb_hypgeom.h>
#include <arb.h>
#include <arb_hypgeom.h>
#endif

/* No attempt works with more bits than this beyond those asked for. */
enum { BALL_EXTRA_BITS_MAX = 512 };

/* What is wanted, in doubles. They steer the work and its cost; no bound rests on them. */
typedef struct ball_goal {
    double c;
    double alpha;
    double alpha3; /* 0 in two dimensions */
    int64_t n;
    int64_t m;
    int64_t l;
    bool difference;
    slong bits;       /* the relative accuracy */
    double log_floor; /* ln of a radius that is small enough whatever the value, or -infinity */
} ball_goal;

/* A goal with its exact parameters. A route sees no negative index. */
typedef struct ball_task {
    ball_goal goal;
    slong precision;
    arb_t c;
    arb_t alpha;
    arb_t alpha3;
} ball_task;

typedef struct ball_route {
    const lgf_method_def *method; /* says what the route accepts */
    void (*attempt)(arb_t value, const ball_task *task);
    double (*seconds)(const ball_goal *goal);
} ball_route;

extern const ball_route certified_route, certified_3d_route, appell_route, hyp4f3_route;

/* ---- For the routes ---- */

/* ln of the radius to aim for, if the value is about exp(log_size). */
double ball_log_tolerance(const ball_goal *goal, double log_size);

/* A power of two near exp(logarithm). */
void ball_mag_from_log(mag_t result, double logarithm);

/* The cost of a multiplication at the goal's accuracy, over that at the accuracy of a double. */
double ball_slowdown(const ball_goal *goal);

/* ---- For their callers ---- */

/* The goal of a reference_value in two dimensions. */
ball_goal ball_double_goal(double c, double alpha, bool difference, int64_t n, int64_t m);

/* Whether the goal is within the limits, and one that the route takes on. */
lgf_status ball_check(const ball_route *route, const ball_goal *goal);

/* Takes the exact parameters from the goal's doubles. The thread's caches in Arb are from then on
 * released when it ends. */
void ball_task_init(ball_task *task, const ball_goal *goal);
void ball_task_clear(ball_task *task);

/* For a task that has passed ball_check. LGF_INACCURATE means a valid ball that is too wide. */
lgf_status ball_refine(arb_t value, const ball_route *route, const ball_task *task);

reference_value ball_round(const arb_t ball);

/* Checks, refines and rounds. */
lgf_status ball_reference(const ball_route *route, ball_goal goal, reference_value *result);

/* The `point` and `cost` of a method. */
lgf_status ball_point(const ball_route *route, const lgf_problem *problem, int64_t n, int64_t m,
                      double *value, double *error);
lgf_cost ball_cost(const ball_route *route, const lgf_problem *problem, lgf_range n, lgf_range m);

#endif
