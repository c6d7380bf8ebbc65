#include "experiments/driver/compare.h"

#include "experiments/support/dataset.h"
#include "experiments/support/require.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every number may move by this share of itself, which covers another libm. */
#define RELATIVE_TOLERANCE 1e-12
/* A fitted order divides the rounding of a solution by its small error. */
#define ORDER_TOLERANCE 1e-9

enum { KEY_COLUMNS = 4 };

typedef struct comparison {
    const char *path;
    dataset kept;
    dataset fresh;
    finding *finding;
} comparison;

static bool agree(double kept, double fresh, double allowed) {
    return kept == fresh || (isnan(kept) && isnan(fresh)) || fabs(kept - fresh) <= allowed;
}

static double number_in(const dataset *table, size_t row, const char *column) {
    return dataset_cell(table, row, column).number;
}

static double distance_in(const dataset *table, size_t row) {
    return dataset_has(table, "worst_value")
               ? fabs(number_in(table, row, "worst_value") -
                      number_in(table, row, "worst_reference"))
               : fabs(number_in(table, row, "value") - number_in(table, row, "reference"));
}

/* Rounding changes a value and its error together. So a row whose errors do not follow from its
 * own value and reference has been edited, however small the change. */
static bool is_consistent(const dataset *table, size_t row) {
    const double distance = distance_in(table, row);
    const double relative = distance / fabs(number_in(table, row, "reference"));
    return (!dataset_has(table, "error") || agree(number_in(table, row, "error"), distance, 0)) &&
           (!dataset_has(table, "relative_error") ||
            agree(number_in(table, row, "relative_error"), relative, 0));
}

/* What rounding may add to the relative tolerance of a column. */
static double allowance(const dataset *fresh, size_t row, const char *column) {
    if (strcmp(column, "value") == 0 || strcmp(column, "error") == 0) {
        return number_in(fresh, row, "rounding");
    }
    if (strcmp(column, "relative_error") == 0) {
        return number_in(fresh, row, "rounding") / fabs(number_in(fresh, row, "reference"));
    }
    /* Rounding may make another entry the worst of a table. */
    return strncmp(column, "worst_", strlen("worst_")) == 0 ? INFINITY : 0;
}

/* "FILE: row 3 (c=0.3, n=2)", for the caller to free. */
static char *place_of(const comparison *comparison, size_t row) {
    const dataset *kept = &comparison->kept;
    char *place = text_of("%s: row %zu (", comparison->path, row + 1);
    for (size_t i = 0; i < KEY_COLUMNS && i < kept->width; i++) {
        const bool last = i + 1 == KEY_COLUMNS || i + 1 == kept->width;
        char *longer = text_of("%s%s=%s%s", place, kept->names[i],
                               dataset_cell(kept, row, kept->names[i]).text, last ? ")" : ", ");
        free(place);
        place = longer;
    }
    return place;
}

static void compare_row(const comparison *comparison, size_t row) {
    const bool consistent = is_consistent(&comparison->kept, row);
    for (size_t i = 0; i < comparison->fresh.width; i++) {
        const char *column = comparison->fresh.names[i];
        const datum kept = dataset_cell(&comparison->kept, row, column);
        const datum fresh = dataset_cell(&comparison->fresh, row, column);
        const double share = strcmp(column, "order") == 0 ? ORDER_TOLERANCE : RELATIVE_TOLERANCE;
        const double allowed = (isfinite(fresh.number) ? share * fabs(fresh.number) : 0) +
                               (consistent ? allowance(&comparison->fresh, row, column) : 0);
        if (strcmp(kept.text, fresh.text) != 0 &&
            (isnan(fresh.number) || !agree(kept.number, fresh.number, allowed))) {
            char *place = place_of(comparison, row);
            finding_note(comparison->finding,
                         text_of("%s: %s was %s, and is now %s (tolerance %.2g)", place, column,
                                 kept.text, fresh.text, allowed));
            free(place);
        }
    }
}

static void compare_tables(const comparison *comparison) {
    const dataset *kept = &comparison->kept;
    const dataset *fresh = &comparison->fresh;
    for (size_t i = 0; i < kept->width || i < fresh->width; i++) {
        const char *was = i < kept->width ? kept->names[i] : "absent";
        const char *now = i < fresh->width ? fresh->names[i] : "absent";
        if (strcmp(was, now) != 0) {
            finding_note(comparison->finding, text_of("%s: column %zu was %s, and is now %s",
                                                      comparison->path, i + 1, was, now));
            return;
        }
    }
    if (kept->height != fresh->height) {
        finding_note(comparison->finding, text_of("%s: there were %zu rows, and are now %zu",
                                                  comparison->path, kept->height, fresh->height));
    }
    for (size_t row = 0; row < kept->height && row < fresh->height; row++) {
        compare_row(comparison, row);
    }
}

bool compare_data(folders folders, finding *finding) {
    char *path = text_of("%s/%s", folders.kept, finding->name);
    comparison comparison = {.path = path, .finding = finding};
    require(dataset_read(&comparison.fresh, folders.fresh, finding->name, ""));
    const bool read =
        dataset_read(&comparison.kept, folders.kept, finding->name, "") == STATUS_DONE;
    if (read) {
        compare_tables(&comparison);
    } else {
        finding_note(finding, text_of("%s", lgf_last_error()));
    }
    dataset_free(&comparison.kept);
    dataset_free(&comparison.fresh);
    free(path);
    return read;
}

typedef struct lines {
    char *path;
    FILE *stream;
    char *text; /* of the current line */
    size_t room;
    size_t number;
} lines;

static lines lines_open(const char *folder, finding *finding) {
    lines lines = {.path = text_of("%s/%s", folder, finding->name)};
    lines.stream = fopen(lines.path, "r");
    if (!lines.stream) {
        finding_note(finding, text_of("cannot read %s: %s", lines.path, strerror(errno)));
    }
    return lines;
}

/* The next line without `mark`, less its line break; NULL at the end. */
static const char *lines_next(lines *lines, const char *mark) {
    do {
        lines->number++;
        if (getline(&lines->text, &lines->room, lines->stream) < 0) {
            return NULL;
        }
    } while (mark && strstr(lines->text, mark));
    lines->text[strcspn(lines->text, "\r\n")] = '\0';
    return lines->text;
}

static void lines_close(lines *lines) {
    if (lines->stream) {
        fclose(lines->stream);
    }
    free(lines->text);
    free(lines->path);
}

void compare_text(folders folders, const char *timed_mark, finding *finding) {
    lines kept = lines_open(folders.kept, finding);
    lines fresh = lines_open(folders.fresh, finding);
    for (bool more = kept.stream && fresh.stream; more;) {
        const char *was = lines_next(&kept, timed_mark);
        const char *now = lines_next(&fresh, timed_mark);
        more = was && now;
        if (more ? strcmp(was, now) != 0 : was || now) {
            finding_note(finding,
                         text_of("%s: line %zu was \"%s\", and is now \"%s\"", kept.path,
                                 kept.number, was ? was : "(the end)", now ? now : "(the end)"));
        }
    }
    lines_close(&fresh);
    lines_close(&kept);
}
