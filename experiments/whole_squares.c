/* The bounds of Figures 2 and 15 at every entry of a square, where those figures draw a few. */
#include "experiments/support/experiment.h"
#include "experiments/support/measure.h"

#include <stdlib.h>

#define SERIES_ALPHA 0.75
#define DECAY_ALPHA 0.5
enum { SERIES_SIZE = 10, DECAY_SIZE = 101, TERMS_STEP = 5 };

/* Each runs until the bound is as low as Figure 2 takes it. */
static const struct {
    double c;
    int64_t terms;
} series_cases[] = {{0.5, 200}, {0.75, 200}, {1, 100}, {1.5, 50}};
static const double decay_cs[] = {0.3, 1, 3};

static void measure_series(sheet *sheet, double c, int64_t terms_max) {
    const table_shape shape = {SERIES_SIZE, SERIES_SIZE};
    double *references = table_certify(c, SERIES_ALPHA, shape);
    for (int64_t terms = TERMS_STEP; terms <= terms_max; terms += TERMS_STEP) {
        const setup series = {"series", c, SERIES_ALPHA, .size = terms};
        double *values = setup_window(&series, shape);
        double bound = 0;
        require_ok(lgf_series_bound(c, SERIES_ALPHA, terms, &bound));
        sheet_text(sheet, "series");
        SHEET_NUMBERS(sheet, c, terms, bound);
        sheet_worst(sheet, worst_of(values, references, shape),
                    rounding_of(&series, 0, 0, references[0]));
        free(values);
    }
    free(references);
}

/* The first n + m terms are zero, so B itself is their error. A row is one such distance. */
static void measure_decay(sheet *sheet, double c) {
    double *references = table_certify(c, DECAY_ALPHA, (table_shape){DECAY_SIZE, DECAY_SIZE});
    for (int64_t distance = 0; distance < 2 * DECAY_SIZE - 1; distance++) {
        worst_entry worst = {0};
        for (int64_t n = 0; n < DECAY_SIZE; n++) {
            if (distance - n >= 0 && distance - n < DECAY_SIZE) {
                worst_entry_note(&worst, 0, references[n * DECAY_SIZE + distance - n]);
            }
        }
        double bound = 0;
        require_ok(lgf_decay_bound(c, DECAY_ALPHA, distance, 0, &bound));
        sheet_text(sheet, "decay");
        SHEET_NUMBERS(sheet, c, distance, bound);
        sheet_worst(sheet, worst, 0);
    }
    free(references);
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(series_cases); i++) {
        measure_series(run->data, series_cases[i].c, series_cases[i].terms);
    }
    for (size_t i = 0; i < COUNT(decay_cs); i++) {
        measure_decay(run->data, decay_cs[i]);
    }
}

static void judge(evidence files, claims *claims) {
    const rows series = named(files.data, "kind", "series");
    const rows decay = named(files.data, "kind", "decay");
    const double series_fraction = largest_ratio(series, "error", "bound");
    const double decay_fraction = largest_ratio(decay, "error", "bound");
    claims_add(claims,
               (claim){"whole_bounds", "The series' bound and the decay bound hold at every entry",
                       "for all n and m", "no error of the series, and no B, exceeds its bound.",
                       .verdict = reproduced_if(series_fraction <= 1 && decay_fraction <= 1)},
               "at most %.2g and %.2g of the bound, in %.0f and %.0f cases", series_fraction,
               decay_fraction, entries_of(series), entries_of(decay));
}

const experiment whole_squares = {
    .name = "whole_squares",
    .title = "The two bounds at every entry",
    .caption =
        "The series of Figure 2 on all of [0,10)², for every fifth N, and the B of Figure 15 "
        "on all of [0,100]², each against Arb and its bound.",
    .data_header = "kind,c,terms,bound," WHOLE_COLUMNS,
    .run = compute,
    .judge = judge,
};
