/* Figure 8: the Bessel integral by QAGI, on the whole half line. */
#include "experiments/parts/contest.h"

#define SMALL_C 0.01
static const double cs[] = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2};

const speedups fig08_speedups = {"fig08", "c = 0.001 to 0.2", SPEEDUP_AT_LEAST, 15, 1000};

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        contest_without_cutoff(run, cs[i]);
    }
}

static void judge(evidence files, claims *claims) {
    const rows data = files.data;
    const rows bessel = named(data, "method", "bessel");
    const rows failing = above(within(bessel, "c", 0, SMALL_C), "failures", 0);
    claims_add(
        claims,
        (claim){
            "fig08_failure", "QAGI fails at small c", "some entries do not converge",
            "for some c up to 0.01 it reports a failure, in a table that does miss the tolerance.",
            .verdict = reproduced_if(largest(failing, "error") > TIMED_TOLERANCE)},
        "some fail at %zu of %zu values of c: up to %g of 10000 entries, with errors up to %.2g",
        count_of(above(bessel, "failures", 0)), count_of(bessel), largest(bessel, "failures"),
        largest(bessel, "error"));

    const rows converged = named(data, "method", "bessel_converged");
    const size_t silent = count_of(above(converged, "error", TIMED_TOLERANCE));
    claims_add(claims,
               (claim){"fig08_silent", "QAGI can miss the tolerance while it reports success",
                       "shown as a figure",
                       "some entry that it reports as converged is off by over 1e-10.",
                       .verdict = reproduced_if(silent > 0)},
               "at %zu of %zu values of c, with errors up to %.2g", silent, count_of(converged),
               largest(converged, "error"));
    contest_judge_accuracy(data, "fig08", claims);
    contest_judge_speedups(files.timings, fig08_speedups, claims);
}

const experiment fig08_infinite = {
    .name = "fig08_infinite",
    .title = "Figure 8: against the Bessel integral by QAGI",
    .caption = CONTEST_CAPTION PUBLISHED_CAPTION
    " A cross marks a table that misses ε, and a square one in which QAGI reports a failure. A "
    "cross alone is thus a miss without a warning. "
    "Failures at c = 0.001 are far more common with GSL's own Bessel "
    "function (`lgf-bessel --bessel gsl`) than with the one used here.",
    .data_header = CONTEST_HEADER,
    .timing_header = CONTEST_TIMING_HEADER,
    .run = compute,
    .judge = judge,
};
