/* The paper's two methods to the letter, for the verdicts that must not rest on ours: the integrand
 * in its printed form, which cancels, and the printed number of nodes, which is neither corrected
 * nor rounded up to suit FFTW. Each table has m fastest, and is the caller's to free. */
#ifndef EXPERIMENTS_PRINTED_RULE_H
#define EXPERIMENTS_PRINTED_RULE_H

#include "experiments/support/measure.h"

/* The paper's only stated tolerance. */
#define PAPER_TOLERANCE 1e-10

/* Algorithm 1 with a given N_pts, which is at least shape.n - 1. */
double *printed_transform(double c, double alpha, int64_t npts, table_shape shape);

typedef double *printed_function(double c, double alpha, table_shape shape);

/* Algorithm 1, and the direct rule with N_ap(n) nodes, at PAPER_TOLERANCE. */
printed_function printed_algorithm;
printed_function printed_direct;

typedef struct printed_method {
    const char *name; /* of the same method in the library */
    printed_function *table;
} printed_method;

enum { PRINTED_METHODS = 2 };
extern const printed_method printed_methods[PRINTED_METHODS];

/* How far any of their values may move from one libm or compiler to another. */
double rounding_of_printed(double c, double alpha);

#endif
