/* The dot products of a batch in 126-bit fixed point, which is ten times quicker than in balls.
 *
 * Each column of each axis is scaled by a power of two, and its weight takes up the scales. One
 * bound then covers the radii of all weights and factors, and all the rounding, for every entry. */
#ifndef REFERENCE_SUM_FIXED_H
#define REFERENCE_SUM_FIXED_H

#include "reference/heat_sum/sum_factors.h"

/* (high 2^63 + low) / 2^126, with 0 <= low < 2^63. It is at most about 1/2 in size. */
typedef struct fixed_number {
    int64_t high;
    int64_t low;
} fixed_number;

typedef struct sum_fixed {
    slong columns;
    int parts;
    fixed_number *weights;               /* NULL if fixed point is not accurate enough */
    fixed_number *factors[LGF_AXES_MAX]; /* laid out like the balls that they come from */
    slong exponent;                      /* a dot product is to be multiplied by 2 to this power */
    mag_t error;
} sum_fixed;

/* `factors` has an item for each axis, of which those that are their own twin are filled. */
void sum_fixed_init(sum_fixed *fixed, const sum_factors *factors);
void sum_fixed_clear(sum_fixed *fixed);

/* The product of two rows, column by column. */
void sum_fixed_multiply(const sum_fixed *fixed, fixed_number *result, const fixed_number *x,
                        const fixed_number *y);

/* Balls that hold the dot product of the balls for which two rows stand. */
void sum_fixed_dot(const sum_fixed *fixed, arb_ptr result, const fixed_number *x,
                   const fixed_number *y);

#endif
