#include "io/text/csv/csv_coordinates.h"

#include "io/text/number.h"

#include <math.h>

/* Three coordinates, a complex value and its error make the widest list that is looked for. The
 * first two columns are evidence enough for a refusal only in a narrower one. */
enum { LIST_WIDTH_MAX = 8, REFUSED_WIDTH_MAX = 5 };

/* Empirical. Coordinates that were printed with few digits stray from a line by this part of a
 * step. Values that stray from one by less than this part of their range count as linear. */
#define STEP_TOLERANCE 0.02
#define RANGE_TOLERANCE 0.05

static const char *const coordinate_names[] = {"n", "m", "l",   "i",   "j",      "k", "x",
                                               "y", "z", "row", "col", "column", NULL};

/* Whether the heading of the field is one of `names`, which end with NULL. */
static bool is_headed(const csv_reader *reader, int field, const char *const *names) {
    while (*names && csv_find(reader, *names) != field) {
        names++;
    }
    return *names;
}

static exit_status refuse(const csv_reader *reader) {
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

exit_status csv_refuse_indices(const csv_reader *reader, const array *grid) {
    const bool named = csv_find(reader, "n") >= 0 && csv_find(reader, "m") >= 0;
    return reader->hints.row_labels == CSV_AUTO && (named || has_index_column(reader, grid))
               ? refuse(reader)
               : STATUS_DONE;
}

/* ---- Lists of points ---- */

/* Whether column `slow` changes in blocks of equal length, within each of which column `fast`
 * runs through the same distinct values, as the coordinates of a box do. */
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

static bool may_be_list(const csv_reader *reader, const array *grid) {
    return !reader->nested && reader->hints.row_labels != CSV_NO && !grid->is_complex &&
           reader->width >= 3;
}

exit_status csv_refuse_list(const csv_reader *reader, const array *grid) {
    if (!may_be_list(reader, grid) || !csv_name(reader, 0)) {
        return STATUS_DONE;
    }
    const bool named = is_headed(reader, 0, coordinate_names) &&
                       is_headed(reader, 1, coordinate_names) &&
                       !is_headed(reader, reader->width - 1, coordinate_names);
    const bool box = reader->width <= REFUSED_WIDTH_MAX &&
                     (runs_through_a_box(grid, 0, 1) || runs_through_a_box(grid, 1, 0));
    return named || box ? refuse(reader) : STATUS_DONE;
}

bool csv_resembles_list(const csv_reader *reader, const array *grid) {
    if (!may_be_list(reader, grid)) {
        return false;
    }
    /* A wide table has its coordinates first, as pandas writes an index of two levels. */
    const int searched = reader->width > LIST_WIDTH_MAX ? 2 : reader->width;
    int named = 0;
    bool box = false;
    for (int slow = 0; slow < searched; slow++) {
        named += is_headed(reader, slow, coordinate_names);
        for (int fast = 0; fast < searched; fast++) {
            box = box || (fast != slow && runs_through_a_box(grid, slow, fast));
        }
    }
    return box || named >= 2;
}

/* ---- Coordinates along an edge ---- */

/* Some neighbouring entries of one row or one column. A complex entry counts by its real part. */
typedef struct grid_line {
    const double *first;
    int64_t stride; /* in doubles */
    int64_t count;
} grid_line;

/* Column `index` for axis 0, or row `index` for axis 1, without its first `skipped` entries. */
static grid_line line_along(const array *grid, int axis, int64_t index, int64_t skipped) {
    const int64_t parts = grid->is_complex ? 2 : 1;
    const int64_t strides[2] = {grid->shape[1] * parts, parts};
    return (grid_line){grid->values + index * strides[1 - axis] + skipped * strides[axis],
                       strides[axis], grid->shape[axis] - skipped};
}

static double entry_of(grid_line line, int64_t i) {
    return line.first[i * line.stride];
}

static double mean_step(grid_line line) {
    return (entry_of(line, line.count - 1) - entry_of(line, 0)) / (double)(line.count - 1);
}

/* Whether the entries rise or fall along a straight line, to within `tolerance` steps. */
static bool is_linear(grid_line line, double tolerance) {
    const double step = mean_step(line);
    bool linear = step != 0;
    for (int64_t i = 1; linear && i < line.count; i++) {
        linear = fabs(entry_of(line, i) - entry_of(line, 0) - (double)i * step) <=
                 tolerance * fabs(step);
    }
    return linear;
}

static bool is_monotonic(grid_line line) {
    bool monotonic = line.count >= 2;
    for (int64_t i = 1; monotonic && i < line.count; i++) {
        monotonic = (entry_of(line, i) - entry_of(line, i - 1)) * mean_step(line) > 0;
    }
    return monotonic;
}

static bool is_whole(grid_line line) {
    bool whole = true;
    for (int64_t i = 0; whole && i < line.count; i++) {
        whole = entry_of(line, i) == floor(entry_of(line, i));
    }
    return whole;
}

static bool steps_agree(grid_line one, grid_line other) {
    return fabs(mean_step(one) - mean_step(other)) <= STEP_TOLERANCE * fabs(mean_step(one));
}

/* Whether the first column (axis 0) or the first row (axis 1) is evenly spaced, and stands out from
 * the lines parallel to it. In a field such as x + y or x y those are evenly spaced too. The edge
 * then stands out only if they all have one step, and it has another. Three small integers are
 * evenly spaced by chance too often to count. */
static bool edge_stands_out(const array *grid, int axis, int64_t skipped) {
    const int64_t lines = grid->shape[1 - axis];
    const grid_line edge = line_along(grid, axis, 0, skipped);
    if (edge.count < 3 || !is_linear(edge, STEP_TOLERANCE)) {
        return false;
    }
    const grid_line next = line_along(grid, axis, 1, skipped);
    const grid_line last = line_along(grid, axis, lines - 1, skipped);
    if (edge.count == 3 && is_whole(edge) && is_whole(next) && is_whole(last)) {
        return false;
    }
    const grid_line third = line_along(grid, axis, lines > 2 ? 2 : 1, skipped);
    if (!is_linear(next, RANGE_TOLERANCE * (double)(edge.count - 1)) &&
        !is_linear(third, STEP_TOLERANCE)) {
        return true;
    }
    return lines > 2 && steps_agree(next, third) && steps_agree(next, last) &&
           fabs(mean_step(edge) - mean_step(next)) > 2 * RANGE_TOLERANCE * fabs(mean_step(next));
}

/* Whether the first heading sets its column apart: it is empty, or a word beside numeric headings,
 * or it stands above evenly spaced entries and is a coordinate's name or unlike the others. */
static bool heading_stands_out(const csv_reader *reader, const array *grid) {
    const char *first = csv_name(reader, 0);
    if (!first || number_is_valid(first, true)) {
        return false;
    }
    const char initial = *csv_name(reader, 1);
    const bool unlike =
        reader->width > 2 && initial == *csv_name(reader, reader->width - 1) && initial != *first;
    return *first == '\0' || csv_all_numbers(&reader->header, reader->margin + 1) ||
           ((unlike || is_headed(reader, 0, coordinate_names)) && grid->shape[0] > 1 &&
            is_linear(line_along(grid, 0, 0, 0), STEP_TOLERANCE));
}

bool csv_ends_with_coordinates(const csv_reader *reader, const array *grid) {
    return grid->shape[0] > 2 && grid->shape[1] > 1 &&
           is_headed(reader, reader->width - 1, coordinate_names) &&
           is_linear(line_along(grid, 0, grid->shape[1] - 1, 0), STEP_TOLERANCE);
}

csv_edges csv_coordinate_edges(const csv_reader *reader, const array *grid) {
    if (grid->shape[1] < 2) {
        return (csv_edges){false, false};
    }
    const bool headed = heading_stands_out(reader, grid);
    if (grid->shape[0] < 2) {
        return (csv_edges){false, headed};
    }
    /* With coordinates along both edges, the corner belongs to neither. In gnuplot's nonuniform
     * matrix it holds the number of columns. */
    const grid_line top = line_along(grid, 1, 0, 1);
    const grid_line left = line_along(grid, 0, 0, 1);
    const bool row = edge_stands_out(grid, 1, 0);
    const bool column = headed || edge_stands_out(grid, 0, 0);
    const bool counts_columns = top.count > 2 && grid->values[0] == (double)top.count &&
                                !is_linear(line_along(grid, 1, 0, 0), STEP_TOLERANCE);
    const bool inner_row = edge_stands_out(grid, 1, 1);
    const bool inner_column = edge_stands_out(grid, 0, 1);
    const bool both = is_monotonic(top) && is_monotonic(left) &&
                      (counts_columns || (inner_row && !row && top.count > 3) ||
                       (inner_column && !column && left.count > 3) || (inner_row && inner_column));
    return (csv_edges){both || row, both || column};
}
