/* lgf-paper: runs the experiments, draws their figures, judges the claims, and checks for drift. */
#include "cli/command/command.h"
#include "experiments/driver/catalogue.h"
#include "experiments/driver/drift.h"
#include "experiments/driver/produce.h"
#include "experiments/driver/report.h"
#include "io/system/resources.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REPORT "report"

typedef struct paper_request {
    check_request items; /* the folder and the choice of items serve every mode */
    bool list;
    bool data_only;
    bool draw_only;
    bool check;
} paper_request;

static exit_status check_flags(const command *command) {
    static const char *const modes[] = {"list", "data-only", "draw-only", "check"};
    static const char *const of_check[] = {"against", "scratch", "junit"};
    const char *mode = NULL;
    for (size_t i = 0; i < COUNT(modes); i++) {
        if (command_given(command, modes[i]) && mode) {
            return LGF_FAIL(STATUS_BAD_INPUT, "give --%s or --%s, not both", mode, modes[i]);
        }
        mode = command_given(command, modes[i]) ? modes[i] : mode;
    }
    for (size_t i = 0; i < COUNT(of_check); i++) {
        if (command_given(command, of_check[i]) && !command_given(command, "check")) {
            return LGF_FAIL(STATUS_BAD_INPUT, "--%s needs --check", of_check[i]);
        }
    }
    return STATUS_DONE;
}

static exit_status choose(const command *command, bool *chosen, bool *report) {
    const bool listing = command_given(command, "list") != NULL;
    *report = command->operand_count == 0;
    for (size_t i = 0; i < experiment_count; i++) {
        chosen[i] = command->operand_count == 0 && (listing || !experiments[i]->on_request);
    }
    for (int i = 0; i < command->operand_count; i++) {
        const char *name = command->operands[i];
        const int position = experiment_find(name);
        if (position >= 0) {
            chosen[position] = true;
        } else if (strcmp(name, REPORT) == 0) {
            *report = true;
        } else {
            return LGF_FAIL(STATUS_BAD_INPUT, "there is no item '%s'; --list names them", name);
        }
    }
    return STATUS_DONE;
}

static void list_items(const check_request *items) {
    for (size_t i = 0; i < experiment_count; i++) {
        if (items->chosen[i]) {
            printf("%-18s %s%s\n", experiments[i]->name, experiments[i]->title,
                   experiments[i]->on_request ? " (on request)" : "");
        }
    }
    if (items->report) {
        printf("%-18s %s\n", REPORT, "The verdicts, from the files of all the other items");
    }
}

static void produce_items(const paper_request *request) {
    const char *folder = request->items.folder;
    for (size_t i = 0; i < experiment_count; i++) {
        if (request->items.chosen[i] && !request->draw_only) {
            make_folder(folder);
            fprintf(stderr, "[%2zu/%zu] %s\n", i + 1, experiment_count, experiments[i]->title);
            const double start = timing_now();
            produce_data(experiments[i], folder, false);
            fprintf(stderr, "        %s took %.1f s\n", experiments[i]->name, timing_now() - start);
        }
    }
    /* The figures come last, so that no data is lost if gnuplot is missing. */
    if (request->items.report && !request->draw_only) {
        report_write(folder, folder, false);
    }
    for (size_t i = 0; i < experiment_count; i++) {
        if (!request->items.chosen[i] || request->data_only ||
            !experiment_has_figure(experiments[i])) {
            continue;
        }
        if (!request->items.named && experiment_is_newer(experiments[i], folder)) {
            fprintf(stderr, "%s has no data for %s, which is newer; `lgf-paper %s` computes it\n",
                    folder, experiments[i]->name, experiments[i]->name);
        } else {
            produce_figure(experiments[i], folder);
        }
    }
}

/* A check that has no results named and none at hand takes those that were installed. */
static char *installed_results(const command *command, const paper_request *request) {
    const bool wanted = request->check && !command_given(command, "results") &&
                        access(request->items.folder, F_OK) != 0;
    return wanted ? resources_find("results") : NULL;
}

static exit_status serve(const command *command, paper_request request) {
    bool *chosen = allocate(experiment_count, sizeof *chosen);
    request.items.chosen = chosen;
    request.items.named = command->operand_count > 0;
    char *installed = installed_results(command, &request);
    if (installed) {
        command_say("there is no folder %s here, so %s is checked", request.items.folder,
                    installed);
        request.items.folder = installed;
    }
    exit_status status = choose(command, chosen, &request.items.report);
    if (status == STATUS_DONE && request.check) {
        status = check_results(&request.items);
    } else if (status == STATUS_DONE && request.list) {
        list_items(&request.items);
    } else if (status == STATUS_DONE) {
        produce_items(&request);
    }
    free(installed);
    free(chosen);
    return status;
}

int main(int argc, char **argv) {
    paper_request request = {.items.folder = "results"};
    flag flags[] = {
        {"results", "DIR", "the folder of the results (default: results)", flag_text,
         .target = &request.items.folder, .letter = 'o'},
        {"list", NULL, "name the items", flag_switch, .target = &request.list},
        {"data-only", NULL, "draw no figures", flag_switch, .target = &request.data_only},
        {"draw-only", NULL, "draw the figures from the data that is there", flag_switch,
         .target = &request.draw_only},
        {"check", NULL, "recompute, and compare with the results, which stay as they are",
         flag_switch, .target = &request.check},
        {"against", "DIR", "check against the results in this folder, and recompute nothing",
         flag_text, .target = &request.items.against},
        {"scratch", "DIR", "keep the check's recomputed files here", flag_text,
         .target = &request.items.scratch},
        {"junit", "FILE", "write the check's findings as JUnit XML", flag_output,
         .target = &request.items.junit},
        {.name = NULL},
    };
    command command = {
        .name = "lgf-paper",
        .usage = "[ITEM...] [FLAG...]",
        .summary = "Reproduces Hou and Colonius (arXiv:2403.03076): computes each item, draws its\n"
                   "figure, and judges the paper's claims. With no item it does them all,\n"
                   "except for numpy, which needs Python.",
        .notes = "The figure fig02_series also answers to fig2 and to series. Progress goes to\n"
                 "standard error, and the path of each file that is written to standard output.\n"
                 "With --check, status 1 means that a result moved.",
        .example = "lgf-paper table1 fig3 -o mine\nlgf-paper --check --junit drift.xml",
        .flags = flags,
        .operands_max = LIST_MAX,
        .operand_name = "ITEM",
    };
    exit_status status = command_parse(&command, argc, argv);
    if (status == STATUS_DONE) {
        status = check_flags(&command);
    }
    return command_finish(status == STATUS_DONE ? serve(&command, request) : status);
}
