#include "experiments/driver/matching.h"

#include "experiments/support/require.h"

#include <stdlib.h>
#include <string.h>

typedef struct keyed_row {
    const datum *cells;
    size_t key_width;
    size_t row;
} keyed_row;

static size_t columns_alike(const keyed_row *left, const keyed_row *right) {
    size_t count = 0;
    while (count < left->key_width &&
           strcmp(left->cells[count].text, right->cells[count].text) == 0) {
        count++;
    }
    return count;
}

static int compare_keys(const keyed_row *left, const keyed_row *right) {
    const size_t at = columns_alike(left, right);
    return at == left->key_width ? 0 : strcmp(left->cells[at].text, right->cells[at].text);
}

/* Rows with one key stay in their order. */
static int by_key(const void *first, const void *second) {
    const keyed_row *left = first;
    const keyed_row *right = second;
    const int order = compare_keys(left, right);
    return order != 0 ? order : (left->row > right->row) - (left->row < right->row);
}

static keyed_row *sorted_rows(const dataset *table, size_t key_width) {
    keyed_row *rows = allocate(table->height + 1, sizeof *rows);
    for (size_t row = 0; row < table->height; row++) {
        rows[row] = (keyed_row){table->cells + row * table->width, key_width, row};
    }
    qsort(rows, table->height, sizeof *rows, by_key);
    return rows;
}

size_t matching_key_limit(const dataset *table) {
    static const char *const results[] = {"value", "worst_value", "status", "scaled"};
    for (size_t column = 0; column < table->width; column++) {
        for (size_t i = 0; i < COUNT(results); i++) {
            if (strcmp(table->names[column], results[i]) == 0) {
                return column;
            }
        }
    }
    return table->width;
}

static size_t key_width_of(const dataset *table) {
    const size_t limit = matching_key_limit(table);
    keyed_row *rows = sorted_rows(table, limit);
    size_t width = 1;
    for (size_t i = 1; i < table->height; i++) {
        const size_t needed = columns_alike(&rows[i - 1], &rows[i]) + 1;
        width = needed > width ? needed : width;
    }
    free(rows);
    return width < limit ? width : limit;
}

static size_t *without_partners(size_t count) {
    size_t *partners = allocate(count + 1, sizeof *partners);
    for (size_t i = 0; i <= count; i++) {
        partners[i] = NO_PARTNER;
    }
    return partners;
}

static void join(matching *matching, size_t kept, size_t fresh) {
    matching->of_kept[kept] = fresh;
    matching->of_fresh[fresh] = kept;
}

matching matching_of(const dataset *kept, const dataset *fresh) {
    matching matching = {key_width_of(fresh), without_partners(kept->height),
                         without_partners(fresh->height)};
    keyed_row *was = sorted_rows(kept, matching.key_width);
    keyed_row *now = sorted_rows(fresh, matching.key_width);
    for (size_t i = 0, k = 0; i < kept->height && k < fresh->height;) {
        const int order = compare_keys(&was[i], &now[k]);
        if (order == 0) {
            join(&matching, was[i].row, now[k].row);
        }
        i += order <= 0;
        k += order >= 0;
    }
    free(now);
    free(was);

    size_t next = 0; /* the fresh row after the latest partner */
    for (size_t row = 0; row < kept->height; row++) {
        if (matching.of_kept[row] == NO_PARTNER && next < fresh->height &&
            matching.of_fresh[next] == NO_PARTNER) {
            join(&matching, row, next);
        }
        next = matching.of_kept[row] == NO_PARTNER ? next : matching.of_kept[row] + 1;
    }
    return matching;
}

void matching_free(matching *matching) {
    free(matching->of_kept);
    free(matching->of_fresh);
}
