/* Figure 11: the time of every method against c. */
#include "experiments/support/experiment.h"
#include "experiments/support/stopwatch.h"

#include <stdlib.h>

/* alpha is 1, which every method takes. Then B(n,m) = B(m,n), and HALF the entries give all. */
enum { SIZE = 100, ENTRIES = SIZE * SIZE, HALF = SIZE * (SIZE + 1) / 2 };

/* Below this estimate, the calls for the rows of the half cost more than they save. */
#define MIRROR_SECONDS 2e-4

/* Limits on a method's own estimate: for the whole table, and else for the sample. */
#define WHOLE_SECONDS 2.0
#define SAMPLE_SECONDS 0.25

/* A run that takes longer than this is not repeated. */
#define REPEAT_SECONDS 0.1

static const double cs[] = {10,   3,    1,    0.3,  0.1,  0.03, 0.01,  0.003, 1e-3, 3e-4,
                            1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12};

/* The middles of a 3 x 3 grid of cells stand for the table. At large c they are all under the
 * tolerance, whatever a method gives, and so (1,0) is added. */
static const points sample = {
    10, {16, 16, 16, 50, 50, 50, 83, 83, 83, 1}, {16, 50, 83, 16, 50, 83, 16, 50, 83, 0}};

/* Starts the runner if it is within the budget, and returns its status. */
static const char *enter(runner *runner, const method *method, const double *certified) {
    const double estimate = runner_estimate(runner);
    if (estimate > WHOLE_SECONDS) {
        /* Only a method that does each entry alone can be timed on a sample. */
        if (method->def->table || estimate * (double)sample.count / ENTRIES > SAMPLE_SECONDS) {
            return "over budget";
        }
        runner->points = &sample;
    } else {
        runner->mirrors = !method->def->table && estimate > MIRROR_SECONDS;
    }
    runner_start(runner);
    return runner_met(runner, certified, SIZE) ? "met" : "missed";
}

static void write_entry(sheet *sheet, const runner *runner, const char *status) {
    SHEET_NUMBERS(sheet, runner->setup.c);
    sheet_text(sheet, runner->setup.method);
    sheet_text(sheet, status);
}

static void race(const run *run, double c, double *values) {
    double *certified = table_certify(c, 1, (table_shape){SIZE, SIZE});
    runner *runners = allocate(method_count, sizeof *runners);
    const char **statuses = allocate(method_count, sizeof *statuses);
    for (size_t i = 0; i < method_count; i++) {
        runner *own = &runners[i];
        *own = runner_of(timed_setup(&methods[i], c, 1), 0, 0, SIZE, values);
        own->setup.threads = run->timings ? 1 : 0; /* the drift check takes no times */
        statuses[i] = enter(own, &methods[i], certified);
        write_entry(run->extra, own, statuses[i]);
        own->samples = !run->timings ? 0 : own->first_seconds > REPEAT_SECONDS ? 1 : own->samples;
    }
    race_run(runners, method_count);
    for (size_t i = 0; run->timings && i < method_count; i++) {
        const bool scaled = runners[i].points != NULL;
        write_entry(run->timings, &runners[i], statuses[i]);
        SHEET_NUMBERS(run->timings, scaled);
        sheet_timing(run->timings,
                     timing_scaled(runners[i].timing, scaled ? HALF / (double)sample.count : 1));
    }
    free(statuses);
    free(runners);
    free(certified);
}

static void compute(const run *run) {
    double *values = table_allocate((table_shape){SIZE, SIZE});
    for (size_t i = 0; i < COUNT(cs); i++) {
        race(run, cs[i], values);
    }
    free(values);
}

const experiment fig11_cost = {
    .name = "fig11_cost",
    .title = "Figure 11 (added): time against c",
    .caption =
        "The time of each method for [0,99]² at α = 1 and ε = 1e-10, on one thread. (a) The heat "
        "kernel and the paper's methods in doubles. (b) The others, with the heat kernel again. "
        "Every method with a tolerance runs with `--fast`, which gives them all the same entries "
        "to compute. The table is symmetric, and a method that does each entry alone computes only "
        "half of it, where that saves time. The heat kernel works only to ε, and hands the "
        "smallest tables at large c to the trapezoid rule. A cross in place of a mark is a table "
        "in which some entry misses ε, against Arb. The asymptotic form and the continuum's kernel "
        "take no tolerance: they compute "
        "every entry, and are wrong near the origin.\n\nOn a solid line each time is the median of "
        "three or seven samples. A mark on a dotted line is a single run, of over 0.1 s. A dotted "
        "line without marks is an estimate: a method that does each entry alone, and expects to "
        "need over 2 s, is timed and checked on ten entries, and its time is scaled up. A line "
        "ends where the table would take over 2 s, and the ten entries over 0.25 s. These limits "
        "count every entry, and not the half.",
    .sketch = "overview",
    .extra_header = "c,method,status",
    .timing_header = "c,method,status,scaled," TIMING_COLUMNS,
    .run = compute,
};
