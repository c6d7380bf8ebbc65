/* The verdicts that Figures 5 to 8 share. */
#include "experiments/parts/contest.h"

/* How far a speedup may be from the published one, either way, and still be near it. */
#define NEAR_FACTOR 2

void contest_judge_accuracy(rows data, const char *figure, claims *claims) {
    const double trapezoid = largest(named(data, "method", "trapezoid"), "error");
    const double fft = largest(named(data, "method", "fft"), "error");
    claim claim = {
        .statement = "The trapezoid rule and Algorithm 1 meet the tolerance",
        .published = "under 1e-10",
        .rule = "the largest error of each is at most 1e-10.",
        .verdict = reproduced_if(trapezoid <= TIMED_TOLERANCE && fft <= TIMED_TOLERANCE),
    };
    snprintf(claim.id, sizeof claim.id, "%s_tolerance", figure);
    claims_add(claims, claim, "%.2g and %.2g (heat kernel: %.2g)", trapezoid, fft,
               largest(named(data, "method", "heat"), "error"));
}

static void judge_speedup(rows timings, speedups published, bool fft, claims *claims) {
    const char *method = fft ? "fft" : "trapezoid";
    const double figure = fft ? published.fft : published.trapezoid;
    const rows own = named(timings, "method", method);
    const double least = smallest(own, "speedup");
    const double most = largest(own, "speedup");
    const bool near = published.kind == SPEEDUP_NEAR;
    const double middle = sqrt(least * most);
    claim claim = {
        .rule = near ? "the geometric mean of the least and the greatest speedup over the cutoffs "
                       "is within a factor of 2 of the published one, either way."
                     : "the speedup is at least the published one in every case.",
        .verdict =
            holds_here_if(near ? middle >= figure / NEAR_FACTOR && middle <= figure * NEAR_FACTOR
                               : least >= figure),
    };
    snprintf(claim.id, sizeof claim.id, "%s_%s" TIMED_ENDING, published.figure, method);
    snprintf(claim.statement, sizeof claim.statement, "Speedup of %s at %s",
             fft ? "Algorithm 1" : "the trapezoid rule", published.scope);
    snprintf(claim.published, sizeof claim.published, "%s %g", near ? "near" : "at least", figure);
    const int decimals = least < 10;
    if (fft) {
        const rows heat = named(timings, "method", "heat");
        claims_add(claims, claim, "%.*f to %.0f (heat kernel: %.0f to %.0f)", decimals, least, most,
                   smallest(heat, "speedup"), largest(heat, "speedup"));
    } else {
        claims_add(claims, claim, "%.*f to %.0f", decimals, least, most);
    }
}

void contest_judge_speedups(rows timings, speedups published, claims *claims) {
    judge_speedup(timings, published, false, claims);
    judge_speedup(timings, published, true, claims);
}
