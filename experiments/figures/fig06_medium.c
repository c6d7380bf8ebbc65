/* Figure 6: the Bessel integral with a cutoff, at c = 0.1. */
#include "experiments/parts/contest.h"

const speedups fig06_speedups = {"fig06", "c = 0.1", SPEEDUP_NEAR, 20, 1650};

static void compute(const run *run) {
    contest_with_cutoffs(run, 0.1, 500);
}

static void judge(evidence files, claims *claims) {
    contest_judge_accuracy(files.data, "fig06", claims);
    contest_judge_speedups(files.timings, fig06_speedups, claims);
}

const experiment fig06_medium = {
    .name = "fig06_medium",
    .title = "Figure 6: against the Bessel integral at c = 0.1",
    .caption = CUTOFF_CAPTION PUBLISHED_CAPTION,
    .data_header = CONTEST_HEADER,
    .timing_header = CONTEST_TIMING_HEADER,
    .run = compute,
    .judge = judge,
};
