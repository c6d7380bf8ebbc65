#include "experiments/driver/drift.h"

#include "experiments/driver/catalogue.h"
#include "experiments/driver/compare.h"
#include "experiments/driver/edition.h"
#include "experiments/driver/produce.h"
#include "experiments/driver/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct check {
    const check_request *request;
    char *scratch;
    folders folders;
    findings findings;
    double since; /* when the last file was finished */
    bool unreadable;
} check;

static bool is_same_folder(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static char *make_scratch(const check_request *request) {
    struct stat kept;
    if (stat(request->folder, &kept) != 0 || !S_ISDIR(kept.st_mode)) {
        require(LGF_FAIL(STATUS_BAD_INPUT,
                         "there is no folder %s to check; name the results with --results",
                         request->folder));
    }
    if (request->scratch) {
        make_folder(request->scratch);
        if (is_same_folder(request->scratch, request->folder) ||
            is_same_folder(request->scratch, request->against)) {
            require(LGF_FAIL(STATUS_BAD_INPUT,
                             "--scratch holds results to compare; name another folder"));
        }
        return text_of("%s", request->scratch);
    }
    const char *parent = getenv("TMPDIR");
    char *path = text_of("%s/lgf-paper.XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(path)) {
        require(LGF_FAIL(STATUS_FAILURE, "cannot make the folder %s: %s; name one with --scratch",
                         path, strerror(errno)));
    }
    return path;
}

static void finish_file(check *check, finding *finding) {
    if (!check->request->scratch) {
        char *path = text_of("%s/%s", check->scratch, finding->name);
        remove(path);
        free(path);
    }
    finding->seconds = timing_now() - check->since;
    check->since += finding->seconds;
    finding_print(finding, stdout);
}

static void check_text(check *check, const char *name, const char *ending, const char *mark) {
    finding *finding = findings_add(&check->findings, name, ending);
    compare_text(check->folders, mark, finding);
    finish_file(check, finding);
}

static void leave_out(check *check, const char *name, const char *ending, const char *why) {
    finding *finding = findings_add(&check->findings, name, ending);
    finding->skipped = why;
    finish_file(check, finding);
}

static bool either_lacks(const check *check, const char *name, const char *ending) {
    return edition_lacks_file(check->folders.kept, name, ending) ||
           (check->request->against && edition_lacks_file(check->request->against, name, ending));
}

static void check_data(check *check, const char *name, const char *ending) {
    finding *finding = findings_add(&check->findings, name, ending);
    if (!compare_data(check->folders, finding)) {
        check->unreadable = true;
    }
    if (strcmp(ending, EXTRA_ENDING) == 0) {
        compare_statuses(check->folders, name, finding);
    }
    finish_file(check, finding);
}

static void check_experiment(check *check, const experiment *experiment) {
    static const char newer[] = "it is newer than the results";
    const char *name = experiment->name;
    const bool has_extra = experiment->extra_header && !either_lacks(check, name, EXTRA_ENDING);
    if (!experiment->data_header && !has_extra) {
        leave_out(check, name, "", "it has only timings");
        return;
    }
    if (experiment->data_header && !check->request->named &&
        either_lacks(check, name, DATA_ENDING)) {
        leave_out(check, name, "", newer);
        return;
    }
    if (!check->request->against) {
        produce_data(experiment, check->scratch, true);
    }
    if (experiment->data_header) {
        check_data(check, name, DATA_ENDING);
    }
    if (has_extra) {
        check_data(check, name, EXTRA_ENDING);
    } else if (experiment->extra_header) {
        leave_out(check, name, EXTRA_ENDING, newer);
    }
    for (const rendering *form = experiment->renderings; form && form->ending; form++) {
        check_text(check, name, form->ending, NULL);
    }
}

/* The report quotes errors at the level of rounding, so it is made again from the kept data, which
 * the experiments have just been compared with. */
static void check_report(check *check) {
    if (check->unreadable) {
        leave_out(check, "report", "", "its data could not be read");
        return;
    }
    check->folders.fresh = check->scratch;
    report_write(check->folders.kept, check->scratch, true);
    if (edition_differs(check->folders.kept)) {
        finding *finding = findings_add(&check->findings, "claims", ".csv");
        compare_verdicts(check->folders, finding);
        finish_file(check, finding);
        finding = findings_add(&check->findings, "README", ".md");
        compare_earlier_report(check->folders.kept, finding);
        finish_file(check, finding);
    } else {
        check_text(check, "claims", ".csv", TIMED_ENDING ",");
        check_text(check, "README", ".md", TIMED_MARK);
    }
}

exit_status check_results(const check_request *request) {
    output junit = {0};
    if (request->junit) {
        require(output_open(&junit, request->junit));
    }
    char *scratch = make_scratch(request);
    const folders folders = {request->folder, request->against ? request->against : scratch,
                             .recomputed = !request->against};
    check check = {request, scratch, folders, .since = timing_now()};
    for (size_t i = 0; i < experiment_count; i++) {
        if (request->chosen[i]) {
            check_experiment(&check, experiments[i]);
        }
    }
    if (request->report) {
        check_report(&check);
    }
    if (!request->scratch) {
        rmdir(scratch);
    }
    free(scratch);

    const size_t failed = findings_failed(&check.findings);
    if (request->junit) {
        findings_write_junit(&check.findings, junit.stream);
        require(output_close(&junit, STATUS_DONE));
    }
    findings_free(&check.findings);
    if (failed > 0) {
        return LGF_FAIL(STATUS_MISSED,
                        "%zu of the files in %s moved; if that is intended, compute them again",
                        failed, request->folder);
    }
    return STATUS_DONE;
}
