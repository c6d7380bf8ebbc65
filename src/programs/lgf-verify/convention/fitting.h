/* Fits factor * kernel + offset to the sample_entries, by medians, so that wrong ones do no harm.
 */
#ifndef VERIFY_FITTING_H
#define VERIFY_FITTING_H

#include "convention/sample_entries.h"

/* `kernel` is its value at each witness. Without `offset` that is fitted too, and drops out. */
double fit_factor(const sample_entries *sample, const double complex *kernel, const double *offset);

double fit_offset(const sample_entries *sample, const double complex *kernel, double factor);

/* The factor that conventions bring in, such as -2 or 4 pi, which is near this one; or NaN. */
double usual_factor_near(double factor);

/* For the size of such a factor, if its digits do not show what it is: "4 pi". Otherwise NULL. */
const char *usual_factor_name(double factor);

#endif
