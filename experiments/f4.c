/* The time of [0,9]^2 by Appell's F4 and by the direct trapezoid rule. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#define ALPHA 0.5
#define PUBLISHED_RATIO (7.22 / 0.00216)
#define IMPRACTICAL_SECONDS 60
enum { SIZE = 10 };
static const double cs[] = {0.3, 0.2, 0.1, 0.05};
static const char *const rivals[] = {"appell", "trapezoid"};

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        for (size_t k = 0; k < COUNT(rivals); k++) {
            double values[SIZE * SIZE];
            const setup setup = {rivals[k], cs[i], ALPHA, .tolerance = TIMED_TOLERANCE};
            SHEET_NUMBERS(run->timings, cs[i]);
            sheet_text(run->timings, rivals[k]);
            sheet_timing(run->timings, stopwatch_table(setup, SIZE, values));
        }
    }
}

static double seconds_of(rows timings, const char *method, double c) {
    return number_at(where(named(timings, "method", method), "c", c), 0, "seconds");
}

static void judge_timings(rows timings, claims *claims) {
    const double appell = seconds_of(timings, "appell", 0.3);
    const double trapezoid = seconds_of(timings, "trapezoid", 0.3);
    claims_add(claims,
               (claim){"f4_ratio_timing", "F4 is far slower than the trapezoid rule at c = 0.3",
                       "7.22 s against 0.00216 s: 3343 times",
                       "the ratio is at least half the published one.",
                       .verdict = machine_dependent_if(appell / trapezoid >= PUBLISHED_RATIO / 2)},
               "%.2g s against %.2g s: %.0f times", appell, trapezoid, appell / trapezoid);

    const double slower = seconds_of(timings, "appell", 0.1);
    claims_add(
        claims,
        (claim){"f4_practical_timing", "F4 is impractical below c = 0.3",
                "no result in a reasonable time", "the table at c = 0.1 takes over a minute.",
                .verdict = machine_dependent_if(slower > IMPRACTICAL_SECONDS)},
        "%.2g s at c = 0.1, and %.2g s at c = 0.05", slower, seconds_of(timings, "appell", 0.05));
}

const experiment f4 = {
    .name = "f4",
    .title = "The time of Appell's F4",
    .caption = "The table [0,9]² at α = 0.5 and ε = 1e-10, by F4 in Arb and by the direct "
               "trapezoid rule. The paper sums F4 as a double series in mpmath. Here a recurrence "
               "gives all the terms of one degree at once, so the cost grows as 1/c² where the "
               "double series' grows as 1/c⁴.",
    .timing_header = "c,method," TIMING_COLUMNS,
    .run = compute,
    .judge_timings = judge_timings,
};
