/* Figure 3: the error of the trapezoid rule at c = 0.3, against F4 and against its bound. */
#include "experiments/support/experiment.h"
#include "experiments/support/trapezoid_rows.h"
#include "reference/as_printed.h"

static const double alphas[] = {1, 0.64};

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(alphas); i++) {
        for (int64_t npts = 20; npts <= 40; npts += 20) {
            for (int64_t m = 0; m <= 20; m += 10) {
                trapezoid_row_write(run->data,
                                    (trapezoid_row){0.3, alphas[i], npts, m, 1, "appell"});
            }
        }
    }
}

static void judge(rows data, claims *claims) {
    const double share = largest_ratio(data, "error", "bound");
    claims_add(claims,
               (claim){"fig03_bound", "The trapezoid rule's error stays under its bound", "always",
                       "no error exceeds its bound.", .verdict = reproduced_if(share <= 1)},
               "at most %.2g of the bound, in %zu cases", share, count_of(data));

    const rows fine = where(data, "npts", 40);
    const rows over = above(fine, "error", MISPRINT_FIGURE_3_ERROR);
    const double worst = largest(fine, "error");
    claims_add(claims,
               (claim){"fig03_size", "All errors are under 1e-7 at N_pts = 40", "under 1e-7",
                       "reproduced if all are under 1e-7, and corrected if all are under 1e-6.",
                       .verdict = corrected_if(worst < MISPRINT_FIGURE_3_ERROR, worst < 1e-6)},
               "up to %.2g; %zu errors are over 1e-7, at n = %g to %g", worst, count_of(over),
               smallest(over, "n"), largest(over, "n"));
}

const experiment fig03_trapezoid = {
    .name = "fig03_trapezoid",
    .title = "Figure 3: the trapezoid rule at c = 0.3",
    .caption = "The error of the rule with 2 N_pts nodes against Appell's F4, with the corrected "
               "bound at its best strip. The dotted line is the paper's 1e-7, and crosses mark the "
               "errors over it.",
    .data_header = TRAPEZOID_HEADER,
    .run = compute,
    .judge = judge,
};
