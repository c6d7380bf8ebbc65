#include "experiments/driver/compare.h"

#include "experiments/driver/catalogue.h"
#include "experiments/driver/edition.h"
#include "experiments/driver/matching.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every number may move by this fraction of itself, which covers another libm. */
#define RELATIVE_TOLERANCE 1e-12
/* A fitted order divides the rounding of a solution by its small error. */
#define ORDER_TOLERANCE 1e-9

/* A message names a row by that many columns. */
enum { NAMING_COLUMNS = 4 };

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
static char *place_of(const char *path, const dataset *table, size_t row) {
    char *place = text_of("%s: row %zu (", path, row + 1);
    for (size_t i = 0; i < NAMING_COLUMNS && i < table->width; i++) {
        const bool last = i + 1 == NAMING_COLUMNS || i + 1 == table->width;
        char *longer = text_of("%s%s=%s%s", place, table->names[i],
                               dataset_cell(table, row, table->names[i]).text, last ? ")" : ", ");
        free(place);
        place = longer;
    }
    return place;
}

static void note_row(const comparison *comparison, const dataset *table, size_t row,
                     const char *what) {
    char *place = place_of(comparison->path, table, row);
    finding_note(comparison->finding, text_of("%s %s", place, what));
    free(place);
}

static void compare_cell(const comparison *comparison, size_t row, size_t partner,
                         const char *column) {
    const datum kept = dataset_cell(&comparison->kept, row, column);
    const datum fresh = dataset_cell(&comparison->fresh, partner, column);
    if (strcmp(kept.text, fresh.text) == 0) {
        return;
    }
    const bool consistent = is_consistent(&comparison->kept, row);
    const double fraction = strcmp(column, "order") == 0 ? ORDER_TOLERANCE : RELATIVE_TOLERANCE;
    const double allowed = (isfinite(fresh.number) ? fraction * fabs(fresh.number) : 0) +
                           (consistent ? allowance(&comparison->fresh, partner, column) : 0);
    if (isnan(fresh.number) || !agree(kept.number, fresh.number, allowed)) {
        char *place = place_of(comparison->path, &comparison->kept, row);
        finding_note(comparison->finding, text_of("%s: %s was %s, and is now %s (tolerance %.2g)",
                                                  place, column, kept.text, fresh.text, allowed));
        free(place);
    }
}

static void compare_rows(const comparison *comparison) {
    const dataset *kept = &comparison->kept;
    const dataset *fresh = &comparison->fresh;
    matching matching = matching_of(kept, fresh);
    size_t previous = 0;
    for (size_t row = 0; row < kept->height; row++) {
        const size_t partner = matching.of_kept[row];
        if (partner == NO_PARTNER) {
            note_row(comparison, kept, row, "is no longer computed");
            continue;
        }
        /* The figures and the verdicts read the rows in their order. */
        if (partner < previous) {
            note_row(comparison, kept, row, "now comes before the row above it");
        }
        previous = partner;
        for (size_t i = 0; i < kept->width; i++) {
            if (strcmp(kept->cells[row * kept->width + i].text,
                       fresh->cells[partner * fresh->width + i].text) != 0) {
                compare_cell(comparison, row, partner, kept->names[i]);
            }
        }
    }
    for (size_t row = 0; row < fresh->height; row++) {
        if (matching.of_fresh[row] == NO_PARTNER) {
            note_row(comparison, fresh, row, "is missing");
        }
    }
    matching_free(&matching);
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
    compare_rows(comparison);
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

bool compare_data(folders folders, finding *finding) {
    char *path = text_of("%s/%s", folders.kept, finding->name);
    comparison comparison = {.path = path, .recomputed = folders.recomputed, .finding = finding};
    require(dataset_read(&comparison.fresh, folders.fresh, finding->name, ""));
    const bool read =
        dataset_read(&comparison.kept, folders.kept, finding->name, "") == STATUS_DONE;
    if (read) {
        compare_numbers(&comparison);
    } else {
        finding_note(finding, text_of("%s", lgf_last_error()));
    }
    dataset_free(&comparison.kept);
    dataset_free(&comparison.fresh);
    free(path);
    return read;
}

void compare_statuses(folders folders, const char *name, finding *finding) {
    char *path = text_of("%s/%s" TIMING_ENDING, folders.kept, name);
    comparison both = {.path = path, .finding = finding};
    require(dataset_read(&both.fresh, folders.fresh, name, EXTRA_ENDING));
    if (dataset_read(&both.kept, folders.kept, name, TIMING_ENDING) == STATUS_DONE &&
        dataset_has(&both.kept, "status") && dataset_has(&both.fresh, "status") &&
        matching_key_limit(&both.kept) == matching_key_limit(&both.fresh)) {
        matching matching = matching_of(&both.kept, &both.fresh);
        for (size_t row = 0; row < both.kept.height; row++) {
            if (matching.of_kept[row] != NO_PARTNER) {
                compare_cell(&both, row, matching.of_kept[row], "status");
            }
        }
        matching_free(&matching);
    }
    dataset_free(&both.kept);
    dataset_free(&both.fresh);
    free(path);
}
