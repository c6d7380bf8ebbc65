/* A whole CSV file into memory, as columns or as a grid. */
#include "io/csv_reader.h"

#include "io/format.h"
#include "io/grow.h"
#include "io/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static exit_status refuse_empty(const csv_reader *reader) {
    return CSV_FAIL(reader, reader->width_line, "%s", "no row of numbers follows the header");
}

/* Every column has the same capacity. */
static exit_status append_row(csv_reader *reader, csv_column *columns, size_t count, size_t row,
                              size_t *capacity) {
    const size_t old_capacity = *capacity;
    exit_status status = STATUS_DONE;
    for (csv_column *column = columns; column < columns + count && status == STATUS_DONE;
         column++) {
        if (column->field < 0 || column->type == CSV_TEXT) {
            continue;
        }
        *capacity = old_capacity;
        if (column->type == CSV_REAL) {
            column->reals = grow(column->reals, capacity, row + 1, sizeof(double));
            status = column->reals ? csv_real(reader, column->field, &column->reals[row])
                                   : STATUS_FAILURE;
        } else {
            column->indices = grow(column->indices, capacity, row + 1, sizeof(int64_t));
            status = column->indices ? csv_index(reader, column->field, &column->indices[row])
                                     : STATUS_FAILURE;
        }
    }
    return status;
}

exit_status csv_read_columns(csv_reader *reader, csv_column *columns, size_t count, size_t *rows) {
    *rows = 0;
    size_t capacity = 0;
    bool found = true;
    exit_status status = csv_bind(reader, columns, count);
    while (status == STATUS_DONE && (status = csv_next(reader, &found)) == STATUS_DONE && found) {
        status = append_row(reader, columns, count, (*rows)++, &capacity);
    }
    if (status == STATUS_DONE && *rows == 0) {
        status = refuse_empty(reader);
    }
    if (status != STATUS_DONE) {
        csv_free_columns(columns, count);
    }
    return status;
}

void csv_free_columns(csv_column *columns, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(columns[i].reals);
        free(columns[i].indices);
        columns[i].reals = NULL;
        columns[i].indices = NULL;
    }
}

/* Signs that a grid is not what it seems. */
typedef struct suspicions {
    int64_t numbered_line; /* the first row, if it is exactly 0,1,2,... as pandas heads columns */
    bool bare_integer;     /* a later row has one too, so that the first does not stand out */
    csv_excerpt split;     /* a row like 0,05, which may be one number */
    bool two_numbers;      /* another row cannot be */
} suspicions;

/* A single column with decimal commas reads as two. 1,5 is taken for two numbers, but nobody would
 * write these as two: 0,05 or -0,5 or 1,5e-03 or 1,41421356. */
static bool may_be_one_number(const csv_reader *reader) {
    enum { LONG_FRACTION = 6 };
    if (reader->width != 2 || reader->separator != ',') {
        return false;
    }
    const char *whole = csv_text(reader, 0);
    const char *fraction = csv_text(reader, 1);
    return (fraction[0] == '0' && fraction[1] != '\0') || strcmp(whole, "-0") == 0 ||
           strpbrk(fraction, "+-") || strlen(fraction) >= strlen(whole) + LONG_FRACTION;
}

static void look_for_signs(const csv_reader *reader, int64_t row, suspicions *signs) {
    bool numbered = row == 0 && reader->width > 1 && !csv_name(reader, 0);
    for (int field = 0; numbered && field < reader->width; field++) {
        char label[NUMBER_TEXT_SIZE];
        format_integer(label, field);
        numbered = strcmp(csv_text(reader, field), label) == 0;
    }
    signs->numbered_line = numbered ? csv_line(reader) : signs->numbered_line;
    for (int field = 0; row > 0 && signs->numbered_line && field < reader->width; field++) {
        signs->bare_integer |= !strpbrk(csv_text(reader, field), ".,eE");
    }
    signs->two_numbers = signs->two_numbers || !number_is_valid(reader->record.text, true);
    if (!signs->two_numbers && may_be_one_number(reader)) {
        csv_excerpt_keep(&signs->split, csv_line(reader), reader->record.text);
    }
}

/* Whether the first column is headed like an index, and counts the rows. */
static bool counts_rows(const csv_reader *reader, const array *grid) {
    static const char *const names[] = {"n", "i", "id", "index", "row"};
    bool counts = false;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        counts |= reader->width > 1 && csv_find(reader, names[i]) == 0;
    }
    for (int64_t row = 1; counts && row < grid->shape[0]; row++) {
        counts = grid->values[row * reader->width] == grid->values[0] + (double)row;
    }
    return counts;
}

static exit_status judge_grid(const csv_reader *reader, const array *grid,
                              const suspicions *signs) {
    if (grid->shape[0] == 0) {
        return refuse_empty(reader);
    }
    if ((csv_find(reader, "n") >= 0 && csv_find(reader, "m") >= 0) || counts_rows(reader, grid)) {
        return CSV_FAIL(reader, reader->width_line, "%s",
                        "the header shows a column of indices; a grid holds the values alone, one "
                        "row of the array to a line");
    }
    if (signs->numbered_line > 0 && grid->shape[0] > 1 && !signs->bare_integer) {
        return CSV_FAIL(reader, signs->numbered_line, "%s",
                        "0,1,... is ambiguous: it may number the columns; remove the line, or "
                        "write 0.0 if it is data");
    }
    if (signs->split.line > 0 && !signs->two_numbers) {
        return CSV_FAIL(reader, signs->split.line,
                        "'%s' is ambiguous: it may be one number or two; write decimal points",
                        signs->split.text);
    }
    return STATUS_DONE;
}

static exit_status read_grid_row(csv_reader *reader, bool finite, double *values) {
    for (int field = 0; field < reader->width; field++) {
        exit_status status = csv_real(reader, field, &values[field]);
        if (status != STATUS_DONE) {
            return status;
        }
        if (finite && !isfinite(values[field])) {
            return CSV_FAIL(reader, csv_line(reader), "field %d is %s; every value must be finite",
                            reader->margin + field + 1, isnan(values[field]) ? "NaN" : "infinite");
        }
    }
    return STATUS_DONE;
}

exit_status csv_read_grid(csv_reader *reader, bool finite, array *grid) {
    *grid = (array){.axes = 2, .shape = {0, reader->width}};
    suspicions signs = {0};
    size_t capacity = 0;
    bool found = true;
    exit_status status = STATUS_DONE;
    while (status == STATUS_DONE && (status = csv_next(reader, &found)) == STATUS_DONE && found) {
        const size_t done = array_entries(grid);
        look_for_signs(reader, grid->shape[0]++, &signs);
        grid->values = grow(grid->values, &capacity, array_entries(grid), sizeof(double));
        status = grid->values ? read_grid_row(reader, finite, grid->values + done) : STATUS_FAILURE;
    }
    if (status == STATUS_DONE) {
        status = judge_grid(reader, grid, &signs);
    }
    if (status != STATUS_DONE) {
        free(grid->values);
        grid->values = NULL;
    }
    return status;
}
