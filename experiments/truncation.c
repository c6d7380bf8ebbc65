/* How much a convolution loses if it drops the kernel wherever the decay bound is under epsilon. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

#define ALPHA 0.5
#define TOLERANCE 1e-10
static const double cs[] = {0.5, 1, 2, 4};

/* The first distance n + m at which the bound meets the tolerance. */
static int64_t reach_of_bound(double c) {
    int64_t reach = 0;
    for (double bound = INFINITY; bound > TOLERANCE;) {
        require_ok(lgf_decay_bound(c, ALPHA, ++reach, 0, &bound));
    }
    return reach;
}

/* The sum of B over the four quadrants at the distance |n| + |m| > 0, where B is under `limit`. */
static double ring_sum(const double *table, int64_t size, int64_t distance, double limit) {
    double sum = 0;
    for (int64_t n = 0; n <= distance; n++) {
        const double value = table[n * size + distance - n];
        sum += value < limit ? (n == 0 || n == distance ? 2 : 4) * value : 0;
    }
    return sum;
}

/* The kernel is positive, so the most that a source with |f| <= 1 can lose is the sum of what is
 * dropped. Beyond three times the reach that sum has nothing left to gain. */
static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        const int64_t reach = reach_of_bound(cs[i]);
        const int64_t size = 3 * reach;
        double *table = setup_table(&(setup){"heat", .c = cs[i], .alpha = ALPHA}, size);
        double beyond = 0;
        double small = 0;
        double loss = NAN;
        int64_t needed = size;
        for (int64_t distance = size - 1; distance > 0; distance--) {
            beyond += ring_sum(table, size, distance, INFINITY);
            small += ring_sum(table, size, distance, TOLERANCE);
            loss = distance == reach ? beyond : loss;
            needed = beyond <= TOLERANCE ? distance : needed;
        }
        SHEET_NUMBERS(run->data, cs[i], TOLERANCE, reach, needed, loss);
        SHEET_NUMBERS(run->extra, cs[i], TOLERANCE, small);
        free(table);
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    claims_add(claims,
               (claim){"truncation_loss", "The convolution can be cut short where B has decayed",
                       "stated in the section on decay",
                       "cut where the paper's bound meets ε, the loss is at most ε for every c.",
                       .verdict = reproduced_if(largest_ratio(data, "loss", "tol") <= 1)},
               "loses at most %.2g at ε = 1e-10; the bound asks for up to %.1f times the reach "
               "needed",
               largest(data, "loss"), largest_ratio(data, "reach", "reach_needed"));

    const double excess = largest_ratio(files.extra, "loss", "tol");
    claims_add(claims,
               (claim){"truncation_threshold", "Dropping every entry under ε can lose more than ε",
                       .rule = "for some c the entries under ε add up to more than ε.",
                       .verdict = found_if(excess > 1), .needs = files.extra},
               "up to %.0f ε, for a source no larger than 1", excess);
}

const experiment truncation = {
    .name = "truncation",
    .title = "Cutting the convolution short",
    .caption =
        "At α = 0.5 and c = 0.5, 1, 2 and 4, the kernel is dropped from the distance "
        "n + m at which the decay bound meets ε = 1e-10 (`reach`). `loss` is the sum of "
        "what is dropped, and so the largest error for any source no larger than 1. "
        "`reach_needed` is the shortest reach that would do. The extra file has the loss if the "
        "kernel is dropped wherever B itself is under ε. The sums are of the heat kernel's values.",
    .data_header = "c,tol,reach,reach_needed,loss",
    .extra_header = "c,tol,loss",
    .run = compute,
    .judge = judge,
};
