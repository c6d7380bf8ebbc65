/* Reads a whole CSV file into memory as a grid, and refuses one that has two readings. */
#include "io/text/csv/csv_coordinates.h"
#include "io/text/csv/csv_nested.h"

#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

/* What the rows show about two ambiguities: a first row of 0,1,2, and a comma in 0,05. */
typedef struct grid_signs {
    bool bare_integer; /* a later row has an integer too, so 0,1,2 above it may be data */
    csv_excerpt split; /* a row like 0,05, which may be one number */
    bool two_numbers;  /* some row is certainly more than one number */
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

static exit_status judge_grid(csv_reader *reader, const array *grid, const grid_signs *signs) {
    if (grid->shape[0] == 0) {
        return CSV_FAIL(reader, reader->width_line, "%s", CSV_NO_ROWS);
    }
    if (csv_refuse_indices(reader, grid) != STATUS_DONE) {
        return STATUS_BAD_INPUT;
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
