/* Figure 7: the Bessel integral with a cutoff, at c = 0.01. */
#include "experiments/parts/contest.h"

#define SIGNIFICANT 6

static void compute(const run *run) {
    contest_with_cutoffs(run, 0.01, 50000);
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const rows bessel = named(data, "method", "bessel");
    const double best = smallest(bessel, "error");
    claims_add(claims,
               (claim){"fig07_bessel", "The cut Bessel integral misses the tolerance at c = 0.01",
                       "no satisfactory accuracy",
                       "its largest error is over 1e-10 at every cutoff.",
                       .verdict = reproduced_if(best > TIMED_TOLERANCE)},
               "missed at %zu of %zu cutoffs; errors from %.2g to %.2g",
               count_of(above(bessel, "error", TIMED_TOLERANCE)), count_of(bessel), best,
               largest(bessel, "error"));
    contest_judge_accuracy(data, "fig07", claims);

    const rows timings = files.timings;
    const double trapezoid = smallest(named(timings, "method", "trapezoid"), "speedup");
    const double fft = smallest(named(timings, "method", "fft"), "speedup");
    const rows slower = named(timings, "method", trapezoid < fft ? "trapezoid" : "fft");
    const time_ratio speedup = time_ratio_of(isnan(trapezoid) ? NAN : smallest(slower, "speedup"),
                                             named(timings, "method", "bessel"), slower);
    claims_add(
        claims,
        (claim){"fig07_speedup_timing",
                "Speedups of the trapezoid rule and Algorithm 1 at c = 0.01", "significant",
                "at every cutoff both are at least 6, the least speedup that the paper quotes.",
                .verdict = verdict_on_time(speedup, SIGNIFICANT, INFINITY)},
        "at least %.0f and %.0f (heat kernel: %.0f)", trapezoid, fft,
        smallest(named(timings, "method", "heat"), "speedup"));
}

const experiment fig07_long = {
    .name = "fig07_long",
    .title = "Figure 7: against the Bessel integral at c = 0.01",
    .caption = CUTOFF_CAPTION " The paper gives no figure for these speedups.",
    .data_header = CONTEST_HEADER,
    .timing_header = CONTEST_TIMING_HEADER,
    .run = compute,
    .judge = judge,
};
