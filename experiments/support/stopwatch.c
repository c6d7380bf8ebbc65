#include "experiments/support/stopwatch.h"

#include "experiments/support/require.h"

#include <time.h>

/* A sample repeats the call until it lasts this long, for the clock takes a microsecond to read. */
#define SAMPLE_SECONDS 5e-4

/* A call shorter than this is made once more before each sample, to warm the caches. */
#define WARM_SECONDS 2e-3

/* A call this long gains little from warm caches. So its first run counts, and it gets fewer. */
#define SLOW_SECONDS 0.01
enum { SLOW_SAMPLES = 3 };

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void fill_by_symmetry(const runner *runner) {
    const int64_t size = lgf_length(runner->ranges[0]);
    for (int64_t n = 0; n < size; n++) {
        double *row = runner->values + n * size;
        require_values(lgf_plan_fill(runner->plan, (lgf_range[]){{n, n}, {0, n}}, row, NULL, NULL));
        for (int64_t m = 0; m < n; m++) {
            runner->values[m * size + n] = row[m];
        }
    }
}

static void run_method(const runner *runner) {
    lgf_plan *plan = runner->plan;
    require_ok(method_replan(plan));
    if (runner->mirrors) {
        fill_by_symmetry(runner);
        return;
    }
    const points *points = runner->points;
    require_values(
        points ? lgf_plan_points(plan, points->count, points->n, points->m, runner->values, NULL)
               : lgf_plan_fill(plan, runner->ranges, runner->values, NULL, NULL));
}

static double time_batch(const runner *runner) {
    const double start = cpu_seconds();
    for (long i = 0; i < runner->batch; i++) {
        runner->function(runner);
    }
    return cpu_seconds() - start;
}

runner runner_of(setup setup, int64_t n, int64_t m, int64_t size, double *values) {
    runner made = {setup, .ranges = {{n, n + size - 1}, {m, m + size - 1}}};
    made.setup.threads = 1;
    made.values = values;
    return made;
}

double runner_estimate(const runner *runner) {
    lgf_plan *plan = setup_plan(&runner->setup);
    const double seconds = lgf_plan_cost(plan, runner->ranges).seconds;
    lgf_plan_destroy(plan);
    return seconds;
}

void runner_start(runner *runner) {
    if (!runner->function) {
        runner->function = run_method;
        runner->plan = setup_plan(&runner->setup);
        if (!runner->points) {
            require_ok(lgf_plan_reserve(runner->plan, runner->ranges));
        }
        /* An entry that the method fails to write must not pass on a rival's value. */
        const size_t count =
            runner->points ? runner->points->count : (size_t)lgf_entries(2, runner->ranges);
        for (size_t i = 0; i < count; i++) {
            runner->values[i] = NAN;
        }
    }
    runner->batch = 1;
    runner->first_seconds = time_batch(runner);
    runner->samples = runner->first_seconds > SLOW_SECONDS ? SLOW_SAMPLES : RUNNER_SAMPLES_MAX;
}

static double take_sample(runner *runner, int round) {
    if (round == 0 && runner->first_seconds > SLOW_SECONDS) {
        return runner->first_seconds;
    }
    if (runner->first_seconds < WARM_SECONDS) {
        runner->function(runner);
    }
    double seconds = time_batch(runner);
    while (round == 0 && seconds < SAMPLE_SECONDS) {
        runner->batch *= seconds < SAMPLE_SECONDS / 8 ? 8 : 2;
        seconds = time_batch(runner);
    }
    return seconds / (double)runner->batch;
}

void race_run(runner *runners, size_t count) {
    for (int round = 0; round < RUNNER_SAMPLES_MAX; round++) {
        for (runner *runner = runners; runner < runners + count; runner++) {
            if (round < runner->samples) {
                runner->seconds[round] = take_sample(runner, round);
            }
        }
    }
    for (runner *runner = runners; runner < runners + count; runner++) {
        if (runner->samples > 0) {
            runner->timing = timing_summarise(runner->seconds, runner->samples);
        }
        lgf_plan_destroy(runner->plan);
        runner->plan = NULL;
    }
}

timing timing_scaled(timing timing, double factor) {
    timing.median *= factor;
    timing.best *= factor;
    return timing;
}

bool runner_met(const runner *runner, const double *certified, int64_t width) {
    const points *points = runner->points;
    const lgf_range *ranges = runner->ranges;
    const double *value = runner->values;
    worst_entry worst = {0};
    for (size_t i = 0; points && i < points->count; i++) {
        worst_entry_note(&worst, *value++, certified[points->n[i] * width + points->m[i]]);
    }
    for (int64_t n = ranges[0].first; !points && n <= ranges[0].last; n++) {
        for (int64_t m = ranges[1].first; m <= ranges[1].last; m++) {
            worst_entry_note(&worst, *value++, certified[n * width + m]);
        }
    }
    return worst.error <= TIMED_TOLERANCE;
}
