/* Figure 13: which method is fastest, over c and the size of the table. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

#define ALPHA 0.5

/* A method is not run if its own estimate is over this. */
#define BUDGET_SECONDS 1.0

enum { SIZE_STEP = 4, LARGEST = 1024 };
static const double cs[] = {1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10};

/* The quickest that met the tolerance, or NULL. `trials` has one for each method. */
static const table_trial *fastest_of(const table_trial *trials, bool of_paper) {
    const table_trial *fastest = NULL;
    for (size_t i = 0; i < method_count; i++) {
        if (trial_met(trials[i]) && (methods[i].of_paper || !of_paper) &&
            (!fastest || trials[i].timing.median < fastest->timing.median)) {
            fastest = &trials[i];
        }
    }
    return fastest;
}

static void run_cell(sheet *sheet, double c, int64_t size, const double *certified) {
    table_trial *trials = allocate(method_count, sizeof *trials);
    for (size_t i = 0; i < method_count; i++) {
        const setup setup = timed_setup(&methods[i], c, ALPHA);
        trials[i] = methods[i].contends && stopwatch_estimate(setup, size) <= BUDGET_SECONDS
                        ? stopwatch_trial(setup, size, certified, LARGEST)
                        : (table_trial){0};
    }
    const table_trial *fastest = fastest_of(trials, false);
    for (size_t i = 0; i < method_count; i++) {
        const table_trial *own = &trials[i];
        if (methods[i].contends) {
            SHEET_NUMBERS(sheet, c, size);
            sheet_text(sheet, methods[i].name);
            sheet_text(sheet, trial_met(*own) ? "met" : own->timing.samples ? "missed" : "not run");
            SHEET_NUMBERS(sheet, own == fastest_of(trials, true), own == fastest);
            sheet_timing(sheet, own->timing);
            sheet_rounded(
                sheet,
                fastest && own->timing.samples ? own->timing.median / fastest->timing.median : NAN,
                3);
        }
    }
    free(trials);
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        double *certified = table_certify(cs[i], ALPHA, (table_shape){LARGEST, LARGEST});
        for (int64_t size = 1; size <= LARGEST; size *= SIZE_STEP) {
            run_cell(run->timings, cs[i], size, certified);
        }
        free(certified);
    }
}

const experiment fig13_fastest = {
    .name = "fig13_fastest",
    .title = "Figure 13 (added): the fastest method",
    .caption =
        "The fastest method that meets ε = 1e-10 at every entry of a square table at the origin, "
        "for α = 0.5, with its time on one thread into memory that is already mapped. (a) Among "
        "the paper's methods. (b) Among all. (c) Each method's time over that of the fastest, on "
        "the same axes; a cross is a table that misses ε. A method is not run if it expects to "
        "need over 1 s, and its cell is white.\n\nThe heat kernel runs with `--fast`, and so "
        "spends only what ε needs, as its rivals do. The recurrence gives all the digits whatever "
        "ε is. The first column is the origin alone. There the heat kernel and `continuum` return "
        "the lattice's closed form, so a win says nothing of K₀ or of the heat sum.",
    .timing_header = "c,size,method,status,fastest_of_paper,fastest," TIMING_COLUMNS ",slowdown",
    .run = compute,
};
