/* The time of [0,9]^2 by Appell's F4 and by the direct trapezoid rule. */
#include "experiments/parts/double_series.h"
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#define ALPHA 0.5
#define FAR_SLOWER 1000
#define IMPRACTICAL_SECONDS 60
#define DOUBLE_SERIES "double_series"
#define DOUBLE_SERIES_C_MIN 0.1
enum { SIZE = 10, ENTRIES = SIZE * SIZE, SAMPLE_N = 4, SAMPLE_M = 5, SAMPLES = 3 };
static const double cs[] = {0.3, 0.2, 0.1, 0.05};
static const char *const rivals[] = {"appell", "trapezoid"};

typedef struct series_call {
    double c;
    double value;
} series_call;

static void call_series(void *context) {
    series_call *call = context;
    call->value = double_series(call->c, ALPHA, SAMPLE_N, SAMPLE_M);
}

/* The middle entry stands for the table. A wrong value has no time. */
static timing time_double_series(double c) {
    series_call call = {.c = c};
    const timing timing = timing_measure(call_series, &call, SAMPLES, 0);
    double reference = NAN;
    points_certify(&(points){1, {SAMPLE_N}, {SAMPLE_M}}, c, ALPHA, &reference);
    return fabs(call.value - reference) <= TIMED_TOLERANCE ? timing_scaled(timing, ENTRIES)
                                                           : (struct timing){0};
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        for (size_t k = 0; k < COUNT(rivals); k++) {
            double values[ENTRIES];
            const setup setup = {rivals[k], cs[i], ALPHA, .tolerance = TIMED_TOLERANCE};
            SHEET_NUMBERS(run->timings, cs[i]);
            sheet_text(run->timings, rivals[k]);
            sheet_timing(run->timings, stopwatch_table(setup, SIZE, values));
        }
        if (cs[i] >= DOUBLE_SERIES_C_MIN) {
            SHEET_NUMBERS(run->timings, cs[i]);
            sheet_text(run->timings, DOUBLE_SERIES);
            sheet_timing(run->timings, time_double_series(cs[i]));
        }
    }
}

static double seconds_of(rows timings, const char *method, double c) {
    return number_at(where(named(timings, "method", method), "c", c), 0, "seconds");
}

static void judge(evidence files, claims *claims) {
    const rows timings = files.timings;
    const rows timed = above(named(timings, "method", DOUBLE_SERIES), "samples", 0);
    const double series = seconds_of(timings, DOUBLE_SERIES, 0.3);
    const double trapezoid = seconds_of(timings, "trapezoid", 0.3);
    claims_add(claims,
               (claim){"f4_ratio_timing", "F4 is far slower than the trapezoid rule at c = 0.3",
                       "7.22 s against 0.00216 s",
                       "the double series takes at least 1000 times as long. The paper gives its "
                       "two times as a point of reference, and claims no ratio.",
                       .verdict = holds_here_if(series >= FAR_SLOWER * trapezoid), .needs = timed},
               "%.2g s against %.2g s (by our recurrence: %.2g s)", series, trapezoid,
               seconds_of(timings, "appell", 0.3));

    const double slower = seconds_of(timings, DOUBLE_SERIES, DOUBLE_SERIES_C_MIN);
    claims_add(claims,
               (claim){"f4_practical_timing", "F4 is impractical below c = 0.3",
                       "no result in a reasonable time",
                       "at c = 0.1 the double series takes over a minute for the 100 entries.",
                       .verdict = holds_here_if(slower > IMPRACTICAL_SECONDS), .needs = timed},
               "%.2g s at c = 0.2, and %.0f s at c = 0.1 (by our recurrence: %.2g s)",
               seconds_of(timings, DOUBLE_SERIES, 0.2), slower,
               seconds_of(timings, "appell", DOUBLE_SERIES_C_MIN));
}

const experiment f4 = {
    .name = "f4",
    .title = "The time of Appell's F4",
    .caption =
        "The table [0,9]² at α = 0.5, by F4 and by the direct trapezoid rule at ε = 1e-10. The "
        "verdicts take F4 as the paper does with mpmath: a double series in software floating "
        "point, whose cost grows as 1/c⁴. It is timed at (4,5) and scaled to 100 entries. Our "
        "`appell` gets all the terms of one degree from a recurrence, so its cost grows as 1/c².",
    .timing_header = "c,method," TIMING_COLUMNS,
    .run = compute,
    .judge = judge,
};
