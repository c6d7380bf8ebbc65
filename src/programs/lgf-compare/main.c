/* lgf-compare: a study of chosen methods over chosen parameters. */
#include "attempt.h"
#include "plots.h"
#include "standings.h"

#include "cli/command/command.h"
#include "io/system/output.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* A file is replaced after every cell, so that however the study ends it holds all the finished
 * rows and no part of another. */
static exit_status replace_file(const study *study, const outcome *outcomes, size_t last) {
    output file;
    const exit_status status = output_open(&file, study->output);
    if (status == STATUS_DONE) {
        write_rows(file.stream, study, outcomes, 0, last);
    }
    return output_close(&file, status);
}

static exit_status add_to_stream(const output *stream, const study *study, const outcome *outcomes,
                                 size_t number) {
    write_rows(stream->stream, study, outcomes, number, number);
    fflush(stream->stream);
    return output_check(stream);
}

/* The CSV goes to `stream` if that is open, and otherwise to the study's file. */
static exit_status run_cells(const study *study, const output *stream, outcome *outcomes) {
    const bool with_table = stream->stream != stdout;
    sample sample = {.values = NULL};
    exit_status status = STATUS_DONE;
    if (with_table) {
        table_heading(study);
    }
    for (size_t number = 0; status == STATUS_DONE && number < study_cell_count(study); number++) {
        const cell cell = study_cell(study, number);
        if (cell.entrant == 0 && cell.tolerance == 0) {
            sample_clear(&sample);
            sample = sample_of(study, cell);
        }
        const task task = {.entrant = &study->entrants[cell.entrant],
                           .sample = &sample,
                           .tolerance = study->tolerances.items[cell.tolerance],
                           .budget = study->budget,
                           .threads = (int32_t)study->threads,
                           .fast = study_hurries(study, &study->entrants[cell.entrant])};
        status = attempt_judge(&task, &sample, &outcomes[number]);
        if (status == STATUS_DONE) {
            status = stream->stream ? add_to_stream(stream, study, outcomes, number)
                                    : replace_file(study, outcomes, number);
        }
        if (status == STATUS_DONE && with_table) {
            table_row(study, number, &outcomes[number]);
            status = output_check(&(output){.stream = stdout, .name = "standard output"});
        }
    }
    sample_clear(&sample);
    if (status == STATUS_DONE && with_table) {
        table_summary(study, outcomes);
    }
    return status;
}

static exit_status require_all_met(const study *study, const outcome *outcomes) {
    size_t not_met = 0;
    for (size_t number = 0; number < study_cell_count(study); number++) {
        not_met += outcomes[number].status != CELL_MET &&
                   !study->entrants[study_cell(study, number).entrant].is_guest;
    }
    return not_met == 0 ? STATUS_DONE
                        : LGF_FAIL(STATUS_MISSED, "%zu of %zu cells were not met", not_met,
                                   study_cell_count(study));
}

static exit_status run_study(const study *study, outcome *outcomes) {
    output stream;
    exit_status status = output_open(&stream, study->output);
    const bool to_file = stream.temporary != NULL;
    if (to_file) {
        /* It can be written. An older file stays until there is a row to put in its place. */
        output_close(&stream, STATUS_FAILURE);
    }
    if (status == STATUS_DONE) {
        status = output_close(&stream, run_cells(study, &stream, outcomes));
    }
    if (status == STATUS_DONE && to_file) {
        printf("Wrote %s\n", study->output);
        status = study->image_format ? plots_draw(study, outcomes) : status;
    }
    return status == STATUS_DONE && study->strict ? require_all_met(study, outcomes) : status;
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
    study study;
    exit_status status = study_read(&study, argc, argv);
    if (status == STATUS_DONE && study.lists) {
        list_methods();
    } else if (status == STATUS_DONE) {
        sample_choose(&study);
        outcome *outcomes = lgf_allocate(study_cell_count(&study), sizeof *outcomes);
        status = outcomes ? run_study(&study, outcomes) : STATUS_FAILURE;
        free(outcomes);
    }
    return command_finish(status);
}
