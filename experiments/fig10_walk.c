/* Figure 10: the chance that a random walk with killing reaches the origin. */
#include "experiments/support/experiment.h"
#include "experiments/support/walk_cases.h"

/* p_k runs from 1e-5 to 1e-1. */
enum { HALVES_FIRST = 10, HALVES_LAST = 2 };
static const char *const lines[] = {"axis", "diagonal"};

static void compute(const run *run) {
    for (size_t slope = 0; slope < COUNT(lines); slope++) {
        for (int halves = HALVES_FIRST; halves >= HALVES_LAST; halves--) {
            const walk_case walk = walk_of(halves);
            const walk_line line = walk_along(walk, (int64_t)slope);
            for (int m = 0; m < WALK_SIZE; m++) {
                sheet_text(run->data, lines[slope]);
                SHEET_NUMBERS(run->data, -0.5 * halves, (int)slope * m, m);
                sheet_relative(run->data, line.values[m], line.references[m],
                               rounding_of_heat(line.references[m]));
            }
        }
    }
}

/* The fall of the logarithm for each step, over the ten steps up to m. */
static double decay_rate(rows curve, size_t m) {
    return log(number_at(curve, m - 10, "value") / number_at(curve, m, "value")) / 10;
}

static void judge(rows data, claims *claims) {
    const size_t last = WALK_SIZE - 1;
    bool rising = true;
    size_t tails = 0;
    double bend = 0;
    for (size_t i = 0; i < COUNT(lines); i++) {
        double previous = 0;
        for (int halves = HALVES_FIRST; halves >= HALVES_LAST; halves--) {
            const rows curve = where(named(data, "line", lines[i]), "log10_pk", -0.5 * halves);
            const double rate = decay_rate(curve, last);
            rising = rising && rate > previous;
            previous = rate;
            if (number_at(curve, last, "value") < 1e-3) {
                tails++;
                bend = fmax(bend, fabs(decay_rate(curve, last - 10) / rate - 1));
            }
        }
    }
    claims_add(
        claims,
        (claim){"fig10_decay",
                "The walk's chance of return decays exponentially, faster with more killing",
                "shown as a figure",
                "on both lines the rate of decay over the last ten steps rises with p_k, and "
                "on each curve that ends under 1e-3 it is within 2% of the rate over the "
                "ten steps before.",
                .verdict = reproduced_if(rising && tails > 0 && bend < 0.02)},
        "the rate %s with p_k, and is steady to %.1f%% on %zu tails; the relative error is at most "
        "%.1g, for values down to %.1g",
        rising ? "rises" : "does not rise", 100 * bend, tails, largest(data, "relative_error"),
        smallest(data, "value"));
}

const experiment fig10_walk = {
    .name = "fig10_walk",
    .title = "Figure 10: the random walk with killing",
    .caption = "The chance of reaching the origin for p₁ = 0.2(1 − p_k) and p₂ = 0.3(1 − p_k), by "
               "the heat kernel. Every point is compared with Arb.",
    .data_header = "line,log10_pk,n,m," RELATIVE_COLUMNS,
    .run = compute,
    .judge = judge,
};
