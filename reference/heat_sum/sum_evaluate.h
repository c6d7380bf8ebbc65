/* A batch of entries of the heat sum, all with one rule and one set of factors. */
#ifndef REFERENCE_SUM_EVALUATE_H
#define REFERENCE_SUM_EVALUATE_H

#include "reference/heat_sum/sum_rule.h"

/* Up to about this precision, the dot products are taken in fixed point. */
enum { SUM_FIXED_BITS = 124 };

typedef struct sum_entry {
    int32_t index[LGF_AXES_MAX]; /* folded */
    int32_t exponent;            /* its radius is to be under 2 to this power */
    int32_t attempts;            /* so far */
    uint32_t place;              /* the caller's */
} sum_entry;

/* The one index that stands for all those which symmetry gives the same value: not negative, within
 * half a period, and ascending along axes that are alike. */
sum_entry sum_fold(const sum_kernel *kernel, const int64_t *index);

/* Orders entries by their indices, as qsort wants it. */
int sum_compare(const void *a, const void *b);

typedef struct sum_batch {
    const sum_kernel *kernel;
    slong exponent;       /* the radii are to be under about 2 to this power */
    slong term_precision; /* if nothing cancels, the terms need no more bits than this */
    int threads;

    /* Gets each entry once, from any thread, as kernel->parts balls. */
    void (*take)(void *context, sum_entry *entry, arb_srcptr value);
    void *context;

    const sum_plan *plan; /* NULL, or sizes of the rule to use whatever the error then is */
} sum_batch;

/* Computes the entries, which it reorders. For a difference, none of them may be the origin. A full
 * Mehrstellen stencil gives the kernel of its left side here. Fails if it would take too long or
 * too much memory. */
lgf_status sum_evaluate(const sum_batch *batch, sum_entry *entries, size_t count);

/* sum_evaluate for a full Mehrstellen stencil, from the left kernel at each entry's neighbours. */
lgf_status sum_evaluate_full(const sum_batch *batch, sum_entry *entries, size_t count);

/* The size of a batch, as far as its cost goes. */
typedef struct sum_shape {
    double entries;               /* distinct ones */
    double rows;                  /* distinct indices, if the last axis is left out */
    double indices[LGF_AXES_MAX]; /* distinct ones along each axis; 0 if an earlier axis serves */
    int64_t reach[LGF_AXES_MAX];  /* the greatest along each axis */
} sum_shape;

lgf_cost sum_batch_cost(const sum_batch *batch, const sum_shape *shape);

/* lgf_check_cost, with the heat sum's name and advice. */
lgf_status sum_afford(lgf_cost cost);

#endif
