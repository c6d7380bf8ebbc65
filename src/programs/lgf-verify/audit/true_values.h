/* The true value of each entry of a table, as a ball: a midpoint and a radius, in the table's own
 * units. The balls start from the heat kernel, whose radii are measured bounds. Arb's balls, whose
 * radii are proved, are then merged in one entry at a time. */
#ifndef VERIFY_TRUE_VALUES_H
#define VERIFY_TRUE_VALUES_H

#include "audit/claimed_kernel.h"

#include "reference/reference.h"

typedef struct true_values {
    const input_table *table;
    claimed_kernel claim;
    double *midpoint; /* claim_parts doubles for each entry */
    double *radius;   /* the least radius that the heat kernel or Arb gives */

    /* Both are NULL until true_values_prepare_proofs, and then 0 until Arb has a ball. So they take
     * memory only on the pages where it has one. */
    double *low;           /* what rounding `midpoint` to doubles lost */
    double *proved_radius; /* by Arb alone, so never under `radius` */

    size_t contradictions; /* balls of Arb's that lay outside the earlier ball: a fault in lgf */
} true_values;

/* One entry's true value is within `radius` of midpoint + low. */
typedef struct true_ball {
    double complex midpoint;
    double complex low;
    double radius;
    double proved_radius; /* infinite if Arb has no ball */
} true_ball;

/* Computes every ball by the heat kernel. Call true_values_free whatever the status. */
exit_status true_values_compute(const input_table *table, const claimed_kernel *claim,
                                true_values *truth);
void true_values_free(true_values *truth);

/* Makes room for Arb's balls. Returns false if memory is short. */
bool true_values_prepare_proofs(true_values *truth);

/* Merges Arb's ball for entry i, whose `parts` hold the kernel without the scale and the offset. A
 * wider ball adds its proof, but never replaces a narrower value that agrees with it. */
void true_values_merge(true_values *truth, size_t i, const reference_value *parts);

static inline true_ball true_ball_at(const true_values *truth, size_t i) {
    const bool is_complex = truth->claim.lattice.is_complex;
    const bool proved = truth->low && truth->proved_radius[i] > 0;
    return (true_ball){value_at(truth->midpoint, is_complex, i),
                       proved ? value_at(truth->low, is_complex, i) : 0, truth->radius[i],
                       proved ? truth->proved_radius[i] : INFINITY};
}

#endif
