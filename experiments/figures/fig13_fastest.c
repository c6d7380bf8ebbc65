/* Figure 13: which method is fastest, over c and the size of the table. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

#define ALPHA 0.5

/* A method is not run if its own estimate is over this. */
#define BUDGET_SECONDS 1.0

/* A run that takes longer than this, and than CLOSE_FACTOR times a rival's, is not repeated. */
#define REPEAT_SECONDS 0.1
#define CLOSE_FACTOR 2

/* The squares start at (2,1). At the origin, on the axes and on the diagonal some method has a
 * closed form or a shorter sum. */
enum { FIRST_N = 2, FIRST_M = 1, SIZE_STEP = 4, LARGEST = 1024, WIDTH = FIRST_M + LARGEST };
static const double cs[] = {1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10};

/* One c and one size. The arrays have an entry for each method. */
typedef struct race_cell {
    double c;
    int64_t size;
    runner *runners;
    bool *met;
} race_cell;

static bool competes(const race_cell *cell, size_t i, bool of_paper) {
    return cell->met[i] && (methods[i].of_paper || !of_paper);
}

/* The runner with the least median among those that met the tolerance, or NULL. */
static const runner *leader_of(const race_cell *cell, bool of_paper) {
    const runner *leader = NULL;
    for (size_t i = 0; i < method_count; i++) {
        const runner *own = &cell->runners[i];
        if (competes(cell, i, of_paper) &&
            (!leader || own->timing.median < leader->timing.median)) {
            leader = own;
        }
    }
    return leader;
}

/* Whether method i leads, or is behind by no more than the spread of the two timings. */
static bool is_level(const race_cell *cell, size_t i, bool of_paper) {
    const runner *leader = leader_of(cell, of_paper);
    const timing own = cell->runners[i].timing;
    return leader && competes(cell, i, of_paper) && !timing_leads(leader->timing, own);
}

/* How many methods share first place with method i, itself included. 0 if it is behind. */
static int tied_with(const race_cell *cell, size_t i, bool of_paper) {
    int count = 0;
    for (size_t k = 0; k < method_count; k++) {
        count += is_level(cell, k, of_paper);
    }
    return is_level(cell, i, of_paper) ? count : 0;
}

/* Whether a method is slow, and far behind in every panel that it could win. */
static bool one_run_will_do(const race_cell *cell, size_t i) {
    const double own = cell->runners[i].first_seconds;
    bool beaten = !cell->met[i];
    for (size_t k = 0; k < method_count; k++) {
        beaten |= competes(cell, k, methods[i].of_paper) &&
                  own > CLOSE_FACTOR * cell->runners[k].first_seconds;
    }
    return own > REPEAT_SECONDS && beaten;
}

static void write_status(sheet *sheet, const race_cell *cell, size_t i) {
    SHEET_NUMBERS(sheet, cell->c, cell->size);
    sheet_text(sheet, methods[i].name);
    sheet_text(sheet, cell->met[i] ? "met" : cell->runners[i].function ? "missed" : "not run");
}

static void write_time(sheet *sheet, const race_cell *cell, size_t i) {
    const runner *own = &cell->runners[i];
    const runner *leader = leader_of(cell, false);
    write_status(sheet, cell, i);
    SHEET_NUMBERS(sheet, own == leader_of(cell, true), own == leader);
    sheet_timing(sheet, own->timing);
    sheet_rounded(sheet, leader && own->samples ? own->timing.median / leader->timing.median : NAN,
                  3);
    SHEET_NUMBERS(sheet, tied_with(cell, i, true), tied_with(cell, i, false));
}

static void race(const run *run, const race_cell *cell, const double *certified, double *values) {
    for (size_t i = 0; i < method_count; i++) {
        runner *own = &cell->runners[i];
        *own = runner_of(timed_setup(&methods[i], cell->c, ALPHA), FIRST_N, FIRST_M, cell->size,
                         values);
        own->setup.threads = run->timings ? 1 : 0; /* the drift check takes no times */
        cell->met[i] = false;
        if (methods[i].contends && runner_estimate(own) <= BUDGET_SECONDS) {
            runner_start(own);
            cell->met[i] = runner_met(own, certified, WIDTH);
        }
    }
    for (size_t i = 0; i < method_count; i++) {
        runner *own = &cell->runners[i];
        own->samples = !run->timings ? 0 : one_run_will_do(cell, i) ? 1 : own->samples;
    }
    race_run(cell->runners, method_count);
    for (size_t i = 0; i < method_count; i++) {
        if (methods[i].contends) {
            write_status(run->extra, cell, i);
        }
        if (methods[i].contends && run->timings) {
            write_time(run->timings, cell, i);
        }
    }
}

static void compute(const run *run) {
    race_cell cell = {.runners = allocate(method_count, sizeof *cell.runners),
                      .met = allocate(method_count, sizeof *cell.met)};
    double *values = table_allocate((table_shape){LARGEST, LARGEST});
    for (size_t i = 0; i < COUNT(cs); i++) {
        cell.c = cs[i];
        double *certified = table_certify(cell.c, ALPHA, (table_shape){FIRST_N + LARGEST, WIDTH});
        for (cell.size = 1; cell.size <= LARGEST; cell.size *= SIZE_STEP) {
            race(run, &cell, certified, values);
        }
        free(certified);
    }
    free(values);
    free(cell.met);
    free(cell.runners);
}

/* The time of the paper's best method over the heat kernel's, in the cells with c in [low, high].
 * A cell in which none of the paper's methods met the tolerance within the budget is left out. */
typedef struct lead {
    double least;
    double most;
} lead;

static lead lead_within(rows timings, double low, double high) {
    const rows theirs = where(within(timings, "c", low, high), "fastest_of_paper", 1);
    const rows ours = named(named(timings, "method", "heat"), "status", "met");
    lead lead = {NAN, NAN};
    for (size_t row = 0; row < count_of(theirs); row++) {
        const rows own = where(where(ours, "c", number_at(theirs, row, "c")), "size",
                               number_at(theirs, row, "size"));
        const double ratio =
            count_of(own) ? number_at(theirs, row, "seconds") / number_at(own, 0, "seconds") : 0;
        lead = (struct lead){fmin(lead.least, ratio), fmax(lead.most, ratio)};
    }
    return lead;
}

static void judge(evidence files, claims *claims) {
    const rows heat = named(files.timings, "method", "heat");
    const lead small = lead_within(files.timings, 0, 1e-3);
    const lead large = lead_within(files.timings, 0.1, INFINITY);
    claims_add(claims,
               (claim){"fig13_lead" TIMED_ENDING,
                       "On the same entries, the heat kernel beats the paper's methods at small c",
                       "", "for c ≤ 0.001 the best of them takes over twice as long in every cell.",
                       .verdict = found_if(small.least > 2),
                       .needs = within(heat, "tied", 0, INFINITY)},
               "their best takes %.1f to %.0f times as long for c ≤ 0.001, and %.1f to %.1f for "
               "c ≥ 0.1; of %zu cells the heat kernel wins %zu, ties %zu and loses %zu",
               small.least, small.most, large.least, large.most, count_of(heat),
               count_of(where(heat, "tied", 1)), count_of(above(heat, "tied", 1)),
               count_of(where(heat, "tied", 0)));
}

const experiment fig13_fastest = {
    .name = "fig13_fastest",
    .title = "Figure 13 (added): the fastest method",
    .caption =
        "The fastest method that meets ε = 1e-10 at every entry of a square table, for α = 0.5, "
        "with its time on one thread into memory that is already mapped. (a) Among the paper's "
        "methods. (b) Among all. A striped cell is a tie: the lead is under 10%, or within the sum "
        "of the two spreads. (c) Each method's time over that of the fastest, on the same axes. A "
        "method is not run if it expects to need over 1 s, and its cell is white.\n\nThe squares "
        "start at (2,1), where no method has a closed form. Every method but the continuum's "
        "kernel runs with `--fast`, so all compute the same entries, and at large c a large table "
        "is mostly the writing of zeros. The heat kernel then works only to ε, as its rivals do, "
        "and hands the smallest tables at large c to the paper's trapezoid rule. The recurrence "
        "gives all the digits whatever ε is.",
    .extra_header = "c,size,method,status",
    .timing_header = "c,size,method,status,fastest_of_paper,fastest," TIMING_COLUMNS
                     ",slowdown,tied_of_paper,tied",
    .run = compute,
    .judge = judge,
};
