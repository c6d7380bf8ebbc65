/* Figure 11: the time of every method against c. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

/* alpha is 1, which every method takes. */
enum { SIZE = 100, ENTRIES = SIZE * SIZE };
#define WHOLE_SECONDS 2.0
#define SAMPLE_SECONDS 0.25

static const double cs[] = {10,   3,    1,    0.3,  0.1,  0.03, 0.01,  0.003, 1e-3, 3e-4,
                            1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12};

/* The middles of a 3 x 3 grid of cells stand for the table. At large c they are all under the
 * tolerance, whatever a method gives, and so (1,0) is added. */
static const points sample = {
    10, {16, 16, 16, 50, 50, 50, 83, 83, 83, 1}, {16, 50, 83, 16, 50, 83, 16, 50, 83, 0}};

static table_trial try_sample(setup setup, const double *certified) {
    double values[POINTS_MAX];
    double references[POINTS_MAX];
    const timing timing = stopwatch_points(setup, &sample, values);
    points_pick(&sample, certified, SIZE, references);
    return (table_trial){timing_scaled(timing, ENTRIES / (double)sample.count),
                         worst_of(values, references, (table_shape){(int64_t)sample.count, 1})};
}

static void time_method(sheet *sheet, const method *method, double c, const double *certified) {
    const setup setup = timed_setup(method, c, 1);
    const double estimate = stopwatch_estimate(setup, SIZE);
    /* Only a method that does each entry alone can be timed on a sample. */
    const bool scaled = estimate > WHOLE_SECONDS && !method->def->table &&
                        estimate * (double)sample.count / ENTRIES <= SAMPLE_SECONDS;
    table_trial trial = {0};
    if (scaled) {
        trial = try_sample(setup, certified);
    } else if (estimate <= WHOLE_SECONDS) {
        trial = stopwatch_trial(setup, SIZE, certified, SIZE);
    }
    SHEET_NUMBERS(sheet, c);
    sheet_text(sheet, method->name);
    sheet_text(sheet, trial_met(trial) ? "met" : trial.timing.samples ? "missed" : "over budget");
    SHEET_NUMBERS(sheet, scaled);
    sheet_timing(sheet, trial.timing);
}

static void compute(const run *run) {
    for (size_t i = 0; i < COUNT(cs); i++) {
        double *certified = table_certify(cs[i], 1, (table_shape){SIZE, SIZE});
        for (size_t k = 0; k < method_count; k++) {
            time_method(run->timings, &methods[k], cs[i], certified);
        }
        free(certified);
    }
}

const experiment fig11_cost = {
    .name = "fig11_cost",
    .title = "Figure 11 (added): time against c",
    .caption = "The time of each method for [0,99]² at α = 1 and ε = 1e-10, on one thread, and the "
               "heat kernel with `--fast`. Marks on solid lines are measured times, and a cross is "
               "a table in which some entry misses ε, against Arb. Dotted lines are estimates: a "
               "method that does each entry alone, and expects to need over 2 s, is timed and "
               "checked on ten entries, and its time is scaled up. A line ends where the table "
               "would take over 2 s, and the ten entries over 0.25 s. The asymptotic form and the "
               "continuum's kernel take no tolerance, and are wrong near the origin.",
    .timing_header = "c,method,status,scaled," TIMING_COLUMNS,
    .run = compute,
};
