/* Figure 11: the time of every method against c. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

/* alpha is 1, which every method takes. */
enum { SIZE = 100, ENTRIES = SIZE * SIZE };
#define BUDGET_SECONDS 0.25

static const double cs[] = {10,   3,    1,    0.3,  0.1,  0.03, 0.01,  0.003, 1e-3, 3e-4,
                            1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12};

/* The middles of a 3 x 3 grid of cells stand for the table. */
static const int64_t sample_indices[] = {16, 50, 83};

typedef struct cost_sample {
    points points;
    double references[POINTS_MAX];
} cost_sample;

typedef struct cost_outcome {
    timing timing; /* no samples: over budget */
    bool scaled;   /* from the time of the sample */
    double values[POINTS_MAX];
} cost_outcome;

static cost_outcome time_whole(setup setup, const points *points) {
    double *table = allocate(ENTRIES, sizeof *table);
    cost_outcome outcome = {.timing = stopwatch_table(setup, SIZE, table)};
    for (size_t i = 0; i < points->count; i++) {
        outcome.values[i] = table[points->n[i] * SIZE + points->m[i]];
    }
    free(table);
    return outcome;
}

static cost_outcome time_scaled(setup setup, const points *points) {
    cost_outcome outcome = {.scaled = true};
    outcome.timing = stopwatch_points(setup, points, outcome.values);
    outcome.timing.median *= ENTRIES / (double)points->count;
    outcome.timing.best *= ENTRIES / (double)points->count;
    return outcome;
}

/* Only a method that does each entry alone can be timed on a sample. */
static cost_outcome time_method(const method *method, double c, const points *points) {
    const setup setup = {method->name, c, 1, .tolerance = TIMED_TOLERANCE};
    const double estimate = stopwatch_estimate(setup, SIZE);
    if (estimate <= BUDGET_SECONDS) {
        return time_whole(setup, points);
    }
    if (!method->def->table && estimate * (double)points->count / ENTRIES <= BUDGET_SECONDS) {
        return time_scaled(setup, points);
    }
    return (cost_outcome){.scaled = false};
}

static const char *status_of(const cost_outcome *outcome, const cost_sample *sample) {
    if (outcome->timing.samples == 0) {
        return "over budget";
    }
    worst_entry worst = {0};
    for (size_t i = 0; i < sample->points.count; i++) {
        worst_entry_note(&worst, outcome->values[i], sample->references[i]);
    }
    return worst.error <= TIMED_TOLERANCE ? "met" : "missed";
}

static void compute(const run *run) {
    cost_sample sample = {0};
    for (size_t i = 0; i < COUNT(sample_indices); i++) {
        for (size_t k = 0; k < COUNT(sample_indices); k++) {
            points_add(&sample.points, sample_indices[i], sample_indices[k]);
        }
    }
    /* At large c the rest of the sample is under the tolerance, whatever a method gives. */
    points_add(&sample.points, 1, 0);

    for (size_t i = 0; i < COUNT(cs); i++) {
        points_certify(&sample.points, cs[i], 1, sample.references);
        for (size_t k = 0; k < method_count; k++) {
            const cost_outcome outcome = time_method(&methods[k], cs[i], &sample.points);
            SHEET_NUMBERS(run->timings, cs[i]);
            sheet_text(run->timings, methods[k].name);
            sheet_text(run->timings, status_of(&outcome, &sample));
            SHEET_NUMBERS(run->timings, outcome.scaled);
            sheet_timing(run->timings, outcome.timing);
        }
    }
}

const experiment fig11_cost = {
    .name = "fig11_cost",
    .title = "Figure 11 (added): time against c",
    .caption = "The time of each method for [0,99]² at α = 1 and ε = 1e-10, on one thread. A "
               "method that does each entry alone, and expects to need over 0.25 s, is timed on "
               "ten entries and scaled up (`scaled` in the data). A line ends where even that "
               "would take over 0.25 s. Crosses mark a miss of ε on those ten entries, against "
               "Arb.",
    .timing_header = "c,method,status,scaled," TIMING_COLUMNS,
    .run = compute,
};
