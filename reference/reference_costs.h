/* The empirical costs of the Arb methods, at the accuracy of a double. They choose between routes
 * and refuse hopeless work; no proof depends on them. Times are seconds on one core of a Zen 3. */
#ifndef REFERENCE_COSTS_H
#define REFERENCE_COSTS_H

#define HYPERGEOMETRIC_POINT_SECONDS 1e-5
#define APPELL_DEGREE_SECONDS 1e-6
#define HYP4F3_DEGREE_SECONDS 1.2e-6
#define CERTIFIED_POINT_SECONDS 1.5e-3
#define CERTIFIED_3D_POINT_SECONDS 0.05
#define CERTIFIED_PLANE_SECONDS 5e-4
#define CERTIFIED_HEAT_TERM_SECONDS 5e-5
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
