/* A method from the table of methods, timed in a copy of this process. */
#include "attempt.h"

#include "lib/base/memory.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Quick methods are timed for this long. */
#define TIMING_SECONDS 0.05

/* In memory that the child shares. It reports after its first run and again after the repeats, so
 * that the first stands if the budget ends the repeats. */
typedef struct shared {
    const task *task;
    attempt attempt;
    timing repeated;
    _Atomic bool has_attempt;
    _Atomic bool has_repeated;
} shared;

typedef struct work {
    lgf_plan *plan;
    lgf_range ranges[LGF_AXES_MAX];
    double *values;
    lgf_status status;
} work;

static void compute(void *context) {
    work *work = context;
    work->status = method_replan(work->plan);
    if (work->status == LGF_OK) {
        work->status = lgf_plan_fill(work->plan, work->ranges, work->values, NULL, NULL);
    }
}

/* What is paid once: FFTW's planning, and memory with its page faults. */
static lgf_status set_up(const task *task, work *work, outcome *outcome) {
    const cell *cell = task->cell;
    lgf_options options = cell->options;
    outcome->was_fast = options.fast && method_meets(task->entrant->method, LGF_FAST);
    options.fast = outcome->was_fast;
    for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
        work->ranges[axis] = (lgf_range){0, cell->size[axis] - 1};
    }
    lgf_status status =
        method_plan_on(task->entrant->method, cell->lattice, &options, NULL, &work->plan);
    const double doubles = cell_entries(cell) * task->sample->parts;
    if (status == LGF_OK) {
        const lgf_cost table = {0, doubles * sizeof *work->values};
        status = lgf_check_cost(table, "the table", "ask for a smaller size");
    }
    if (status == LGF_OK) {
        status = lgf_plan_reserve(work->plan, work->ranges);
    }
    if (status != LGF_OK) {
        return status;
    }
    work->values = lgf_allocate((size_t)doubles, sizeof *work->values);
    for (size_t i = 0; work->values && i < (size_t)doubles; i++) {
        work->values[i] = NAN;
    }
    return work->values ? LGF_OK : LGF_NO_MEMORY;
}

static cell_status status_of(lgf_status status) {
    static const cell_status statuses[] = {[STATUS_DONE] = CELL_MET,
                                           [STATUS_MISSED] = CELL_MISSED,
                                           [STATUS_BAD_INPUT] = CELL_REFUSED,
                                           [STATUS_FAILURE] = CELL_FAILED};
    return statuses[exit_status_of(status)];
}

/* The first run warms the caches, and counts only if there is no time for two more. */
static void repeat(shared *shared, work *work, double remaining) {
    const double affordable = 0.8 * remaining / shared->attempt.outcome.time.median;
    if (affordable >= 2) {
        shared->repeated = timing_measure(compute, work, (int)fmin(RUNS_WANTED, affordable),
                                          fmin(TIMING_SECONDS, 0.25 * remaining));
        shared->has_repeated = true;
    }
}

/* What a reader of its time has to know about a method that succeeded. */
static const char *caveat_of(const task *task) {
    return task->entrant->method->def == &lgf_fft_method && cell_screening(task->cell) == 0
               ? "mean mode by the heat kernel"
               : "";
}

static int run_in_child(void *context) {
    shared *shared = context;
    const task *task = shared->task;
    outcome *outcome = &shared->attempt.outcome;
    work work = {.plan = NULL};
    const double start = timing_now();
    work.status = set_up(task, &work, outcome);
    outcome->setup = timing_now() - start;
    if (work.status == LGF_OK) {
        compute(&work);
    }
    const double elapsed = timing_now() - start;
    attempt_end(&shared->attempt, status_of(work.status),
                work.status == LGF_OK ? caveat_of(task) : lgf_last_error());
    if (outcome_has_numbers(outcome) && elapsed > task->budget) {
        attempt_end(&shared->attempt, CELL_OVER_BUDGET, "");
    }
    if (outcome_has_numbers(outcome)) {
        outcome->time = timing_summarise(&(double){elapsed - outcome->setup}, 1);
        sample_take(task->sample, work.values, shared->attempt.taken);
    }
    shared->has_attempt = true;
    if (outcome_has_numbers(outcome)) {
        repeat(shared, &work, task->budget - (timing_now() - start));
    }
    free(work.values);
    lgf_plan_destroy(work.plan);
    return 0;
}

void attempt_builtin(const task *task, attempt *attempt) {
    shared *shared = share_with_child(sizeof *shared);
    if (!shared) {
        attempt_end(attempt, CELL_FAILED, strerror(errno));
        return;
    }
    shared->task = task;
    shared->attempt = *attempt;
    const process_result result = process_run(
        &(process_request){.function = run_in_child, .context = shared, .seconds = task->budget});
    if (shared->has_attempt && (process_succeeded(&result) || result.end == PROCESS_TIMED_OUT)) {
        *attempt = shared->attempt;
        attempt->outcome.time = shared->has_repeated ? shared->repeated : attempt->outcome.time;
    } else {
        attempt_end_with_process(attempt, &result);
    }
    munmap(shared, sizeof *shared);
}
