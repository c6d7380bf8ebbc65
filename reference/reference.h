/* Certified values from Arb, for tests, experiments and audits. Any number of threads may call.
 * Indices may be negative. On a status other than LGF_OK, lgf_last_error has the cause. */
#ifndef REFERENCE_REFERENCE_H
#define REFERENCE_REFERENCE_H

#include <lgf.h>
#include <math.h>
#include <stdbool.h>

/* The true value is within `radius` of value + low. The radius is under 1e-20 of the value, or for
 * a value near underflow a few times the least subnormal. */
typedef struct reference_value {
    double value; /* the double nearest to the middle of the ball */
    double low;   /* the rest of the middle */
    double radius;
} reference_value;

/* How far x is from the middle, also where that is less than an ulp. */
static inline double reference_error(reference_value reference, double x) {
    return fabs((x - reference.value) - reference.low);
}

/* Any kernel at one index, which has an entry for each axis: its real part, then its imaginary
 * part. Of the options, which may be NULL, it reads those that describe the kernel. At a higher
 * order, with a complex c^2 or a period, and for a difference in 3D, the radius is under 1e-20 of
 * the value or of the kernel at the origin, whichever is greater. */
lgf_status reference_kernel(const lgf_lattice *lattice, const lgf_options *options,
                            const int64_t *index, reference_value parts[2]);

/* B(n,m), or B(n,m) - B(0,0), which allows c = 0. A few milliseconds anywhere within the limits. */
lgf_status reference_certified(double c, double alpha, bool difference, int64_t n, int64_t m,
                               reference_value *result);

/* B(n,m) from Appell's F4, and for alpha = 1 from 4F3. The cost grows as 1/c^2. */
lgf_status reference_appell(double c, double alpha, int64_t n, int64_t m, reference_value *result);
lgf_status reference_hyp4f3(double c, int64_t n, int64_t m, reference_value *result);

/* The unbounded 3D kernel for c >= 0. Tens of milliseconds anywhere within the limits. */
lgf_status reference_certified_3d(double c, double alpha, double alpha3, int64_t n, int64_t m,
                                  int64_t l, reference_value *result);

/* ---- Many entries at once ----
 *
 * These calls serve every kernel, by the quickest route. They cost some tens of milliseconds, and
 * then microseconds for each entry. Of the options, which may be NULL, they read the threads and
 * those that describe the kernel. Work of more than an hour is refused before it starts. */

typedef struct reference_request {
    const lgf_lattice *lattice;
    const lgf_options *options;

    /* A window, with a range for each axis. It is packed with the last index fastest. */
    const lgf_range *ranges;

    /* If `ranges` is NULL: a list, with three indices for each point. In the plane l is 0. */
    size_t count;
    const int64_t *points;

    /* Each radius is at most the greater of `absolute` and `relative` times the modulus of the true
     * value. They cannot go below a few least subnormals and 1e-30, which is what 0 asks for. An
     * entry far under the kernel at the origin costs more, unless it is also under `absolute`. */
    double absolute;
    double relative;
} reference_request;

/* One value for each entry, or two if it is complex. LGF_INACCURATE means that all balls are valid,
 * and that some are wider than was asked for. */
lgf_status reference_prove(const reference_request *request, reference_value *values);

/* About what that takes on one thread, found in about a millisecond. Infinity if it is refused. */
double reference_prove_seconds(const reference_request *request);

/* reference_prove and its time for a window, to the accuracy of reference_kernel. */
lgf_status reference_window(const lgf_lattice *lattice, const lgf_options *options,
                            const lgf_range *ranges, reference_value *values);
double reference_window_seconds(const lgf_lattice *lattice, const lgf_options *options,
                                const lgf_range *ranges);

#endif
