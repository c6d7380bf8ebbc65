/* Finds the screening constant c with which a table was made. */
#ifndef VERIFY_SCREENING_FIT_H
#define VERIFY_SCREENING_FIT_H

#include "audit/tolerance.h"
#include "convention/sampled_kernel.h"

/* Changes c in `kernel` so that scale * kernel + offset matches the sample entries nearest to the
 * origin, and evaluates it again. Of the values that match within `rounding`, it takes the one with
 * the fewest digits. Returns false if no other real c matches. */
bool fit_screening(const sample_entries *sample, double scale, double offset, tolerance rounding,
                   sampled_kernel *kernel);

#endif
