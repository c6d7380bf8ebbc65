/* lgf-compare: a study of chosen methods over chosen parameters. */
#include "attempt.h"
#include "plots.h"
#include "standings.h"
#include "study_csv.h"
#include "typeset.h"

#include "cli/command/command.h"
#include "io/system/output.h"

#include <stdlib.h>

/* Where the rows of the CSV go. A file is replaced after every cell, so that however the study ends
 * it holds all the finished rows and no part of another. */
typedef struct row_sink {
    const char *path;
    output stream; /* open unless the path is a regular file */
    provenance provenance;
} row_sink;

static exit_status add_row(row_sink *sink, const study *study, size_t number) {
    if (sink->stream.stream) {
        study_csv_write(sink->stream.stream, study, &sink->provenance, number, number);
        fflush(sink->stream.stream);
        return output_check(&sink->stream);
    }
    output file;
    const exit_status status = output_open(&file, sink->path);
    if (status == STATUS_DONE) {
        study_csv_write(file.stream, study, &sink->provenance, 0, number);
    }
    return output_close(&file, status);
}

static exit_status run_cells(study *study, const study_request *request, row_sink *sink) {
    const bool prints = sink->stream.stream != stdout;
    const key_widths widths = standings_widths(study);
    sample_choose(study, request->axis_sample);
    if (prints) {
        standings_plan(study, request->budget);
        standings_heading(&widths);
    }
    sample sample = sample_of(study->cells);
    exit_status status = STATUS_DONE;
    for (size_t number = 0; status == STATUS_DONE && number < study->cell_count; number++) {
        cell *cell = &study->cells[number];
        if (!cells_alike(cell, sample.cell, IGNORE_TOLERANCE)) {
            sample_clear(&sample);
            sample = sample_of(cell);
        }
        const task task = {&study->entrants[cell->entrant], cell, &sample, request->budget};
        status = attempt_judge(&task, &sample, &cell->outcome);
        study_csv_round(&cell->outcome);
        status = status == STATUS_DONE ? add_row(sink, study, number) : status;
        if (status == STATUS_DONE && prints) {
            standings_row(study, &widths, cell);
            status = output_check(&(output){.stream = stdout, .name = "standard output"});
        }
    }
    sample_clear(&sample);
    if (status == STATUS_DONE && prints) {
        standings_summary(study, &widths, request->baseline);
    }
    return status;
}

/* Finds out before the work whether a file can be written, and leaves an older one as it is. */
static exit_status try_file(output *file, const char *path, bool *is_regular) {
    const exit_status status = output_open(file, path);
    *is_regular = file->temporary != NULL;
    if (*is_regular) {
        output_close(file, STATUS_FAILURE);
    }
    return status;
}

/* *to_file says whether the CSV went to a regular file, beside which plots can stand. */
static exit_status run_study(study *study, const study_request *request, const char *command,
                             bool *to_file) {
    row_sink sink = {request->csv,
                     .provenance = provenance_of(command, study->cells->options.threads)};
    study_set_origin(study, lgf_version(), sink.provenance.build.processor,
                     sink.provenance.build.compiler, sink.provenance.threads);
    exit_status status = STATUS_DONE;
    if (request->table) {
        output table;
        bool is_regular = false;
        status = output_close(&table, try_file(&table, request->table, &is_regular));
    }
    status = status == STATUS_DONE ? try_file(&sink.stream, request->csv, to_file) : status;
    if (status == STATUS_DONE) {
        status = output_close(&sink.stream, run_cells(study, request, &sink));
    }
    if (status == STATUS_DONE && *to_file) {
        printf("Wrote %s\n", request->csv);
    }
    return status;
}

static void print_stored(const study *study, const study_request *request) {
    const key_widths widths = standings_widths(study);
    standings_origin(study);
    standings_heading(&widths);
    for (size_t i = 0; i < study->cell_count; i++) {
        standings_row(study, &widths, &study->cells[i]);
    }
    standings_summary(study, &widths, request->baseline);
}

static exit_status require_all_met(const study *study) {
    size_t not_met = 0;
    for (const cell *cell = study->cells; cell < study->cells + study->cell_count; cell++) {
        not_met += cell->outcome.status != CELL_MET && !study->entrants[cell->entrant].is_guest;
    }
    return not_met == 0 ? STATUS_DONE
                        : LGF_FAIL(STATUS_MISSED, "%zu of %zu cells were not met", not_met,
                                   study->cell_count);
}

static exit_status give_results(study *study, const study_request *request, const char *command) {
    bool to_file = request->is_stored;
    exit_status status = STATUS_DONE;
    if (request->is_stored) {
        print_stored(study, request);
    } else {
        status = run_study(study, request, command, &to_file);
    }
    if (status == STATUS_DONE && request->table) {
        const entrant *baseline = request->baseline ? request->baseline : study->entrants;
        status = typeset_write(study, baseline, request->table);
        if (status == STATUS_DONE && to_file) {
            printf("Wrote %s\n", request->table);
        }
    }
    if (status == STATUS_DONE && to_file && request->plots[0]) {
        status = plots_draw(study, request);
    }
    return status == STATUS_DONE && request->strict ? require_all_met(study) : status;
}

static void list_methods(void) {
    static const char *const errors[] = {[ERRORS_BOUNDED] = "bounded",
                                         [ERRORS_CERTIFIED] = "certified",
                                         [ERRORS_ESTIMATED] = "estimated",
                                         [ERRORS_NONE] = "none"};
    printf("method,program,label,errors\n");
    for (const method *method = methods; method < methods + method_count; method++) {
        printf("%s,%s,%s,%s\n", method->name, method->program, method->label,
               errors[method->errors]);
    }
}

int main(int argc, char **argv) {
    char *command = provenance_command("lgf-compare", argc, argv);
    study study;
    study_request request;
    exit_status status = study_request_read(&request, &study, argc, argv);
    if (status == STATUS_DONE && request.lists) {
        list_methods();
    } else if (status == STATUS_DONE) {
        status = command ? give_results(&study, &request, command) : STATUS_FAILURE;
    }
    study_request_free(&request, &study);
    free(command);
    return command_finish(status);
}
