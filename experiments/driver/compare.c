#include "experiments/driver/compare.h"

#include "experiments/driver/edition.h"
#include "experiments/support/claims.h"
#include "experiments/support/require.h"
#include "experiments/support/selection.h"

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
    bool recomputed;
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

static void compare_cell(const comparison *comparison, size_t row, const char *column, datum kept,
                         datum fresh) {
    const bool consistent = is_consistent(&comparison->kept, row);
    const double share = strcmp(column, "order") == 0 ? ORDER_TOLERANCE : RELATIVE_TOLERANCE;
    const double allowed = (isfinite(fresh.number) ? share * fabs(fresh.number) : 0) +
                           (consistent ? allowance(&comparison->fresh, row, column) : 0);
    if (isnan(fresh.number) || !agree(kept.number, fresh.number, allowed)) {
        char *place = place_of(comparison, row);
        finding_note(comparison->finding, text_of("%s: %s was %s, and is now %s (tolerance %.2g)",
                                                  place, column, kept.text, fresh.text, allowed));
        free(place);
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
    const size_t height = kept->height < fresh->height ? kept->height : fresh->height;
    for (size_t i = 0; i < height * kept->width; i++) {
        if (strcmp(kept->cells[i].text, fresh->cells[i].text) != 0) {
            compare_cell(comparison, i / kept->width, kept->names[i % kept->width], kept->cells[i],
                         fresh->cells[i]);
        }
    }
}

/* Drops the rows of each newer method that `other` has no row of, and counts them. */
static size_t drop_unmatched(dataset *table, const dataset *other) {
    const size_t height = table->height;
    const char *column = table->names[0];
    const char *matched = ""; /* saves a search for each row of a run */
    for (size_t row = height; row-- > 0;) {
        const char *name = dataset_cell(table, row, column).text;
        if (strcmp(name, matched) == 0) {
            continue;
        }
        if (edition_may_lack_rows(column, name) &&
            count_of(named((rows){.table = other}, column, name)) == 0) {
            dataset_drop(table, row);
        } else {
            matched = name;
        }
    }
    return height - table->height;
}

static void compare_numbers(comparison *comparison) {
    comparison->finding->unmatched = drop_unmatched(&comparison->fresh, &comparison->kept);
    if (!comparison->recomputed) {
        comparison->finding->unmatched += drop_unmatched(&comparison->kept, &comparison->fresh);
    }
    compare_tables(comparison);
}

static void compare_claims(comparison *comparison) {
    const rows kept = {.table = &comparison->kept};
    if (count_of(kept) == 0 || !dataset_has(kept.table, "id")) {
        finding_note(comparison->finding, text_of("%s has no claims", comparison->path));
    }
    for (size_t row = 0; row < count_of(kept); row++) {
        const char *id = text_at(kept, row, "id");
        rows alike = named((rows){.table = &comparison->fresh}, "id", id);
        alike = named(alike, "claim", text_at(kept, row, "claim"));
        alike = named(alike, "published", text_at(kept, row, "published"));
        const char *was = text_at(kept, row, "verdict");
        const char *now = text_at(alike, 0, "verdict");
        if (count_of(alike) > 0 && !strstr(id, TIMED_ENDING) && strcmp(was, now) != 0) {
            finding_note(comparison->finding,
                         text_of("%s: %s was %s, and is now %s", comparison->path, id, was, now));
        }
    }
}

static bool compare_with(void (*compare)(comparison *), folders folders, finding *finding) {
    char *path = text_of("%s/%s", folders.kept, finding->name);
    comparison comparison = {.path = path, .recomputed = folders.recomputed, .finding = finding};
    require(dataset_read(&comparison.fresh, folders.fresh, finding->name, ""));
    const bool read =
        dataset_read(&comparison.kept, folders.kept, finding->name, "") == STATUS_DONE;
    if (read) {
        compare(&comparison);
    } else {
        finding_note(finding, text_of("%s", lgf_last_error()));
    }
    dataset_free(&comparison.kept);
    dataset_free(&comparison.fresh);
    free(path);
    return read;
}

bool compare_data(folders folders, finding *finding) {
    return compare_with(compare_numbers, folders, finding);
}

void compare_verdicts(folders folders, finding *finding) {
    compare_with(compare_claims, folders, finding);
}
