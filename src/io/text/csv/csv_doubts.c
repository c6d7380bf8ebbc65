/* Warns of a table that was read, but may have been meant otherwise.
 *
 * Two rules decide. Whatever was dropped among the data gets a warning, and so does a row or a
 * column that looks like coordinates or a size. A file gets one warning at most. It gives the shape
 * that was read, and what settles the doubt either way. */
#include "io/text/csv/csv_coordinates.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { ADVICE_SIZE = 160 };

/* Gives the warning. It is always true, so that a caller can return it as "has warned". */
__attribute__((format(printf, 5, 6))) static bool warn(const csv_reader *reader, const array *read,
                                                       int64_t line, const char *doubt,
                                                       const char *advice, ...) {
    char text[ADVICE_SIZE];
    va_list arguments;
    va_start(arguments, advice);
    vsnprintf(text, sizeof text, advice, arguments);
    va_end(arguments);
    if (reader->hints.warn) {
        reader->hints.warn("warning: %s, line %" PRId64 ": %s, so the shape is %s; %s",
                           reader->text.input->name, line, doubt, shape_as_text(read).text, text);
    }
    return true;
}

/* Whether the first row is lengths whose product is the number of entries below it. */
static bool starts_with_size(const array *grid) {
    const int64_t width = grid->shape[1];
    double product = 1;
    for (int64_t i = 0; i < width && width <= ARRAY_AXES_MAX; i++) {
        const double length = grid->values[i * (grid->is_complex ? 2 : 1)];
        product *= length >= 2 && length == floor(length) ? length : 0;
    }
    return product > 1 && product == array_size(grid) - (double)width;
}

/* Warns of the first row, or `with_column` of the first row and the first column. */
static bool doubt_first_row(const csv_reader *reader, const array *grid, const char *doubt,
                            bool with_column) {
    /* Under a header of text, --header yes would only confirm that header. */
    const bool headed = reader->header.end > 0 && reader->numbered_line == 0;
    return warn(reader, grid, reader->first_line, doubt,
                "to skip %s, %s%s; to keep %s, give --header no%s", with_column ? "them" : "it",
                headed ? "put # before the line" : "give --header yes",
                !with_column ? ""
                : headed     ? " and give --row-labels yes"
                             : " --row-labels yes",
                with_column ? "them" : "it", with_column ? " --row-labels no" : "");
}

/* This and the other functions named doubt_ return whether they have warned. */
static bool doubt_edges(const csv_reader *reader, const array *grid) {
    const csv_edges edges = csv_coordinate_edges(reader, grid);
    const bool row_open = reader->hints.header == CSV_AUTO && grid->shape[0] > 1;
    const bool column_open = reader->hints.row_labels == CSV_AUTO &&
                             reader->margin == reader->empty_columns && reader->width > 1;
    const bool row =
        row_open && (edges.first_row || reader->numbered_line > 0 || reader->corner_is_word);
    /* It takes 0,1 or 1,2,3 to make a count. */
    const bool counts = reader->first_label >= 0 && reader->rows > reader->first_label + 1;
    if (row && column_open && edges.first_column) {
        return doubt_first_row(reader, grid,
                               "the first row and the first column look like coordinates, but are "
                               "read as data",
                               true);
    }
    if (row_open && starts_with_size(grid)) {
        return doubt_first_row(
            reader, grid, "the first row looks like the array's size, but is read as data", false);
    }
    if (row) {
        return doubt_first_row(
            reader, grid,
            "the first row looks like coordinates or the columns' numbers, but is read as data",
            false);
    }
    const bool after_labels = edges.first_column && !column_open;
    if (reader->hints.row_labels != CSV_NO &&
        (after_labels || csv_ends_with_coordinates(reader, grid))) {
        return warn(
            reader, grid, reader->first_line,
            after_labels ? "the column after the labels looks like coordinates, but is read as data"
                         : "the last column looks like coordinates, but is read as data",
            "remove it, or to confirm that shape, give --shape %s", shape_as_text(grid).text);
    }
    return column_open && (edges.first_column || counts) &&
           warn(reader, grid, reader->first_line,
                "the first column looks like coordinates or the rows' numbers, but is read as data",
                "to skip it, give --row-labels yes; to keep it, give --row-labels no");
}

static bool doubt_list(const csv_reader *reader, const array *grid) {
    return csv_resembles_list(reader, grid) &&
           warn(reader, grid, reader->first_line,
                "two columns look like the coordinates in a list of points, but are read as data",
                "a grid holds the values alone; to keep every column, give --row-labels no");
}

static bool doubt_empty_cells(const csv_reader *reader, const array *grid) {
    const csv_skipped *skipped = &reader->skipped;
    /* A header shows which columns belong to the table. */
    const bool column =
        reader->header.end == 0 && (reader->empty_columns > 0 || skipped->last_column);
    return (skipped->empty_row > 0 || column) &&
           warn(reader, grid, skipped->empty_row > 0 ? skipped->empty_row : reader->first_line,
                skipped->empty_row > 0      ? "a row of empty cells is skipped"
                : reader->empty_columns > 0 ? "an empty first column is skipped"
                                            : "an empty last column is skipped",
                "fill it in, or to confirm that shape, give --shape %s", shape_as_text(grid).text);
}

/* Whether the text is what a program writes for a number that it cannot give: Fortran's stars, the
 * dashes of a masked entry in NumPy, or an error in LibreOffice. */
static bool stands_for_a_number(const char *text) {
    return (*text == '*' && text[strspn(text, "*")] == '\0') || strcmp(text, "--") == 0 ||
           strncmp(text, "Err:", strlen("Err:")) == 0;
}

/* A first row of such marks has been taken for the header. */
static bool doubt_header(const csv_reader *reader, const array *grid) {
    bool marks = reader->hints.header == CSV_AUTO && reader->width > 1 && csv_name(reader, 0);
    for (int field = 0; marks && field < reader->width; field++) {
        marks = stands_for_a_number(csv_name(reader, field));
    }
    return marks &&
           warn(reader, grid, reader->width_line, "a row that marks missing numbers is skipped",
                "fill it in, or to confirm that shape, give --shape %s", shape_as_text(grid).text);
}

static bool doubt_blocks(const csv_reader *reader, const array *grid) {
    const csv_skipped *skipped = &reader->skipped;
    const int64_t blocks = skipped->cuts + 1;
    if (skipped->uneven_blocks || blocks * skipped->block_rows != grid->shape[0]) {
        return skipped->blank_line > 0 &&
               warn(reader, grid, skipped->blank_line, "a blank line between rows is skipped",
                    "to confirm that shape, give --shape %s", shape_as_text(grid).text);
    }
    /* Blocks of one row are only double spacing. */
    const array slices = {grid->shape[1] > 1 ? 3 : 2,
                          .shape = {blocks, skipped->block_rows, grid->shape[1]}};
    return skipped->block_rows > 1 &&
           warn(reader, grid, skipped->cut_line,
                "the rows come in equal blocks, but are read as one grid",
                "to take the blocks as slices, give --shape %s; to keep one grid, give --shape %s",
                shape_as_text(&slices).text, shape_as_text(grid).text);
}

void csv_question_grid(const csv_reader *reader, const array *grid) {
    if (!reader->nested && grid->axes == 2 && !doubt_list(reader, grid) &&
        !doubt_edges(reader, grid) && !doubt_empty_cells(reader, grid) &&
        !doubt_header(reader, grid)) {
        doubt_blocks(reader, grid);
    }
}

void csv_question_columns(const csv_reader *reader) {
    const array read = {2, .shape = {reader->rows, reader->width}};
    if (reader->numbered_line > 0) {
        doubt_first_row(reader, &read, "the first row may number the columns, but is read as data",
                        false);
    } else if (reader->skipped.empty_row > 0 && reader->skipped.empty_row < reader->last_line) {
        warn(reader, &read, reader->skipped.empty_row, "a row of empty cells is skipped",
             "fill it in, or delete the line");
    }
}
