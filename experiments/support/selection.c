#include "experiments/support/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static rows narrowed(rows rows, filter filter) {
    if (rows.filter_count == FILTERS_MAX) {
        abort();
    }
    rows.filters[rows.filter_count++] = filter;
    return rows;
}

rows named(rows rows, const char *column, const char *text) {
    return narrowed(rows, (filter){.column = column, .text = text});
}

rows within(rows rows, const char *column, double low, double high) {
    return narrowed(rows, (filter){column, NULL, low, high});
}

rows where(rows rows, const char *column, double number) {
    return within(rows, column, number, number);
}

rows above(rows rows, const char *column, double number) {
    return within(rows, column, nextafter(number, INFINITY), INFINITY);
}

static bool holds(const rows *rows, size_t row) {
    for (size_t i = 0; i < rows->filter_count; i++) {
        const filter *filter = &rows->filters[i];
        const datum cell = dataset_cell(rows->table, row, filter->column);
        if (filter->text ? strcmp(cell.text, filter->text) != 0
                         : !(cell.number >= filter->low && cell.number <= filter->high)) {
            return false;
        }
    }
    return true;
}

size_t count_of(rows rows) {
    size_t count = 0;
    for (size_t row = 0; row < rows.table->height; row++) {
        count += holds(&rows, row);
    }
    return count;
}

static datum cell_at(const rows *rows, size_t position, const char *column) {
    size_t row = 0;
    while (row < rows->table->height && (!holds(rows, row) || position-- > 0)) {
        row++;
    }
    return dataset_cell(rows->table, row, column);
}

double number_at(rows rows, size_t position, const char *column) {
    return cell_at(&rows, position, column).number;
}

const char *text_at(rows rows, size_t position, const char *column) {
    return cell_at(&rows, position, column).text;
}

double entries_of(rows rows) {
    const bool counted = dataset_has(rows.table, "entries");
    double sum = 0;
    for (size_t row = 0; row < rows.table->height; row++) {
        if (holds(&rows, row)) {
            sum += counted ? dataset_cell(rows.table, row, "entries").number : 1;
        }
    }
    return sum;
}

/* The largest of sign * numerator / denominator; the denominator may be NULL. */
static double extreme(const rows *rows, double sign, const char *numerator,
                      const char *denominator) {
    double result = NAN;
    for (size_t row = 0; row < rows->table->height; row++) {
        if (holds(rows, row)) {
            const double number =
                sign * dataset_cell(rows->table, row, numerator).number /
                (denominator ? dataset_cell(rows->table, row, denominator).number : 1);
            if (isnan(number)) {
                return NAN;
            }
            result = fmax(result, number);
        }
    }
    return result;
}

double largest(rows rows, const char *column) {
    return extreme(&rows, 1, column, NULL);
}

double smallest(rows rows, const char *column) {
    return -extreme(&rows, -1, column, NULL);
}

double largest_ratio(rows rows, const char *numerator, const char *denominator) {
    return extreme(&rows, 1, numerator, denominator);
}
