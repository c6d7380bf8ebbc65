/* Kernels of any order and screening, for tests. */
#ifndef TESTS_LATTICES_H
#define TESTS_LATTICES_H

#include "harness/random.h"

#include <complex.h>
#include <lgf.h>

typedef struct test_kernel {
    lgf_lattice lattice;
    lgf_options options;
} test_kernel;

/* With alpha = alpha3 = 1. It is complex if c^2 is not real. */
test_kernel kernel_with(int axes, int order, double complex c_squared);

/* Any order, geometry and scalar type, with |c| and the couplings drawn from these limits. If c is
 * 0 in two dimensions, it is a difference. */
test_kernel kernel_random(random_state *random, double c_min, double c_max, double spread);

double complex kernel_c_squared(const test_kernel *kernel);

/* Values, as complex numbers whatever the kernel, and their errors. */
void kernel_table(const test_kernel *kernel, const lgf_range *ranges, double complex *values,
                  double *errors);
double complex kernel_value(const test_kernel *kernel, const int64_t *index, double *error);

/* The largest error that the manual allows a value. */
double kernel_promise(const test_kernel *kernel, double complex value);

/* Compares a single point, and the first entry of a window that starts there, with Arb. Returns the
 * larger error as a fraction of the error column. Each index is at most LGF_INDEX_MAX -
 * KERNEL_WINDOW. */
enum { KERNEL_WINDOW = 30 };
double kernel_check_with_arb(const test_kernel *kernel, const int64_t *index);

/* Fails, and prints the kernel and the place, if |error| is over the limit. */
void kernel_check(const test_kernel *kernel, const int64_t *index, double complex error,
                  double limit);

#endif
