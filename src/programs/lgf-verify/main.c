/* lgf-verify audits a table made by any program. It runs in one line:
 *
 *     input/       reads the table, and gives each value its lattice point
 *     audit/       computes the true values as balls, and judges each entry against its ball
 *     convention/  diagnoses a table that fails
 *     report/      prints the outcome, and writes it as JSON, JUnit or a map
 */
#include "report/ci_reports.h"
#include "report/error_map.h"
#include "report/suggested_command.h"
#include "report/text_report.h"
#include "settings.h"

#include "io/system/output.h"
#include "lib/base/threads.h"

#include <stdlib.h>
#include <string.h>

static exit_status export_to(const char *path, void write(FILE *stream, const exported *outcome),
                             const exported *outcome) {
    output file;
    const exit_status status = path ? output_open(&file, path) : STATUS_DONE;
    if (!path || status != STATUS_DONE) {
        return status;
    }
    write(file.stream, outcome);
    return output_close(&file, status);
}

static exit_status write_files(const verify_settings *settings, const exported *outcome) {
    const verification *verification = outcome->verification;
    exit_status status = export_to(settings->json, export_json, outcome);
    if (status == STATUS_DONE) {
        status = export_to(settings->junit, export_junit, outcome);
    }
    if (status != STATUS_DONE || !settings->map) {
        return status;
    }
    const char *slash = strrchr(outcome->name, '/');
    char title[LGF_MESSAGE_SIZE];
    snprintf(title, sizeof title, "%.300s%s", slash ? slash + 1 : outcome->name,
             verification_shown(verification) != &verification->declared
                 ? ", under its own convention"
                 : "");
    format_make_printable(title);
    return error_map_draw(verification_shown(verification), verification->declared.table, title,
                          settings->map);
}

/* Prints the report and writes the files. The status is that of the verdict, unless writing fails.
 */
static exit_status present(const verify_settings *settings, const verification *verification) {
    char *report = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&report, &size);
    char *command = suggest_command(verification, &settings->command);
    if (stream) {
        report_print(stream, verification, command);
    }
    exit_status status =
        stream && fclose(stream) == 0 ? STATUS_DONE : LGF_FAIL(STATUS_FAILURE, "out of memory");
    if (status == STATUS_DONE) {
        const char *path = settings->source.file.path;
        const int asked = settings->request.claim.options.threads;
        const int threads = asked > 0 ? asked : lgf_default_threads();
        char message[LGF_MESSAGE_SIZE];
        snprintf(message, sizeof message, "%s",
                 verdict_status(verification) == STATUS_DONE ? "" : lgf_last_error());
        fputs(settings->quiet ? "" : report, stdout);
        status = write_files(settings, &(exported){verification,
                                                   strcmp(path, "-") == 0 ? "standard input" : path,
                                                   command, message, report,
                                                   provenance_of(settings->command_line, threads)});
    }
    free(report);
    free(command);
    return status == STATUS_DONE ? verdict_status(verification) : status;
}

static exit_status verify(verify_settings *settings) {
    input_table table;
    verification verification = {0};
    exit_status status = input_table_read(&settings->source, &table);
    if (status == STATUS_DONE && table.axes == 2 && settings->source.needs_3d) {
        status =
            LGF_FAIL(STATUS_BAD_INPUT,
                     "in two dimensions c = 0 needs --difference; in three, give --shape N,M,L%s",
                     table.flat ? placement_advise((double)table.count).text : "");
    }
    if (status == STATUS_DONE) {
        settings->request.claim.lattice.axes = table.axes;
        status = verification_run(&table, &settings->source.place, &settings->request,
                                  settings->require_proof, &verification);
    }
    if (status == STATUS_DONE) {
        status = present(settings, &verification);
    }
    verification_free(&verification);
    input_table_free(&table);
    return status;
}

int main(int argc, char **argv) {
    verify_settings settings;
    exit_status status = settings_read(argc, argv, &settings);
    if (status == STATUS_DONE) {
        status = verify(&settings);
    }
    free(settings.command_line);
    return command_finish(status);
}
