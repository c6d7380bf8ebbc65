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
    const cell *cell;
    const sample *sample;
    double budget;
} task;

/* The outcome lacks its errors. Its status is what the method itself says: CELL_MET means that it
 * reported success. */
typedef struct attempt {
    outcome outcome;
    sampled_table *taken;
} attempt;

void attempt_builtin(const task *task, attempt *attempt);
void attempt_external(const task *task, attempt *attempt);

/* The command line of an external method in that cell, less --time, for the caller to free. */
char *external_command(const entrant *entrant, const cell *cell, bool fast);

/* Sets the status and the note. */
void attempt_end(attempt *attempt, cell_status status, const char *note);

/* The same for a child that gave no table. */
void attempt_end_with_process(attempt *attempt, const process_result *result);

/* Runs the task, and judges its table against the sample (attempt_judge.c). */
exit_status attempt_judge(const task *task, sample *sample, outcome *outcome);

#endif
