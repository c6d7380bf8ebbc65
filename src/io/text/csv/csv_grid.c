/* A whole CSV file into memory as a grid, and the signs that it is not what it seems. */
#include "io/text/csv/csv_nested.h"

#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

typedef struct grid_signs {
    bool bare_integer; /* a row after the first has one, so that 0,1,2 above does not stand out */
    csv_excerpt split; /* a row like 0,05, which may be one number */
    bool two_numbers;  /* another row cannot be */
} grid_signs;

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

static exit_status read_row(csv_reader *reader, csv_filling *filling, grid_signs *signs) {
    const csv_fields *row = &reader->row;
    const bool uneven = reader->uneven;
    const int first = uneven && row->first > reader->margin ? row->first - reader->margin : 0;
    const int end = uneven ? row->end - reader->margin : reader->width;
    exit_status status = STATUS_DONE;
    for (int field = first; field < end && status == STATUS_DONE; field++) {
        const char *text = csv_text(reader, field);
        signs->bare_integer |= reader->numbered_line && reader->rows > 1 && !strpbrk(text, ".,eE");
        status = csv_fill(reader, filling, text, field);
    }
    csv_end_row(filling, end - first, csv_line(reader));
    signs->two_numbers = signs->two_numbers || !number_is_valid(reader->record.text, true);
    if (!signs->two_numbers && may_be_one_number(reader)) {
        csv_excerpt_keep(&signs->split, csv_line(reader), reader->record.text);
    }
    return status;
}

static bool is_headed(const csv_reader *reader, int field, const char *const *names) {
    while (*names && csv_find(reader, *names) != field) {
        names++;
    }
    return *names;
}

static exit_status refuse_indices(const csv_reader *reader) {
    return CSV_FAIL(
        reader, reader->width_line, "%s",
        "the header shows a column of indices or coordinates; a grid holds the values "
        "alone, one row of the array to a line. --row-labels no reads every column as values");
}

/* Whether the first column is headed like an index, and counts the rows. */
static bool has_index_column(const csv_reader *reader, const array *grid) {
    static const char *const names[] = {"n", "i", "id", "index", "row", NULL};
    bool counts =
        grid->axes == 2 && !grid->is_complex && reader->width > 1 && is_headed(reader, 0, names);
    for (int64_t row = 1; counts && row < grid->shape[0]; row++) {
        counts = grid->values[row * grid->shape[1]] == grid->values[0] + (double)row;
    }
    return counts;
}

static exit_status judge_grid(csv_reader *reader, const array *grid, const grid_signs *signs) {
    const bool unsettled = reader->hints.row_labels == CSV_AUTO;
    if (grid->shape[0] == 0) {
        return CSV_FAIL(reader, reader->width_line, "%s", CSV_NO_ROWS);
    }
    if (unsettled && ((csv_find(reader, "n") >= 0 && csv_find(reader, "m") >= 0) ||
                      has_index_column(reader, grid))) {
        return refuse_indices(reader);
    }
    if (reader->numbered_line > 0 && reader->rows > 1 && !signs->bare_integer) {
        return CSV_FAIL(reader, reader->numbered_line, "%s",
                        "0,1,... is ambiguous: it may number the columns; give --header yes or no");
    }
    if (signs->split.line > 0 && !signs->two_numbers) {
        return CSV_FAIL(reader, signs->split.line,
                        "'%s' is ambiguous: it may be one number or two; write decimal points",
                        signs->split.text);
    }
    if (reader->numbered_line > 0 && reader->rows > 1) {
        csv_warn(reader, reader->numbered_line, CSV_NUMBERED_ROW);
    }
    /* It takes 0,1 or 1,2,3 to make a count. */
    if (unsettled && reader->margin == reader->blank && reader->width > 1 &&
        reader->first_label >= 0 && reader->rows > reader->first_label + 1) {
        csv_warn(reader, reader->width_line,
                 "the first column may number the rows, but is read as data; give --row-labels yes "
                 "or no");
    }
    return STATUS_DONE;
}

static exit_status read_lines(csv_reader *reader, csv_filling *filling) {
    array *grid = filling->grid;
    grid_signs signs = {0};
    bool found = true;
    exit_status status = STATUS_DONE;
    reader->uneven = filling->taper != NULL;
    while (status == STATUS_DONE && (status = csv_next(reader, &found)) == STATUS_DONE && found) {
        status = read_row(reader, filling, &signs);
    }
    if (!filling->taper || filling->taper->line == 0) {
        grid->axes = 2;
        grid->shape[1] = filling->first_length;
        grid->shape[0] = filling->first_length > 0 ? filling->rows : 0;
    }
    return status == STATUS_DONE ? judge_grid(reader, grid, &signs) : status;
}

exit_status csv_read_grid(csv_reader *reader, array *grid, csv_taper *taper) {
    *grid = (array){.axes = 1};
    csv_filling filling = {grid, .taper = taper};
    const exit_status status =
        reader->nested ? csv_read_nested(reader, &filling) : read_lines(reader, &filling);
    if (taper && (taper->step > 0 ? filling.first_length : filling.last_length) != 1) {
        taper->step = 0;
    }
    if (status != STATUS_DONE) {
        free(grid->values);
        grid->values = NULL;
    }
    return status;
}

/* Whether column `slow` changes in blocks of equal length, within each of which the column beside
 * it runs through the same distinct values, as the coordinates of a box do. */
static bool runs_through_a_box(const array *grid, int slow, int fast) {
    const int64_t width = grid->shape[1];
    const double *x = grid->values + slow;
    const double *y = grid->values + fast;
    int64_t block = 1;
    while (block < grid->shape[0] && x[block * width] == x[0]) {
        block++;
    }
    bool box = block > 1 && block < grid->shape[0] && grid->shape[0] % block == 0 &&
               y[0] != y[(block - 1) * width];
    for (int64_t row = block; box && row < grid->shape[0]; row++) {
        box = y[row * width] == y[(row - block) * width] &&
              (x[row * width] == x[(row - 1) * width]) == (row % block > 0);
    }
    return box;
}

exit_status csv_refuse_list(csv_reader *reader, const array *grid) {
    static const char *const names[] = {"n", "m", "l",   "i",   "j",      "k", "x",
                                        "y", "z", "row", "col", "column", NULL};
    enum { LIST_WIDTH_MAX = 5 };
    if (reader->nested || reader->hints.row_labels == CSV_NO || grid->is_complex ||
        reader->width < 3) {
        return STATUS_DONE;
    }
    const bool named = is_headed(reader, 0, names) && is_headed(reader, 1, names);
    const bool box = reader->width <= LIST_WIDTH_MAX &&
                     (runs_through_a_box(grid, 0, 1) || runs_through_a_box(grid, 1, 0));
    if ((named && !is_headed(reader, reader->width - 1, names)) || (box && csv_name(reader, 0))) {
        return refuse_indices(reader);
    }
    if (named || box) {
        csv_warn(reader, reader->width_line,
                 "the first two columns may be coordinates, but are read as values; --row-labels "
                 "no confirms that");
    }
    return STATUS_DONE;
}
