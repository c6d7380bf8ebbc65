/* The report of an earlier edition. Today's program cannot write it again word for word, so the
 * check holds it to what does not depend on the wording: its verdicts, and its counts of rows. */
#include "experiments/driver/catalogue.h"
#include "experiments/driver/compare.h"
#include "experiments/driver/edition.h"

#include <stdlib.h>
#include <string.h>

static bool is_timed(rows claims, size_t row) {
    return strstr(text_at(claims, row, "id"), TIMED_ENDING) != NULL;
}

void compare_verdicts(folders folders, finding *finding) {
    dataset was;
    dataset now;
    require(dataset_read(&now, folders.fresh, finding->name, ""));
    if (dataset_read(&was, folders.kept, finding->name, "") != STATUS_DONE) {
        finding_note(finding, text_of("%s", lgf_last_error()));
    }
    const rows kept = {.table = &was};
    const rows fresh = {.table = &now};
    for (size_t row = 0; row < was.height; row++) {
        const char *id = text_at(kept, row, "id");
        const char *verdict = text_at(kept, row, "verdict");
        const char *today = text_at(named(fresh, "id", id), 0, "verdict");
        if (!is_timed(kept, row) && (!*today || strcmp(verdict, today) != 0) &&
            !edition_once_judged(text_at(kept, row, "claim"), text_at(kept, row, "published"),
                                 verdict)) {
            finding_note(finding, text_of("%s/%s: %s was %s, and is now %s", folders.kept,
                                          finding->name, id, verdict, *today ? today : "absent"));
        }
    }
    for (size_t row = 0; row < now.height; row++) {
        const char *id = text_at(fresh, row, "id");
        if (count_of(named(kept, "id", id)) == 0 && edition_has_claim(folders.kept, id)) {
            finding_note(finding, text_of("%s/%s: %s is missing", folders.kept, finding->name, id));
        }
    }
    dataset_free(&was);
    dataset_free(&now);
}

/* A verdict stands in a table at the top, and under its figure. */
static void check_verdict(const char *folder, rows claims, size_t row, finding *finding) {
    const char *id = text_at(claims, row, "id");
    const char *verdict = text_at(claims, row, "verdict");
    const char *published = text_at(claims, row, "published");
    const char *emphasis = strcmp(verdict, verdict_text(NOT_REPRODUCED)) == 0 ? "**" : "";
    char *summary = text_of("| %s | %s%s%s | %s%s%s |", text_at(claims, row, "claim"), published,
                            *published ? " | " : "", text_at(claims, row, "measured"), emphasis,
                            verdict, emphasis);
    char *rule = text_of("- `%s`: **%s**", id, verdict);
    if (!edition_report_has(folder, summary) || !edition_report_has(folder, rule)) {
        finding_note(finding, text_of("%s/%s does not say of %s what claims.csv does: %s", folder,
                                      finding->name, id, verdict));
    }
    free(rule);
    free(summary);
}

/* The first edition counts no rows. */
static void check_rows(const char *folder, const char *name, const char *ending, finding *finding) {
    char *link = text_of("](%s%s) (", name, ending);
    dataset table = {0};
    if (edition_report_has(folder, link) &&
        dataset_read(&table, folder, name, ending) == STATUS_DONE) {
        char *counted = text_of("%s%zu rows)", link, table.height);
        if (!edition_report_has(folder, counted)) {
            finding_note(finding, text_of("%s/%s does not count the %zu rows of %s%s", folder,
                                          finding->name, table.height, name, ending));
        }
        free(counted);
    }
    dataset_free(&table);
    free(link);
}

void compare_earlier_report(const char *folder, finding *finding) {
    dataset claims;
    if (dataset_read(&claims, folder, "claims", ".csv") == STATUS_DONE) {
        for (size_t row = 0; row < claims.height; row++) {
            if (!is_timed((rows){.table = &claims}, row)) {
                check_verdict(folder, (rows){.table = &claims}, row, finding);
            }
        }
    }
    dataset_free(&claims);
    for (size_t i = 0; i < experiment_count; i++) {
        check_rows(folder, experiments[i]->name, DATA_ENDING, finding);
        check_rows(folder, experiments[i]->name, EXTRA_ENDING, finding);
    }
}
