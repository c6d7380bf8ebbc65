/* A method that is a shell command: the programs' flags go in, and their CSV comes out. */
#include "attempt.h"

#include "io/text/csv/csv.h"
#include "io/text/format.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS_MAX = LGF_AXES_MAX + 2, REPEATS_IN_A_RUN = 3 };

/* Far more than any honest table takes, and far less than an endless loop writes. */
#define OUTPUT_BYTES_SPARE 1e7
#define OUTPUT_BYTES_PER_ENTRY 1e3

static void write_kernel_flags(FILE *stream, const cell *cell) {
    const lgf_lattice *lattice = &cell->lattice;
    const lgf_options *options = &cell->options;
    if (lattice->is_complex) {
        fprintf(stream, " --c-squared %s,%s", real_text(lattice->c_squared[0]).text,
                real_text(lattice->c_squared[1]).text);
    } else {
        fprintf(stream, " --c %s", real_text(lattice->c).text);
    }
    fprintf(stream, " --alpha %s", real_text(lattice->alpha).text);
    for (int axis = 0; axis < (lattice->axes == 3 ? 3 : 2); axis++) {
        fprintf(stream, " --%c 0:%" PRId64, "nml"[axis], cell -> size[axis] - 1);
    }
    fprintf(stream, " --tol %s%s", real_text(options->tolerance).text,
            options->difference ? " --difference" : "");
    if (options->order > 2) {
        fprintf(stream, " --order %d", (int)options->order);
    }
    if (options->stencil != LGF_STENCIL_CENTRED) {
        fprintf(stream, " --stencil %s", lgf_stencil_names[options->stencil]);
    }
    if (lattice->axes == 3) {
        fprintf(stream, " --alpha3 %s", real_text(lattice->alpha3).text);
    }
    if (lattice->period > 0) {
        fprintf(stream, " --period %" PRId64 "%s", lattice->period,
                options->spectral ? " --spectral" : "");
    }
}

/* `repeats` is the value of --time, or 0 to leave it out. Only numbers and fixed words are added to
 * the command, so nothing needs quoting. */
static char *command_line(const entrant *entrant, const cell *cell, bool fast, int repeats) {
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    if (stream) {
        fputs(entrant->command, stream);
        write_kernel_flags(stream, cell);
        fputs(fast ? " --fast" : "", stream);
        if (repeats > 0) {
            fprintf(stream, " --time %d", repeats);
        }
        fclose(stream);
    }
    return line;
}

char *external_command(const entrant *entrant, const cell *cell, bool fast) {
    return command_line(entrant, cell, fast, 0);
}

static process_result run_command(const task *task, bool fast, int repeats, double seconds,
                                  FILE *output) {
    char *line = command_line(task->entrant, task->cell, fast, repeats);
    if (!line) {
        return (process_result){.end = PROCESS_NOT_STARTED, .code = ENOMEM};
    }
    const char *arguments[] = {"/bin/sh", "-c", line, NULL};
    const double entries = cell_entries(task->cell);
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

/* The place of a row's entry in the packed table, or -1 if it is outside. */
static int64_t place_of_row(const cell *cell, const csv_column *columns, size_t row,
                            int64_t *index) {
    int64_t place = 0;
    bool inside = true;
    for (int axis = 0; axis < (cell->lattice.axes == 3 ? 3 : 2); axis++) {
        index[axis] = columns[axis].indices[row];
        inside = inside && index[axis] >= 0 && index[axis] < cell->size[axis];
        place = inside ? place * cell->size[axis] + index[axis] : -1;
    }
    return place;
}

/* The rows may come in any order, but each entry has to come once. */
static exit_status take_rows(const task *task, const csv_column *columns, size_t rows,
                             sampled_table *taken) {
    const int axes = task->cell->lattice.axes;
    const int parts = task->sample->parts;
    if ((double)rows != cell_entries(task->cell)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "its output has %zu rows, not %.0f", rows,
                        cell_entries(task->cell));
    }
    double *table = calloc(rows, (size_t)parts * sizeof *table);
    bool *seen = calloc(rows, sizeof *seen);
    exit_status status = table && seen ? STATUS_DONE : LGF_FAIL(STATUS_FAILURE, "out of memory");
    for (size_t row = 0; status == STATUS_DONE && row < rows; row++) {
        int64_t index[LGF_AXES_MAX] = {0};
        const int64_t place = place_of_row(task->cell, columns, row, index);
        if (place < 0 || seen[place]) {
            status = LGF_FAIL(STATUS_BAD_INPUT, "its output has %s twice or unasked",
                              lgf_name_place(axes, index).text);
            break;
        }
        seen[place] = true;
        for (int part = 0; part < parts; part++) {
            table[place * parts + part] = columns[axes + part].reals[row];
        }
    }
    if (status == STATUS_DONE) {
        sample_take(task->sample, table, taken);
    }
    free(table);
    free(seen);
    return status;
}

/* Closes the stream. */
static exit_status read_table(const task *task, FILE *stream, sampled_table *taken) {
    csv_column columns[COLUMNS_MAX] = {{.name = "n", .type = CSV_INDEX},
                                       {.name = "m", .type = CSV_INDEX},
                                       {.name = "l", .type = CSV_INDEX}};
    size_t count = task->cell->lattice.axes == 3 ? 3 : 2;
    if (task->cell->lattice.is_complex) {
        columns[count++] = (csv_column){.name = "real", .type = CSV_REAL};
        columns[count++] = (csv_column){.name = "imag", .type = CSV_REAL};
    } else {
        columns[count++] = (csv_column){.name = "value", .type = CSV_REAL, .any_name = true};
    }
    input input;
    csv_reader *reader = NULL;
    size_t rows = 0;
    rewind(stream);
    exit_status status = input_attach(&input, stream, "its output");
    if (status == STATUS_DONE) {
        status = csv_open(&reader, &input, columns, count);
    }
    if (status == STATUS_DONE) {
        status = csv_read_columns(reader, columns, count, &rows);
    }
    if (status == STATUS_DONE) {
        status = take_rows(task, columns, rows, taken);
        csv_free_columns(columns, count);
    }
    csv_close(reader);
    input_close(&input);
    return status;
}

/* The run whose table is judged. */
static process_result first_run(const task *task, int repeats, double seconds, attempt *attempt) {
    FILE *output = tmpfile();
    const process_result result =
        output ? run_command(task, attempt->outcome.was_fast, repeats, seconds, output)
               : (process_result){.end = PROCESS_NOT_STARTED, .code = errno};
    if (!wrote_values(&result)) {
        attempt_end_with_process(attempt, &result);
        if (output) {
            fclose(output);
        }
        return result;
    }
    const bool read = read_table(task, output, attempt->taken) == STATUS_DONE;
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
        const process_result result =
            run_command(task, attempt->outcome.was_fast, reports ? REPEATS_IN_A_RUN : 0,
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

/* --fast and --time are optional, so a program that exits without a table is tried without them. */
void attempt_external(const task *task, attempt *attempt) {
    const lgf_options *options = &task->cell->options;
    outcome *outcome = &attempt->outcome;
    setenv("OMP_NUM_THREADS", real_text(options->threads).text, 1);
    double remaining = task->budget;
    for (int trial = options->fast ? 0 : 2; trial < 4; trial++) {
        outcome->was_fast = trial < 2;
        const process_result result = first_run(task, trial % 2 == 0, remaining, attempt);
        remaining -= result.seconds;
        if (outcome_has_numbers(outcome)) {
            time_runs(task, &result, remaining, attempt);
        }
        if (outcome_has_numbers(outcome) || result.end != PROCESS_EXITED || remaining <= 0) {
            break;
        }
    }
    if (outcome_has_numbers(outcome) && options->fast && !outcome->was_fast) {
        const size_t length = strlen(outcome->note);
        snprintf(outcome->note + length, sizeof outcome->note - length, "%sit does not take --fast",
                 length > 0 ? "; " : "");
    }
}
