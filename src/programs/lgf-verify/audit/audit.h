/* Every entry against its true value: from Arb where that is affordable, and otherwise from the
 * heat kernel, with the worst entries from Arb. */
#ifndef VERIFY_AUDIT_H
#define VERIFY_AUDIT_H

#include "audit/claimed_kernel.h"

typedef struct tolerance {
    double absolute;
    double relative;
} tolerance;

static inline double tolerance_at(tolerance tolerance, double size) {
    const double allowed = tolerance.absolute + tolerance.relative * size;
    return allowed > LGF_VALUE_MIN ? allowed : LGF_VALUE_MIN;
}

/* Without flags: a relative 1e-10, plus this share of the largest true value in the table. The
 * share passes a table that is good to an absolute 1e-12 around the origin, and shrinks with the
 * values, so that zeros never pass for a far window. */
#define DEFAULT_RTOL 1e-10
#define DEFAULT_ATOL_SHARE 1e-11

typedef struct audit_request {
    claimed_kernel claim;
    tolerance tolerance;
    bool default_tolerance;
    size_t confirm;     /* how many of the worst entries go to Arb */
    double arb_seconds; /* they all go, if one thread would need no more than this */
} audit_request;

typedef enum error_measure {
    ERROR_ABSOLUTE,
    ERROR_RELATIVE,
    ERROR_OVER_ALLOWED,
    ERROR_MEASURES
} error_measure;

typedef struct audit {
    const input_table *table;
    audit_request request; /* with the tolerance in force */
    double *expected;      /* for each entry, with the scale and the offset */
    double *uncertainty;   /* a bound on the error of each expected value */
    bool *certain;         /* it comes from Arb */
    double largest_expected;
    double whole_seconds; /* what Arb would need for every entry, roughly */

    size_t *worst; /* entries by falling ERROR_OVER_ALLOWED */
    size_t worst_count;
    size_t certified;    /* expected values that come from Arb */
    size_t contradicted; /* times that Arb showed an earlier bound on the error to be wrong */

    size_t failed;     /* entries that are outside the tolerance by more than their uncertainty */
    size_t disproved;  /* those of them that Arb has judged, or that are not finite */
    size_t not_finite; /* NaN and infinities */
    size_t undecided;  /* entries that are nearer to the limit than their uncertainty */
    size_t unknown;    /* those of them whose uncertainty exceeds their whole tolerance */
    size_t untested;   /* true values so small that 0 would pass */
    size_t largest[ERROR_MEASURES]; /* the finite entry with the largest error, by each measure */
} audit;

/* Call audit_free whatever the status. The table must outlive the audit. */
exit_status audit_run(const input_table *table, const audit_request *request, audit *audit);
void audit_free(audit *audit);

/* Judges the entries again, by another tolerance. */
void audit_judge(audit *audit, tolerance tolerance);

static inline double complex audit_expected(const audit *audit, size_t i) {
    return value_at(audit->expected, audit->request.claim.lattice.is_complex, i);
}

static inline double audit_allowed(const audit *audit, size_t i) {
    return tolerance_at(audit->request.tolerance, magnitude(audit_expected(audit, i)));
}

/* Infinite for an entry that is not finite. Where the true value counts as 0, the relative error is
 * given as 0. */
double audit_error(const audit *audit, size_t i, error_measure measure);

bool audit_fails(const audit *audit, size_t i);

/* Whether the entry would get the same judgement from every value within its uncertainty. */
bool audit_decides(const audit *audit, size_t i);

/* Whether the outcome rests on Arb's balls alone. */
static inline bool audit_is_proved(const audit *audit) {
    return audit->failed > 0 ? audit->disproved > 0
                             : audit->certified == audit->table->count && audit->undecided == 0;
}

#endif
