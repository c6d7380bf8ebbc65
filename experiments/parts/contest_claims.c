/* The verdicts that Figures 5 to 8 share. */
#include "experiments/parts/contest.h"

/* A speedup is near the published one if it is within this factor. */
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

static void judge_speedup(rows timings, speedups published, bool fft, bool in_numpy,
                          claims *claims) {
    const char *method = fft ? "fft" : "trapezoid";
    const double figure = fft ? published.fft : published.trapezoid;
    const rows own = named(timings, "method", method);
    const double least = smallest(own, "speedup");
    const double most = largest(own, "speedup");
    const bool near = published.kind == SPEEDUP_NEAR;
    const time_ratio speedup =
        time_ratio_of(near ? sqrt(least * most) : least, named(timings, "method", "bessel"), own);
    claim claim = {
        .rule = near ? "the geometric mean of the least and the greatest speedup is at least half "
                       "the published one. It exceeds the claim if it is clearly over twice that."
                     : "the speedup is at least the published one in every case.",
        .verdict = near ? verdict_on_time(speedup, figure / NEAR_FACTOR, figure * NEAR_FACTOR)
                        : verdict_on_time(speedup, figure, INFINITY),
    };
    snprintf(claim.id, sizeof claim.id, "%s_%s%s" TIMED_ENDING, published.figure, method,
             in_numpy ? "_numpy" : "");
    if (in_numpy) {
        snprintf(claim.beside, sizeof claim.beside, "%s_%s" TIMED_ENDING, published.figure, method);
    }
    snprintf(claim.statement, sizeof claim.statement, "Speedup of %s at %s%s",
             fft ? "Algorithm 1" : "the trapezoid rule", published.scope,
             in_numpy ? ", in NumPy and SciPy" : "");
    snprintf(claim.published, sizeof claim.published, "%s %g", near ? "near" : "at least", figure);
    const int decimals = least < 10;
    const rows heat = named(timings, "method", "heat");
    if (fft && count_of(heat) > 0) {
        claims_add(claims, claim, "%.*f to %.0f (heat kernel: %.0f to %.0f)", decimals, least, most,
                   smallest(heat, "speedup"), largest(heat, "speedup"));
    } else if (count_of(own) > 1) {
        claims_add(claims, claim, "%.*f to %.0f", decimals, least, most);
    } else {
        claims_add(claims, claim, "%.*f", decimals, least);
    }
}

void contest_judge_speedups(rows timings, speedups published, claims *claims) {
    judge_speedup(timings, published, false, false, claims);
    judge_speedup(timings, published, true, false, claims);
}

void contest_judge_numpy(rows timings, speedups published, claims *claims) {
    judge_speedup(timings, published, false, true, claims);
    judge_speedup(timings, published, true, true, claims);
}
