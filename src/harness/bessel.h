/* The Bessel integral, by GSL's adaptive quadrature. */
#ifndef HARNESS_BESSEL_H
#define HARNESS_BESSEL_H

#include "lib/kernels/method.h"

/* Its lgf_problem.settings. Zeros, or NULL, are the defaults. */
typedef struct bessel_settings {
    double tmax;     /* QAGS on [0, tmax] in place of QAGI */
    int gsl_bessel;  /* nonzero: GSL's scaled Bessel function in place of ours */
    int oscillatory; /* nonzero: the form over J_n J_m */
} bessel_settings;

extern const lgf_method_def bessel_method;

#endif
