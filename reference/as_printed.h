/* The paper's formulas as printed, where that is wrong. Tests and the report set them against
 * certified values; docs/corrections.md has the right forms. Nothing else should call them. */
#ifndef REFERENCE_AS_PRINTED_H
#define REFERENCE_AS_PRINTED_H

#include "reference/reference.h"

/* Theorem 2.1, with its further factor a^-(s+1). */
lgf_status misprint_appell(double c, double alpha, int64_t n, int64_t m, reference_value *result);

/* Theorem 2.2, with the upper parameters s/2, s/2. */
lgf_status misprint_hyp4f3(double c, int64_t n, int64_t m, reference_value *result);

/* The functions below are for c > 0, and for n, m, last >= 0. They take delta = 0.01 for the width
 * of the strip of analyticity. */

/* The bound on the trapezoid rule's error, and N_ap, with c^2/alpha - eta under the root of M. */
double misprint_trapezoid_bound(double c, double alpha, int64_t nodes, int64_t n);
int64_t misprint_nodes_approximate(double c, double alpha, int64_t n, double tolerance);

/* Algorithm 1 promises n = 0, ..., last, and returns n = 0, ..., this number less 1. */
int64_t misprint_algorithm_entries(double c, double alpha, int64_t last, double tolerance);

/* Figure 3 is said to have every error under this at N_pts = 40. */
#define MISPRINT_FIGURE_3_ERROR 1e-7

/* The paper's trapezoid rule, with its nodes at 2 pi k / nodes - pi. The text takes N_pts to be
 * `nodes`, but Figures 3 and 4 and Algorithm 1 have nodes = 2 N_pts. */
double misprint_trapezoid(double c, double alpha, int64_t nodes, int64_t n, int64_t m);

#endif
