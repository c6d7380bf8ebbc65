/* A method that is a shell command: the programs' flags go in, and their CSV comes out. */
#include "attempt.h"

#include "io/text/csv/csv.h"
#include "io/text/format.h"
#include "lib/base/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 3, FLAGS_SIZE = 256, REPEATS_IN_A_RUN = 3 };

/* Far more than any honest table takes, and far less than an endless loop writes. */
#define OUTPUT_BYTES_SPARE 1e7
#define OUTPUT_BYTES_PER_ENTRY 1e3

/* `repeats` is the value of --time, or 0 to leave it out. Only numbers are added to the command, so
 * nothing needs quoting. */
static process_result run_command(const task *task, int repeats, double seconds, FILE *output) {
    const sample *sample = task->sample;
    const size_t size = strlen(task->entrant->command) + FLAGS_SIZE;
    char *line = lgf_allocate(size, 1);
    if (!line) {
        return (process_result){.end = PROCESS_NOT_STARTED, .code = ENOMEM};
    }
    int length = snprintf(
        line, size, "%s --c %s --alpha %s --n 0:%" PRId64 " --m 0:%" PRId64 " --tol %s%s",
        task->entrant->command, real_text(sample->lattice.c).text,
        real_text(sample->lattice.alpha).text, sample->size.n - 1, sample->size.m - 1,
        real_text(task->tolerance).text, sample->options.difference ? " --difference" : "");
    if (sample->options.order > 2) {
        length += snprintf(line + length, size - (size_t)length, " --order %d",
                           (int)sample->options.order);
    }
    if (repeats > 0) {
        snprintf(line + length, size - (size_t)length, " --time %d", repeats);
    }
    const char *arguments[] = {"/bin/sh", "-c", line, NULL};
    const double entries = (double)sample->size.n * (double)sample->size.m;
    const process_result result = process_run(
        &(process_request){.arguments = arguments,
                           .output = output,
                           .output_bytes = OUTPUT_BYTES_SPARE + OUTPUT_BYTES_PER_ENTRY * entries,
                           .seconds = seconds});
    free(line);
    return result;
}

static bool wrote_values(const process_result *result) {
    return result->end == PROCESS_EXITED && has_results((exit_status)result->code);
}

/* The rows may come in any order, but each entry has to come once. */
static exit_status take_rows(const sample *sample, const csv_column *columns, size_t rows,
                             sampled_table *taken) {
    const table_size size = sample->size;
    if (rows != (size_t)(size.n * size.m)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "its output has %zu rows, not %" PRId64, rows,
                        size.n * size.m);
    }
    double *table = calloc(rows, sizeof *table);
    bool *seen = calloc(rows, sizeof *seen);
    exit_status status = table && seen ? STATUS_DONE : LGF_FAIL(STATUS_FAILURE, "out of memory");
    for (size_t i = 0; status == STATUS_DONE && i < rows; i++) {
        const int64_t n = columns[0].indices[i];
        const int64_t m = columns[1].indices[i];
        if (n < 0 || n >= size.n || m < 0 || m >= size.m || seen[n * size.m + m]) {
            status = LGF_FAIL(STATUS_BAD_INPUT,
                              "its output has (%" PRId64 ", %" PRId64 ") twice or unasked", n, m);
        } else {
            seen[n * size.m + m] = true;
            table[n * size.m + m] = columns[2].reals[i];
        }
    }
    if (status == STATUS_DONE) {
        sample_take(sample, table, taken);
    }
    free(table);
    free(seen);
    return status;
}

/* Closes the stream. */
static exit_status read_table(const sample *sample, FILE *stream, sampled_table *taken) {
    csv_column columns[COLUMNS] = {{.name = "n", .type = CSV_INDEX},
                                   {.name = "m", .type = CSV_INDEX},
                                   {.name = "value", .type = CSV_REAL, .any_name = true}};
    input input;
    csv_reader *reader = NULL;
    size_t rows = 0;
    rewind(stream);
    exit_status status = input_attach(&input, stream, "its output");
    if (status == STATUS_DONE) {
        status = csv_open(&reader, &input, columns, COLUMNS);
    }
    if (status == STATUS_DONE) {
        status = csv_read_columns(reader, columns, COLUMNS, &rows);
    }
    if (status == STATUS_DONE) {
        status = take_rows(sample, columns, rows, taken);
        csv_free_columns(columns, COLUMNS);
    }
    csv_close(reader);
    input_close(&input);
    return status;
}

/* The run whose table is judged. */
static process_result first_run(const task *task, int repeats, double seconds, attempt *attempt) {
    FILE *output = tmpfile();
    const process_result result = output
                                      ? run_command(task, repeats, seconds, output)
                                      : (process_result){.end = PROCESS_NOT_STARTED, .code = errno};
    if (!wrote_values(&result)) {
        attempt_end_with_process(attempt, &result);
        if (output) {
            fclose(output);
        }
        return result;
    }
    const bool read = read_table(task->sample, output, attempt->taken) == STATUS_DONE;
    if (result.seconds > seconds) {
        attempt_end(attempt, CELL_OVER_BUDGET, "");
    } else if (process_succeeded(&result)) {
        attempt_end(attempt, read ? CELL_MET : CELL_FAILED, read ? "" : lgf_last_error());
    } else {
        attempt_end_with_process(attempt, &result);
        attempt->outcome.status = read ? CELL_MISSED : CELL_FAILED;
    }
    return result;
}

/* The number after the last `key` on standard error, or NaN. */
static double reported(const process_result *result, const char *key) {
    double seconds = NAN;
    for (const char *at = strstr(result->errors, key); at; at = strstr(at + 1, key)) {
        char *end = NULL;
        const double number = strtod(at + strlen(key), &end);
        seconds = end > at + strlen(key) && isfinite(number) && number >= 0 ? number : NAN;
    }
    return seconds;
}

/* A program that reports its time is taken at its word. Any other is timed from start to end. */
static void time_runs(const task *task, const process_result *first, double remaining,
                      attempt *attempt) {
    const double deadline = timing_now() + remaining;
    const double own_time = reported(first, "seconds=");
    const bool reports = !isnan(own_time);
    const double forecast = first->seconds + (reports ? (REPEATS_IN_A_RUN - 1) * own_time : 0);
    double seconds[RUNS_WANTED] = {reports ? own_time : first->seconds};
    int count = 0;
    while (count < RUNS_WANTED && timing_now() + forecast < deadline) {
        const process_result result = run_command(task, reports ? REPEATS_IN_A_RUN : 0,
                                                  fmax(deadline - timing_now(), 1e-3), NULL);
        const double time = reports ? reported(&result, "seconds=") : result.seconds;
        if (!wrote_values(&result) || isnan(time)) {
            break;
        }
        seconds[count++] = time;
    }
    attempt->outcome.time = timing_summarise(seconds, count > 0 ? count : 1);
    attempt->outcome.setup = reports ? reported(first, "setup=") : NAN;
    if (!reports && attempt->outcome.status == CELL_MET) {
        attempt_end(attempt, CELL_MET, "timed from start to exit, for want of --time");
    }
}

void attempt_external(const task *task, attempt *attempt) {
    setenv("OMP_NUM_THREADS", real_text(task->threads).text, 1);
    process_result result = first_run(task, 1, task->budget, attempt);
    double remaining = task->budget - result.seconds;
    /* It may have been --time that the program turned down. */
    if (!outcome_has_numbers(&attempt->outcome) && result.end == PROCESS_EXITED && remaining > 0) {
        result = first_run(task, 0, remaining, attempt);
        remaining -= result.seconds;
    }
    if (outcome_has_numbers(&attempt->outcome)) {
        time_runs(task, &result, remaining, attempt);
    }
}
