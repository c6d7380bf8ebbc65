/* Figure 3: the error of the trapezoid rule at c = 0.3, against F4 and against its bound. */
#include "experiments/parts/trapezoid_rows.h"
#include "experiments/support/experiment.h"
#include "reference/as_printed.h"

static const double alphas[] = {1, 0.64};

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(alphas); i++) {
        for (int64_t npts = 20; npts <= 40; npts += 20) {
            for (int64_t m = 0; m <= 20; m += 10) {
                const trapezoid_row row = {0.3, alphas[i], npts, m, 1};
                const points points = trapezoid_row_points(row);
                double references[POINTS_MAX];
                points_evaluate(&points, &(setup){"appell", .c = row.c, .alpha = row.alpha},
                                references);
                trapezoid_row_write(run->data, row, references);
            }
        }
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    bool holds = true;
    double fraction = 0;
    for (size_t i = 0; i < COUNT(alphas); i++) {
        const double own =
            largest_ratio(where(data, "alpha", alphas[i]), "error", "bound") / sqrt(alphas[i]);
        holds = holds && own <= 1;
        fraction = fmax(fraction, own);
    }
    claims_add(claims,
               (claim){"fig03_bound", "The trapezoid rule's error stays under its bound", "always",
                       "no error exceeds the bound as printed, at its best strip. That is √α times "
                       "the one drawn.",
                       .verdict = reproduced_if(holds)},
               "at most %.2g of the bound, in %zu cases", fraction, count_of(data));

    const rows fine = where(data, "npts", 40);
    const rows over = above(fine, "error", MISPRINT_FIGURE_3_ERROR);
    const double worst = largest(fine, "error");
    claims_add(claims,
               (claim){"fig03_size", "All errors are under 1e-7 at N_pts = 40",
                       "under 1e-7 in all the cases", "no error with 80 nodes reaches 1e-7.",
                       .verdict = reproduced_if(worst < MISPRINT_FIGURE_3_ERROR)},
               "up to %.2g; %zu of %zu errors are over 1e-7, all among the last %g values of n. "
               "The authors' notebook samples only 20 of the 40 values of n",
               worst, count_of(over), count_of(fine),
               count_of(over) > 0 ? largest(fine, "n") - smallest(over, "n") + 1 : 0);
}

const experiment fig03_trapezoid = {
    .name = "fig03_trapezoid",
    .title = "Figure 3: the trapezoid rule at c = 0.3",
    .caption = "The error of the rule with 2 N_pts nodes against Appell's F4, at every n of the "
               "paper's three rows, with the corrected bound at its best strip. The dotted line is "
               "the paper's 1e-7, and the shaded band holds the errors over it. The authors' "
               "notebook samples only 20 of the 40 values of n, so it can miss those errors.",
    .data_header = TRAPEZOID_HEADER,
    .run = compute,
    .judge = judge,
};
