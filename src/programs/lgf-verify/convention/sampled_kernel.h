/* A kernel at the sample entries of a table, each at the point that an interpretation gives it. */
#ifndef VERIFY_SAMPLED_KERNEL_H
#define VERIFY_SAMPLED_KERNEL_H

#include "convention/interpretation.h"
#include "convention/sample_entries.h"

/* Each array has an element for each sample entry. */
typedef struct sampled_kernel {
    interpretation interpretation;
    claimed_kernel claim;              /* with the interpretation's change of kernel made */
    double complex values[SAMPLE_MAX]; /* without the scale and the offset */
    double errors[SAMPLE_MAX];
    double largest; /* the greatest magnitude among the values */

    /* The entries at each of the six least distances from the origin have weights that add up to 1.
     * The others have 0. */
    double nearness[SAMPLE_MAX];
    double least_distance;
} sampled_kernel;

/* Fills in the rest from `interpretation` and `claim`. Returns false if there is no such kernel,
 * as when c or an index is past its limit. */
bool sampled_kernel_evaluate(const sample_entries *sample, sampled_kernel *kernel);

#endif
