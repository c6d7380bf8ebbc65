/* Whole windows of B by recurrence, in ball arithmetic. Four closed forms at the origin start it,
 * as in Morita, J. Math. Phys. 12 (1971). It is unstable, so the lost bits are supplied in advance.
 *
 * A window is cut along the diagonal into two octants, and the one with n > m is transposed. An
 * octant holds u(i,j) for i <= j, where
 *
 *   2a u(i,j) = p [u(i+1,j) + u(i-1,j)] + q [u(i,j+1) + u(i,j-1)],   2a = c^2 + 2 + 2 alpha,
 *
 * and (p,q) is (alpha,1), or (1,alpha) if it is transposed. Its rows of constant j come in strips.
 * The four values on a unit square give those on the next square, so a square "walks" along the top
 * two rows of a strip at high precision. The equation above then gives the strip's other rows. */
#ifndef REFERENCE_RECURRENCE_H
#define REFERENCE_RECURRENCE_H

#include "reference/ball/ball_window.h"

/* 2a, alpha and 1, times their common denominator. They are short and exact, so a step costs time
 * in proportion to the precision. */
typedef struct recurrence_weights {
    arb_t centre;
    arb_t coupling[2];
} recurrence_weights;

/* u at the corners of a unit square, with i first. */
typedef struct recurrence_square {
    arb_t u[2][2];
} recurrence_square;

/* An octant's part of a window, and how it is computed. Its rows of constant j come in strips. */
typedef struct octant {
    bool transposed;
    lgf_range i;
    lgf_range j; /* empty if the octant has no entry */
    double c;    /* these three steer the precision; no bound rests on them */
    double p;
    double q;
    double entry_bits; /* the accuracy that an entry is to have */
    double margin;     /* a factor on every estimate of lost bits */
    slong fixed_bits;  /* the one precision of all the work, or 0 */
    int64_t height;    /* of a strip */
    slong seed_bits;   /* the precision of the four values at the origin */
    lgf_cost cost;
    double worth; /* how many threads beyond the first its work would repay */
} octant;

/* The rows of a strip. Its top row is known from i = left to right. */
typedef struct octant_strip {
    lgf_range j;
    int64_t left;
    int64_t right;
    slong walk_bits;    /* the precision of the walk along the top two rows */
    slong stencil_bits; /* and of the lattice equation, which gives the rest */
} octant_strip;

/* Gets u(i,j), from any thread. Returns whether the ball is tight enough. */
typedef bool octant_sink(const void *context, const octant *octant, int64_t i, int64_t j,
                         const arb_t ball);

/* Plans one octant of a window whose indices are not negative. The diagonal belongs to the octant
 * that is not transposed. */
octant octant_plan(const ball_goal *goal, const lgf_range *ranges, bool transposed, double margin);

/* The strip whose lowest row is `bottom`. */
octant_strip octant_strip_at(const octant *octant, int64_t bottom);

/* B(n,m) for n, m <= 1, or at c = 0 the difference. */
void recurrence_seed(recurrence_square *seeds, const ball_window *window, slong bits);

/* Hands each entry to the sink, and returns whether it accepted all of them. */
bool octant_fill(const octant *octant, const recurrence_weights *weights,
                 const recurrence_square *seeds, int threads, octant_sink *sink,
                 const void *context);

void recurrence_square_init(recurrence_square *square);
void recurrence_square_clear(recurrence_square *square);

#endif
