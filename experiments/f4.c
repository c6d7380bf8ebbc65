/* The time of [0,9]^2 by Appell's F4 and by the direct trapezoid rule. */
#include "experiments/parts/double_series.h"
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#define ALPHA 0.5
#define FAR_SLOWER 1000
#define DOUBLE_SERIES "double_series"
#define DOUBLE_SERIES_C_MIN 0.1
#define REPEAT_SECONDS 0.1
enum { SIZE = 10, ENTRIES = SIZE * SIZE, SAMPLE_N = 4, SAMPLE_M = 5 };
static const double cs[] = {0.3, 0.2, 0.1, 0.05};
static const char *const rivals[] = {"appell", "trapezoid"};

static void sum_double_series(const runner *runner) {
    *runner->values = double_series(runner->setup.c, ALPHA, SAMPLE_N, SAMPLE_M);
}

/* For the double series the middle entry stands for the table. A wrong value gets no time. */
static void race(sheet *sheet, double c) {
    double values[ENTRIES];
    runner runners[COUNT(rivals) + 1];
    size_t count = 0;
    for (; count < COUNT(rivals); count++) {
        const setup setup = {rivals[count], c, ALPHA, .tolerance = TIMED_TOLERANCE};
        runners[count] = runner_of(setup, 0, 0, SIZE, values);
        runner_start(&runners[count]);
        /* No verdict rests on the smallest c, at which a slow run is not repeated. */
        if (c < DOUBLE_SERIES_C_MIN && runners[count].first_seconds > REPEAT_SECONDS) {
            runners[count].samples = 1;
        }
    }
    if (c >= DOUBLE_SERIES_C_MIN) {
        runner *series = &runners[count++];
        *series =
            (runner){{DOUBLE_SERIES, .c = c}, .values = values, .function = sum_double_series};
        runner_start(series);
        double reference = NAN;
        points_certify(&(points){1, {SAMPLE_N}, {SAMPLE_M}}, c, ALPHA, &reference);
        series->samples = fabs(values[0] - reference) <= TIMED_TOLERANCE ? series->samples : 0;
    }
    race_run(runners, count);
    for (size_t i = 0; i < count; i++) {
        SHEET_NUMBERS(sheet, c);
        sheet_text(sheet, runners[i].setup.method);
        sheet_timing(sheet, timing_scaled(runners[i].timing, i < COUNT(rivals) ? 1 : ENTRIES));
    }
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        race(run->timings, cs[i]);
    }
}

static double seconds_of(rows timings, const char *method, double c) {
    return number_at(where(named(timings, "method", method), "c", c), 0, "seconds");
}

/* The p for which a method's time grows as 1/c^p, from c = 0.3 to 0.1. */
static double growth_of(rows timings, const char *method) {
    return log(seconds_of(timings, method, 0.1) / seconds_of(timings, method, 0.3)) / log(3);
}

static void judge(evidence files, claims *claims) {
    const rows timings = files.timings;
    const rows timed = above(named(timings, "method", DOUBLE_SERIES), "samples", 0);
    const double series = seconds_of(timings, DOUBLE_SERIES, 0.3);
    const double trapezoid = seconds_of(timings, "trapezoid", 0.3);
    const time_ratio ratio =
        time_ratio_of(series / trapezoid, timed, named(timings, "method", "trapezoid"));
    claims_add(claims,
               (claim){"f4_ratio_timing", "F4 is far slower than the trapezoid rule at c = 0.3",
                       "7.22 s against 0.00216 s",
                       "the double series takes at least 1000 times as long. The paper gives its "
                       "two times as a point of reference, and claims no ratio.",
                       .verdict = verdict_on_time(ratio, FAR_SLOWER, INFINITY), .needs = timed},
               "%.2g s against %.2g s (by our recurrence: %.2g s)", series, trapezoid,
               seconds_of(timings, "appell", 0.3));

    const double slower = seconds_of(timings, DOUBLE_SERIES, 0.1);
    const double growth = growth_of(timings, DOUBLE_SERIES);
    const time_ratio rise = time_ratio_of(slower / series, timed, timed);
    claims_add(claims,
               (claim){"f4_practical_timing", "F4 is impractical below c = 0.3",
                       "no result in a reasonable time",
                       "from c = 0.3 to 0.1 the time of the double series grows faster than 1/c², "
                       "where the trapezoid rule's nodes grow as 1/c.",
                       .verdict = verdict_on_time(rise, 3 * 3, INFINITY), .needs = timed},
               "its time grows as 1/c^%.1f: %.0f s at c = 0.1, and at that rate %.0f hours at "
               "c = 0.01 (by our recurrence: 1/c^%.1f, and %.2g s at c = 0.1)",
               growth, slower, slower * pow(10, growth) / 3600, growth_of(timings, "appell"),
               seconds_of(timings, "appell", 0.1));
}

const experiment f4 = {
    .name = "f4",
    .title = "The time of Appell's F4",
    .caption =
        "The table [0,9]² at α = 0.5, by F4 and by the direct trapezoid rule at ε = 1e-10. The "
        "verdicts take F4 as the paper does with mpmath: a double series in software floating "
        "point, whose cost tends to grow as 1/c⁴. It is timed at (4,5) and scaled to 100 entries. "
        "Our `appell` gets all the terms of one degree from a recurrence, so its cost grows as "
        "1/c².",
    .timing_header = "c,method," TIMING_COLUMNS,
    .run = compute,
    .judge = judge,
};
