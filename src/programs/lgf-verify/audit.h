/* Every entry against the heat kernel, and the worst ones against Arb. */
#ifndef VERIFY_AUDIT_H
#define VERIFY_AUDIT_H

#include "subject.h"

#include <math.h>

/* The function that the table should hold. */
typedef struct claimed_kernel {
    double c;
    double alpha;
    bool difference;
} claimed_kernel;

typedef struct tolerance {
    double absolute;
    double relative;
} tolerance;

static inline double tolerance_at(tolerance tolerance, double expected) {
    return fmax(tolerance.absolute + tolerance.relative * fabs(expected), LGF_VALUE_MIN);
}

/* Without flags: a relative 1e-10, plus this share of the largest true value in the table. The
 * share passes a table that is good to an absolute 1e-12 around the origin, and shrinks with the
 * values, so that zeros never pass for a far window. */
#define DEFAULT_RTOL 1e-10
#define DEFAULT_ATOL_SHARE 1e-11

typedef struct audit_request {
    claimed_kernel kernel;
    tolerance tolerance;
    bool default_tolerance;
    size_t confirm; /* how many of the worst entries go to Arb */
    int32_t threads;
} audit_request;

typedef enum error_measure {
    ERROR_ABSOLUTE,
    ERROR_RELATIVE,
    ERROR_OVER_ALLOWED,
    ERROR_MEASURES
} error_measure;

typedef struct audit {
    const subject *table;
    tolerance tolerance;
    double *expected;    /* for each entry */
    double *uncertainty; /* a bound on the error of each expected value */
    double largest_expected;

    size_t *worst; /* entries by falling ERROR_OVER_ALLOWED */
    size_t worst_count;
    size_t confirmed;    /* expected values that come from Arb */
    size_t contradicted; /* those where Arb shows the heat kernel's error bound to be wrong */

    size_t failed;     /* entries that are certainly outside the tolerance, NaN included */
    size_t not_finite; /* NaN and infinities */
    size_t undecided;  /* entries that are nearer to the limit than their uncertainty */
    size_t untested;   /* true values so small that 0 would pass */
    size_t largest[ERROR_MEASURES]; /* the finite entry with the largest error, by each measure */
} audit;

/* Call audit_free whatever the status. The table must outlive the audit. */
exit_status audit_run(const subject *table, const audit_request *request, audit *audit);
void audit_free(audit *audit);

/* Infinite for an entry that is not finite. Where the true value counts as 0, the relative error is
 * given as 0. */
double audit_error(const audit *audit, size_t i, error_measure measure);

bool audit_fails(const audit *audit, size_t i);

#endif
