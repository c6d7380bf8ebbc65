/* Figure 5: the Bessel integral with a cutoff, at c = 0.3. */
#include "experiments/parts/contest.h"

const speedups fig05_speedups = {"fig05", "c = 0.3", SPEEDUP_NEAR, 6, 500};

static void compute(const run *run) {
    contest_with_cutoffs(run, 0.3, 50);
}

static void judge(evidence files, claims *claims) {
    contest_judge_accuracy(files.data, "fig05", claims);
    contest_judge_speedups(files.timings, fig05_speedups, claims);
}

const experiment fig05_short = {
    .name = "fig05_short",
    .title = "Figure 5: against the Bessel integral at c = 0.3",
    .caption = CUTOFF_CAPTION PUBLISHED_CAPTION,
    .data_header = CONTEST_HEADER,
    .timing_header = CONTEST_TIMING_HEADER,
    .run = compute,
    .judge = judge,
};
