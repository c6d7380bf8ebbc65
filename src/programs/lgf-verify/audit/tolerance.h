/* The error that an entry may have: atol + rtol |true value|, as in NumPy's allclose. */
#ifndef VERIFY_TOLERANCE_H
#define VERIFY_TOLERANCE_H

#include <lgf.h>

typedef struct tolerance {
    double absolute;
    double relative;
} tolerance;

/* The allowed error where the true value has this magnitude. It is never under LGF_VALUE_MIN, below
 * which doubles underflow in the course of any computation. */
static inline double tolerance_at(tolerance tolerance, double size) {
    const double allowed = tolerance.absolute + tolerance.relative * size;
    return allowed > LGF_VALUE_MIN ? allowed : LGF_VALUE_MIN;
}

/* A value that is not negative, rounded up to two digits so that a suggested flag can give it. */
double tolerance_round_up(double value);

#endif
