/* Figure 4: the error of the trapezoid rule at c / sqrt(alpha) = 0.01, down to rounding. */
#include "experiments/parts/printed_rule.h"
#include "experiments/parts/trapezoid_rows.h"
#include "experiments/support/experiment.h"

#include <stdlib.h>

/* The paper's reference is its own rule with "10,000 quadrature points". Elsewhere it calls N_pts
 * that, so twice as many are tried too. */
enum { STEPS_IN_A_ROW = 40, NPTS_STEP = 1000, NPTS_MAX = 2000, REFERENCE_NPTS = 5000, WIDTH = 81 };
#define ROUNDING_LIMIT 1e-13

/* A largest error within this factor of the limit makes the verdict marginal. */
#define MARGINAL_FACTOR 2

static const int64_t ms[] = {0, 10, 20, 40, 80};
static const struct {
    double c;
    double alpha;
} problems[] = {{0.01, 1}, {0.008, 0.64}};

/* A row of the file for each step of n, with the printed bound at its first and its last n. */
static void write_blocks(sheet *sheet, const char *pair, trapezoid_row row, const double *values,
                         const double *references, double rounding) {
    for (int64_t n = 0; n < row.npts; n += row.step) {
        sheet_text(sheet, pair);
        SHEET_NUMBERS(sheet, row.alpha, row.npts, n, sqrt(row.alpha) * trapezoid_row_bound(row, n),
                      sqrt(row.alpha) * trapezoid_row_bound(row, n + row.step - 1));
        sheet_worst(
            sheet,
            worst_of(values + n * WIDTH, references + n * WIDTH, (table_shape){row.step, WIDTH}),
            rounding);
    }
}

static void measure_whole(sheet *sheet, trapezoid_row row, const double *certified) {
    const table_shape shape = {row.npts, WIDTH};
    const setup rule = {"trapezoid", row.c, row.alpha, .size = 2 * row.npts};
    double *ours = setup_window(&rule, shape);
    double *printed = printed_transform(row.c, row.alpha, row.npts, shape);
    double *finer = printed_transform(row.c, row.alpha, REFERENCE_NPTS, shape);
    double *finest = printed_transform(row.c, row.alpha, (int64_t)2 * REFERENCE_NPTS, shape);
    const double rounding = rounding_of_printed(row.c, row.alpha);
    write_blocks(sheet, "ours_arb", row, ours, certified, rounding_of(&rule, 0, WIDTH - 1, 0));
    write_blocks(sheet, "printed_arb", row, printed, certified, rounding);
    write_blocks(sheet, "printed_finer", row, printed, finer, rounding);
    write_blocks(sheet, "printed_finest", row, printed, finest, rounding);
    free(finest);
    free(finer);
    free(printed);
    free(ours);
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(problems); i++) {
        double *certified =
            table_certify(problems[i].c, problems[i].alpha, (table_shape){NPTS_MAX, WIDTH});
        for (int64_t npts = NPTS_STEP; npts <= NPTS_MAX; npts += NPTS_STEP) {
            trapezoid_row row = {problems[i].c, problems[i].alpha, npts,
                                 .step = npts / STEPS_IN_A_ROW};
            for (size_t k = 0; k < COUNT(ms); k++) {
                row.m = ms[k];
                const points points = trapezoid_row_points(row);
                double references[POINTS_MAX];
                points_pick(&points, certified, WIDTH, references);
                trapezoid_row_write(run->data, row, references);
            }
            measure_whole(run->extra, row, certified);
        }
        free(certified);
    }
}

/* Over the blocks whose error exceeds the bound in the given column. NaN exceeds it. */
typedef struct violations {
    size_t count;
    double error;
    double n;
} violations;

static violations violations_of(rows blocks, const char *bound) {
    violations found = {0};
    for (size_t row = 0; row < count_of(blocks); row++) {
        const double error = number_at(blocks, row, "error");
        if (!(error <= number_at(blocks, row, bound))) {
            found =
                (violations){found.count + 1, fmax(found.error, isnan(error) ? INFINITY : error),
                             fmax(found.n, number_at(blocks, row, "n"))};
        }
    }
    return found;
}

static void judge(evidence files, claims *claims) {
    const rows theirs = named(files.extra, "pair", "printed_finer");
    const violations certain = violations_of(theirs, "bound_last");
    const violations possible = violations_of(theirs, "bound");
    const bool marginal = fabs(log(possible.error / ROUNDING_LIMIT)) < log(MARGINAL_FACTOR);
    claims_add(
        claims,
        (claim){"fig04_bound", "The bound fails at small n, but only below 1e-13",
                "in two of the four panels",
                "with the paper's integrand, bound and reference, some error exceeds the bound, "
                "and all that may do so are under 1e-13.",
                .verdict = reproduced_if(certain.count > 0 && possible.error < ROUNDING_LIMIT),
                .needs = theirs},
        "%sit fails in %zu of %zu blocks, the last from n = %g, by errors up to %.2g; that is %.3g "
        "against 20,000 nodes, and %.2g against Arb",
        marginal ? "marginal: " : "", certain.count, count_of(theirs), possible.n, possible.error,
        violations_of(named(files.extra, "pair", "printed_finest"), "bound").error,
        violations_of(named(files.extra, "pair", "printed_arb"), "bound").error);

    const rows ours = named(files.extra, "pair", "ours_arb");
    const double fraction = largest_ratio(ours, "error", "bound");
    claims_add(
        claims,
        (claim){"fig04_cause", "Those failures come from finite precision", "stated in the text",
                "with an integrand that does not cancel, no error against Arb exceeds the bound.",
                .verdict = reproduced_if(fraction <= 1), .needs = ours},
        "at most %.2g of the bound, over %.0f entries", fraction, entries_of(ours));
}

const experiment fig04_rounding = {
    .name = "fig04_rounding",
    .title = "Figure 4: the trapezoid rule at c/√α = 0.01",
    .caption = "The error against Arb at 41 values of n in each row, with the corrected bound at "
               "its best strip. The five rows nearly coincide, because the error is the alias B(2 "
               "N_pts − n, m), which hardly depends on m that far out. An error of zero is not "
               "drawn. The grey line is the paper's way: the integrand as printed, which cancels, "
               "against the same rule with 10,000 nodes. It and the verdicts take the worst of "
               "every entry with m ≤ 80, in 40 blocks of n. The paper's 1e-13 is a size of "
               "rounding, so the verdict on it is marginal: another reference can turn it.",
    .data_header = TRAPEZOID_HEADER,
    .extra_header = "pair,alpha,npts,n,bound,bound_last," WHOLE_COLUMNS,
    .run = compute,
    .judge = judge,
};
