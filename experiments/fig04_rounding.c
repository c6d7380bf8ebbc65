/* Figure 4: the error of the trapezoid rule at c / sqrt(alpha) = 0.01, down to rounding. */
#include "experiments/support/experiment.h"
#include "experiments/support/trapezoid_rows.h"

#include <math.h>

enum { STEPS_IN_A_ROW = 40 };
static const int64_t ms[] = {0, 10, 20, 40, 80};
static const struct {
    double c;
    double alpha;
} problems[] = {{0.01, 1}, {0.008, 0.64}};

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(problems); i++) {
        for (int64_t npts = 1000; npts <= 2000; npts += 1000) {
            for (size_t k = 0; k < COUNT(ms); k++) {
                trapezoid_row_write(run->data,
                                    (trapezoid_row){problems[i].c, problems[i].alpha, npts, ms[k],
                                                    npts / STEPS_IN_A_ROW, "certified"});
            }
        }
    }
}

static void judge(rows data, claims *claims) {
    size_t violations = 0;
    for (size_t row = 0; row < count_of(data); row++) {
        violations += !(number_at(data, row, "error") <= number_at(data, row, "bound"));
    }
    const double share = largest_ratio(within(data, "error", 1e-13, INFINITY), "error", "bound");
    claims_add(claims,
               (claim){"fig04_bound", "The bound fails only below 1e-13, from rounding",
                       "a few failures at small n", "no error of 1e-13 or more exceeds its bound.",
                       .verdict = reproduced_if(share <= 1)},
               "errors over 1e-13 reach %.2g of the bound; it fails in %zu of %zu cases", share,
               violations, count_of(data));
}

const experiment fig04_rounding = {
    .name = "fig04_rounding",
    .title = "Figure 4: the trapezoid rule at c/√α = 0.01",
    .caption = "The error against Arb's quadrature at 41 values of n in each row, with the "
               "corrected bound at its best strip. The five rows nearly coincide, because the "
               "error is the alias B(2 N_pts − n, m), which hardly depends on m that far out. The "
               "floor of rounding is lower than the paper's, because the integrand is in a form "
               "that does not cancel. An error of zero is not drawn.",
    .data_header = TRAPEZOID_HEADER,
    .run = compute,
    .judge = judge,
};
