/* What Figures 3 and 4 share: the trapezoid rule of 2 N_pts nodes along a row, and its bound. */
#ifndef EXPERIMENTS_TRAPEZOID_ROWS_H
#define EXPERIMENTS_TRAPEZOID_ROWS_H

#include "experiments/support/measure.h"

#define TRAPEZOID_HEADER "alpha,npts,m,n,c,bound," ABSOLUTE_COLUMNS

typedef struct trapezoid_row {
    double c;
    double alpha;
    int64_t npts;
    int64_t m;
    int64_t step; /* n is 0, step, 2 step ... and npts - 1 */
} trapezoid_row;

points trapezoid_row_points(trapezoid_row row);

/* `references` are the values at those points. */
void trapezoid_row_write(sheet *sheet, trapezoid_row row, const double *references);

/* The corrected bound at its best strip. The printed one is sqrt(alpha) times this at every strip,
 * and so the stricter test for alpha < 1. */
double trapezoid_row_bound(trapezoid_row row, int64_t n);

#endif
