/* Figure 13: which method is fastest, over c and the size of the table. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

#define ALPHA 0.5

/* A method is not run if its own estimate is over the budget, or this many times the best time. */
#define BUDGET_SECONDS 1.0
#define HOPELESS_RATIO 20

static const double cs[] = {1e-6, 1e-4, 1e-3, 0.01, 0.1, 1, 10};
static const int64_t sizes[] = {1, 4, 16, 64, 256, 1024};

/* The paper's methods that can meet a tolerance in doubles, likely winners first; and then ours. */
static const char *const entrants[] = {"fft", "trapezoid", "series", "bessel", "heat"};
enum { OF_THE_PAPER = COUNT(entrants) - 1 };

typedef struct entry {
    const char *status;
    timing timing;
    double seconds; /* infinite unless it met the tolerance */
} entry;

typedef struct corners {
    points points;
    double references[4];
} corners;

static entry enter(setup setup, int64_t size, const corners *corners, double limit) {
    if (!(stopwatch_estimate(setup, size) <= limit)) {
        return (entry){"not run", .seconds = INFINITY};
    }
    double *table = allocate((size_t)(size * size), sizeof *table);
    const timing timing = stopwatch_table(setup, size, table);
    worst_entry worst = {0};
    for (size_t i = 0; i < corners->points.count; i++) {
        worst_entry_note(&worst, table[corners->points.n[i] * size + corners->points.m[i]],
                         corners->references[i]);
    }
    free(table);
    return worst.error <= TIMED_TOLERANCE ? (entry){"met", timing, timing.median}
                                          : (entry){"missed", timing, INFINITY};
}

/* Among the first `count` entries; -1 if none met the tolerance. */
static int fastest_of(const entry *entries, int count) {
    int fastest = -1;
    for (int i = 0; i < count; i++) {
        if (entries[i].seconds < (fastest < 0 ? INFINITY : entries[fastest].seconds)) {
            fastest = i;
        }
    }
    return fastest;
}

static void run_cell(sheet *sheet, double c, int64_t size) {
    corners corners = {.points = {4, {0, 0, size - 1, size - 1}, {0, size - 1, 0, size - 1}}};
    points_certify(&corners.points, c, ALPHA, corners.references);
    entry entries[COUNT(entrants)];
    double limit = BUDGET_SECONDS;
    for (int i = 0; i < (int)COUNT(entrants); i++) {
        const setup setup = {entrants[i], c, ALPHA, .tolerance = TIMED_TOLERANCE};
        entries[i] = enter(setup, size, &corners, i < OF_THE_PAPER ? limit : BUDGET_SECONDS);
        limit = fmin(limit, HOPELESS_RATIO * entries[i].seconds);
    }
    for (int i = 0; i < (int)COUNT(entrants); i++) {
        SHEET_NUMBERS(sheet, c, size);
        sheet_text(sheet, entrants[i]);
        sheet_text(sheet, entries[i].status);
        SHEET_NUMBERS(sheet, i == fastest_of(entries, OF_THE_PAPER),
                      i == fastest_of(entries, COUNT(entrants)));
        sheet_timing(sheet, entries[i].timing);
    }
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        for (size_t k = 0; k < COUNT(sizes); k++) {
            run_cell(run->timings, cs[i], sizes[k]);
        }
    }
}

const experiment fig13_fastest = {
    .name = "fig13_fastest",
    .title = "Figure 13 (added): the fastest method",
    .caption = "The fastest method that meets ε = 1e-10 at the four corners of a square table at "
               "the origin, for α = 0.5, with its time on one thread. (a) Among the paper's "
               "methods. (b) With the heat kernel. A method is not run if it expects to need over "
               "1 s, or over 20 times the best time so far; a white cell has no method left.",
    .timing_header = "c,size,method,status,fastest_of_paper,fastest," TIMING_COLUMNS,
    .run = compute,
};
