/* Fits factor * kernel + offset to the sample entries by medians, so that a few wrong entries do no
 * harm. In each call, `kernel` holds the kernel's value at each sample entry. */
#ifndef VERIFY_FITTING_H
#define VERIFY_FITTING_H

#include "convention/sample_entries.h"

/* The factor under a known offset, or under any offset if `offset` is NULL. */
double fit_factor(const sample_entries *sample, const double complex *kernel, const double *offset);

double fit_offset(const sample_entries *sample, const double complex *kernel, double factor);

/* The usual factor, such as -2 or 4 pi, that is within 2% of this one; NaN if there is none. */
double usual_factor_near(double factor);

/* The name of |factor|, such as "4 pi", if it is a usual factor that involves pi; otherwise NULL.
 */
const char *usual_factor_name(double factor);

#endif
