/* The empirical costs of the Arb methods, at the accuracy of a double. They choose between routes
 * and refuse hopeless work; no proof depends on them. Times are seconds on one core of a Zen 3. */
#ifndef REFERENCE_COSTS_H
#define REFERENCE_COSTS_H

#define HYPERGEOMETRIC_POINT_SECONDS 1e-5
#define APPELL_DEGREE_SECONDS 1e-6
#define HYP4F3_DEGREE_SECONDS 1.2e-6
#define CERTIFIED_POINT_SECONDS 1.5e-3
#define CERTIFIED_3D_POINT_SECONDS 0.05
#define PARTIAL_FRACTIONS_SECONDS 5e-4
#define SUM_LEAST_SECONDS 4e-3       /* no heat sum takes less */
#define SUM_ENTRY_SECONDS 1e-6       /* to fold, sort and round an entry */
#define SUM_TERM_SECONDS 1.5e-8      /* one term of a dot product */
#define SUM_FIXED_TERM_SECONDS 2e-9  /* the same in fixed point */
#define SUM_MODE_SECONDS 7e-7        /* one exponential, with what goes with it */
#define SUM_SEED_SECONDS 3e-7        /* one Bessel function, for each bit */
#define SUM_ERF_SECONDS 5e-7         /* one error function, for each bit */
#define RECURRENCE_SEED_SECONDS 7e-5 /* which has doubled at RECURRENCE_SEED_BITS */
#define RECURRENCE_SEED_BITS 1000.0
#define RECURRENCE_STRIP_SECONDS 3e-6
#define RECURRENCE_STEP_SECONDS 1e-6 /* of a walk, and more for each bit that it starts with */
#define RECURRENCE_STEP_BIT_SECONDS 2.7e-10
#define RECURRENCE_STENCIL_SECONDS 2.2e-7
#define RECURRENCE_ENTRY_SECONDS 5e-8
#define RECURRENCE_BIT_BYTES 10.0 /* the memory for the seeds and the walks */
#define DECIMAL_ENTRY_SECONDS 5e-6

#endif
