/* The trapezoid rule and Algorithm 1 exactly as printed, on the tables of Figures 5 to 8. */
#include "experiments/parts/contest.h"
#include "experiments/parts/printed_rule.h"

#include <stdlib.h>

static const double cs[] = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3};

static void compute(const run *run) {
    const table_shape shape = {CONTEST_SIZE, CONTEST_SIZE};
    for (size_t i = 0; i < COUNT(cs); i++) {
        double *references = table_certify(cs[i], CONTEST_ALPHA, shape);
        for (size_t k = 0; k < PRINTED_METHODS; k++) {
            double *values = printed_methods[k].table(cs[i], CONTEST_ALPHA, shape);
            SHEET_NUMBERS(run->data, cs[i]);
            sheet_text(run->data, printed_methods[k].name);
            sheet_worst(run->data, worst_of(values, references, shape),
                        rounding_of_printed(cs[i], CONTEST_ALPHA));
            free(values);
        }
        free(references);
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    claims_add(claims,
               (claim){"verbatim_tolerance",
                       "The trapezoid rule and Algorithm 1 meet the tolerance as printed, too",
                       "under 1e-10", "no entry of any table is off by over 1e-10.",
                       .verdict = reproduced_if(largest(data, "error") <= PAPER_TOLERANCE)},
               "%.2g and %.2g, over %.0f entries",
               largest(named(data, "method", "trapezoid"), "error"),
               largest(named(data, "method", "fft"), "error"), entries_of(data));
}

const experiment verbatim = {
    .name = "verbatim",
    .title = "The trapezoid rule and Algorithm 1 to the letter",
    .caption = "Figures 5 to 8 run the library's forms of the two methods, which have a corrected "
               "number of nodes, rounded up, and an integrand that does not cancel. Here both run "
               "as printed on the same tables, at all nine values of c.",
    .data_header = "c,method," WHOLE_COLUMNS,
    .run = compute,
    .judge = judge,
};
