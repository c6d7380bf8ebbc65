/* The error that an entry may have: atol + rtol |true value|, as in NumPy's allclose. */
#ifndef VERIFY_TOLERANCE_H
#define VERIFY_TOLERANCE_H

#include <lgf.h>
#include <math.h>

typedef struct tolerance {
    double absolute;
    double relative;
} tolerance;

/* The allowed error where the true value has this magnitude. */
static inline double tolerance_at(tolerance tolerance, double size) {
    return tolerance.absolute + tolerance.relative * size;
}

/* No smaller error ever counts. Doubles lose digits below 2.2e-308, and many programs flush them to
 * 0 there. */
#define UNDERFLOW_MIN 1e-306

/* The error that underflow can leave in the tail of a kernel that is then multiplied by `scale`.
 * Terms underflow in the course of a computation long before its result does. */
static inline double underflow_error(double scale) {
    return fmax(UNDERFLOW_MIN, LGF_VALUE_MIN * fmin(1, fabs(scale)));
}

/* A value that is not negative, rounded up to two digits so that a suggested flag can give it. */
double tolerance_round_up(double value);

#endif
