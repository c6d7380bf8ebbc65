/* Problems for the solver, and arrays that fit them. */
#ifndef TESTS_GRID_H
#define TESTS_GRID_H

#include "harness/random.h"

#include <lgf.h>
#include <stdbool.h>

typedef struct grid_problem {
    char sides[16];   /* such as "-- pp eo": open, periodic, even and odd. Two pairs in 2D */
    int64_t shape[3]; /* the last is 1 in 2D */
    double spacing[3];
    double screening;
    double imaginary; /* part of the squared screening */
    int order;
    int32_t isa;
    int ghosts;
    bool on_nodes;
    bool spectral;
    bool is_complex;
    const char *route; /* for $LGF_ROUTE, or NULL to leave the choice to the solver */
    bool removes_mean;
    int32_t stencil;
} grid_problem;

/* One problem for each route through the solver. */
extern const grid_problem grid_routes[];
extern const size_t grid_route_count;

/* An axis is periodic, or has one of nine pairs of sides. */
enum { GRID_AXIS_KINDS = 10 };

/* A small problem with these kinds of axes, awkward lengths and random options, but no screening.
 * The third kind is negative in 2D. */
grid_problem grid_draw(random_state *random, const int *kinds);

/* The same with random kinds, in 2D or 3D. */
grid_problem grid_draw_any(random_state *random, int axes);

int grid_axes(const grid_problem *problem);

/* 1 for an even wall, -1 for an odd one, else 0. */
int grid_wall(const grid_problem *problem, int axis, int side);

bool grid_is_periodic(const grid_problem *problem, int axis);
bool grid_is_open(const grid_problem *problem, int axis);

/* Whether f must have the mean 0. */
bool grid_is_singular(const grid_problem *problem);

/* Of f, and the doubles of u with its ghosts, which are at least those of f. */
int64_t grid_nodes(const grid_problem *problem);
int64_t grid_doubles(const grid_problem *problem);

/* That many zeros, or uniform numbers in [-1, 1). The caller frees them. */
double *grid_array(const grid_problem *problem);
double *grid_random(const grid_problem *problem, random_state *random);

/* Values on the walls of a problem, in the order of lgf_side. Each wall that can have values gets
 * none, a number, a face, or a face for each of `count` sources. They lie in `values`, which the
 * caller frees. */
typedef struct grid_walls {
    lgf_face faces[LGF_SIDES];
    double *values;
    int64_t doubles;
} grid_walls;

grid_walls grid_random_walls(const grid_problem *problem, int64_t count, random_state *random);

lgf_grid grid_describe(const grid_problem *problem);

/* Also sets $LGF_ROUTE. */
lgf_options grid_options(const grid_problem *problem, int32_t threads);

/* Fails the test unless the solver can be made. */
lgf_solver *grid_solver(const grid_problem *problem, int32_t threads, int32_t planning);

/* Says which problem it was if `error` passes `limit`, and fails the test. */
void grid_assert_within(const grid_problem *problem, const char *what, double error, double limit);

/* The status is as expected, and the message has these words. */
void grid_assert_refusal(lgf_status status, lgf_status expected, const char *words);

#endif
