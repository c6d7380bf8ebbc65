/* Figure 7: the Bessel integral with a cutoff, at c = 0.01. */
#include "experiments/support/contest.h"

static void compute(const run *run) {
    contest_with_cutoffs(run, 0.01, 50000);
}

static void judge(rows data, claims *claims) {
    const rows bessel = named(data, "method", "bessel");
    const double best = smallest(bessel, "error");
    claims_add(claims,
               (claim){"fig07_bessel", "The cut Bessel integral misses the tolerance at c = 0.01",
                       "at every cutoff", "its largest error is over 1e-10 at every cutoff.",
                       .verdict = reproduced_if(best > TIMED_TOLERANCE)},
               "missed at %zu of %zu cutoffs; errors from %.2g to %.2g",
               count_of(above(bessel, "error", TIMED_TOLERANCE)), count_of(bessel), best,
               largest(bessel, "error"));
    contest_judge_accuracy(data, "fig07", claims);
}

static void judge_timings(rows timings, claims *claims) {
    const double trapezoid = smallest(named(timings, "method", "trapezoid"), "speedup");
    const double fft = smallest(named(timings, "method", "fft"), "speedup");
    claims_add(claims,
               (claim){"fig07_speedup_timing",
                       "Speedups of the trapezoid rule and Algorithm 1 at c = 0.01", "significant",
                       "both are at least 2 at every cutoff.",
                       .verdict = machine_dependent_if(trapezoid >= 2 && fft >= 2)},
               "at least %.0f and %.0f (heat kernel: %.0f)", trapezoid, fft,
               smallest(named(timings, "method", "heat"), "speedup"));
}

const experiment fig07_long = {
    .name = "fig07_long",
    .title = "Figure 7: against the Bessel integral at c = 0.01",
    .caption = CUTOFF_CAPTION,
    .data_header = CONTEST_HEADER,
    .timing_header = CONTEST_TIMING_HEADER,
    .run = compute,
    .judge = judge,
    .judge_timings = judge_timings,
};
