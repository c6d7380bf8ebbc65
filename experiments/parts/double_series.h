/* Appell's F4 as the paper evaluates it: term by term over both indices, in software floating point
 * and to 16 digits, which is what mpmath does. It gives B(n,m) by the corrected Theorem 2.1. */
#ifndef EXPERIMENTS_DOUBLE_SERIES_H
#define EXPERIMENTS_DOUBLE_SERIES_H

#include <stdint.h>

double double_series(double c, double alpha, uint32_t n, uint32_t m);

#endif
