/* One method's go at one cell, in child processes, so that it can neither hang nor end the study.
 */
#ifndef COMPARE_ATTEMPT_H
#define COMPARE_ATTEMPT_H

#include "sample.h"

#include "io/system/process.h"

/* Runs are repeated for the timing until there are this many, if the budget allows. */
enum { RUNS_WANTED = 5 };

typedef struct task {
    const entrant *entrant;
    const sample *sample; /* has the problem and the size */
    double tolerance;
    double budget;
    int32_t threads;
    bool fast;
} task;

/* The outcome lacks its errors. Its status is what the method itself says: CELL_MET means that it
 * reported success. */
typedef struct attempt {
    outcome outcome;
    sampled_table *taken;
} attempt;

void attempt_builtin(const task *task, attempt *attempt);
void attempt_external(const task *task, attempt *attempt);

/* Sets the status and the note. */
void attempt_end(attempt *attempt, cell_status status, const char *note);

/* The same for a child that gave no table. */
void attempt_end_with_process(attempt *attempt, const process_result *result);

/* Zeros that a child process can write to, for munmap to release; or NULL. */
void *attempt_share(size_t bytes);

/* Runs the task, and judges its table against the sample. */
exit_status attempt_judge(const task *task, sample *sample, outcome *outcome);

#endif
