/* Figure 10: the chance that a random walk with killing reaches the origin. */
#include "experiments/parts/printed_rule.h"
#include "experiments/parts/walk_cases.h"
#include "experiments/support/experiment.h"

#include <stdlib.h>

/* p_k runs from 1e-5 to 1e-1. */
enum { HALVES_FIRST = 10, HALVES_LAST = 2, WALKS = HALVES_FIRST - HALVES_LAST + 1 };
static const char *const lines[] = {"axis", "diagonal"};

/* A curve has a tail if it falls under TAIL. Over its last two quarters the rates of a power law
 * differ by 40%, and those of a Gaussian by 29%; those of e^-r / sqrt(r) differ by under 5%. */
#define TAIL 1e-3
#define BEND_MAX 0.1

/* An absolute tolerance promises three digits down to here. */
#define PAPER_FLOOR (1e3 * PAPER_TOLERANCE)

static void write_extra(sheet *sheet, const char *method, const char *line, int halves, double m) {
    sheet_text(sheet, method);
    sheet_text(sheet, line);
    SHEET_NUMBERS(sheet, -0.5 * halves, m);
}

/* The paper's chance is C B / p2, with C = 1 / (1 + 2 alpha B(1,0) + 2 B(0,1)). An error of 1 in B
 * moves it by at most `gain`. */
static void measure_printed(sheet *sheet, const printed_method *method, int halves,
                            const double *references) {
    const walk_case walk = walk_of(halves);
    double *values = method->table(walk.c, walk.alpha, WALK_SHAPE);
    const double constant = 1 / (1 + 2 * walk.alpha * values[WALK_SIZE] + 2 * values[1]);
    for (int i = 0; i < WALK_ENTRIES; i++) {
        values[i] *= constant / walk.p2;
    }
    const double gain = constant * (1 / walk.p2 + 2 * walk.alpha + 2);
    const double rounding = gain * rounding_of_printed(walk.c, walk.alpha);
    write_extra(sheet, method->name, "table", halves, NAN);
    sheet_rounded(sheet, gain * PAPER_TOLERANCE, 2);
    sheet_worst(sheet, worst_of(values, references, WALK_SHAPE), rounding);
    for (size_t slope = 0; slope < COUNT(lines) && method->table == printed_algorithm; slope++) {
        for (int m = 0; m < WALK_SIZE; m++) {
            const int64_t i = walk_entry((int64_t)slope, m);
            if (references[i] >= PAPER_FLOOR) {
                write_extra(sheet, method->name, lines[slope], halves, m);
                SHEET_NUMBERS(sheet, NAN);
                sheet_worst(sheet, worst_of(values + i, references + i, (table_shape){1, 1}),
                            rounding);
            }
        }
    }
    free(values);
}

static void compute(const run *run) {
    walk_tables tables[WALKS];
    for (int k = 0; k < WALKS; k++) {
        const int halves = HALVES_FIRST - k;
        tables[k] = walk_tabulate(walk_of(halves));
        for (size_t i = 0; i < PRINTED_METHODS; i++) {
            measure_printed(run->extra, &printed_methods[i], halves, tables[k].references);
        }
        write_extra(run->extra, "heat", "table", halves, NAN);
        SHEET_NUMBERS(run->extra, NAN);
        sheet_worst(run->extra, worst_of(tables[k].values, tables[k].references, WALK_SHAPE),
                    rounding_of_heat(1));
    }
    for (size_t slope = 0; slope < COUNT(lines); slope++) {
        for (int k = 0; k < WALKS; k++) {
            for (int m = 0; m < WALK_SIZE; m++) {
                const int64_t i = walk_entry((int64_t)slope, m);
                sheet_text(run->data, lines[slope]);
                SHEET_NUMBERS(run->data, -0.5 * (HALVES_FIRST - k), (int)slope * m, m);
                sheet_relative(run->data, tables[k].values[i], tables[k].references[i],
                               rounding_of_heat(tables[k].references[i]));
            }
        }
    }
    for (int k = 0; k < WALKS; k++) {
        walk_tables_free(tables[k]);
    }
}

/* The fall of the logarithm for each step, over the `steps` steps up to m. */
static double decay_rate(rows curve, const char *column, size_t m, size_t steps) {
    return log(number_at(curve, m - steps, column) / number_at(curve, m, column)) / (double)steps;
}

static void judge_decay(rows data, const char *column, claim claim, claims *claims) {
    bool rising = true;
    bool steady = true;
    size_t tails = 0;
    double bend = 0;
    for (size_t i = 0; i < COUNT(lines); i++) {
        double previous = 0;
        for (int halves = HALVES_FIRST; halves >= HALVES_LAST; halves--) {
            const rows curve = where(named(data, "line", lines[i]), "log10_pk", -0.5 * halves);
            const size_t last = count_of(curve) - 1;
            const double rate = decay_rate(curve, column, last, last / 4);
            rising = rising && rate > previous;
            previous = rate;
            if (number_at(curve, last, column) < TAIL) {
                const double change =
                    fabs(decay_rate(curve, column, last - last / 4, last / 4) / rate - 1);
                tails++;
                steady = steady && change < BEND_MAX;
                bend = fmax(bend, change);
            }
        }
    }
    claim.rule = "on both lines the rate of decay over a curve's last quarter rises with p_k. On "
                 "each curve that ends under 1e-3 it is within 10% of the rate over the quarter "
                 "before, which a power law or a Gaussian is not.";
    claim.verdict = reproduced_if(rising && tails > 0 && steady);
    claims_add(claims, claim,
               "the rate %s with p_k, and is steady to %.1f%% on %zu tails, down to %.1g",
               rising ? "rises" : "does not rise", 100 * bend, tails, smallest(data, column));
}

static void judge(evidence files, claims *claims) {
    const rows tables = named(files.extra, "line", "table");
    const rows fft = named(tables, "method", "fft");
    const rows direct = named(tables, "method", "trapezoid");
    claims_add(
        claims,
        (claim){"fig10_methods",
                "The trapezoid rule and Algorithm 1 give the walk's chance of return everywhere",
                "stated in the section on the walk",
                "at every point of [0,99]², for each p_k, the error of each is within what ε = "
                "1e-10 in B allows (`allowed`).",
                .verdict = reproduced_if(largest_ratio(direct, "error", "allowed") <= 1 &&
                                         largest_ratio(fft, "error", "allowed") <= 1),
                .needs = tables},
        "%.2g and %.2g (heat kernel: %.2g)", largest(direct, "error"), largest(fft, "error"),
        largest(named(tables, "method", "heat"), "error"));
    judge_decay(above(files.extra, "m", -1), "worst_value",
                (claim){"fig10_decay",
                        "By Algorithm 1 the chance decays exponentially, faster with more killing",
                        "shown as a figure", .needs = files.extra},
                claims);
    judge_decay(files.data, "value",
                (claim){"fig10_decay_heat",
                        "By the heat kernel the chance decays so to the end of each curve",
                        .published = "shown as a figure"},
                claims);
}

const experiment fig10_walk = {
    .name = "fig10_walk",
    .title = "Figure 10: the random walk with killing",
    .caption = "The chance of reaching the origin for p₁ = 0.2(1 − p_k) and p₂ = 0.3(1 − p_k). The "
               "lines are by the heat kernel. The black dots are the paper's method, with its "
               "constant C and Algorithm 1 as printed at ε = 1e-10, down to 1e-7, where that "
               "tolerance still promises three digits. Figure 14 follows it further.",
    .data_header = "line,log10_pk,n,m," RELATIVE_COLUMNS,
    .extra_header = "method,line,log10_pk,m,allowed," WHOLE_COLUMNS,
    .run = compute,
    .judge = judge,
};
