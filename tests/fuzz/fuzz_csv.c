/* Any bytes through each way into the CSV reader. */
#include "../support/memory_input.h"
#include "invariant.h"

#include "io/text/csv/csv.h"
#include "io/text/format.h"

#include <math.h>

static exit_status read_grid(const void *bytes, size_t size, csv_hints hints, array *grid,
                             csv_taper *taper) {
    input input;
    csv_reader *reader = NULL;
    require(memory_input(&input, bytes, size) == STATUS_DONE, "the input opens");
    exit_status status = csv_open_with(&reader, &input, NULL, 0, hints);
    if (status == STATUS_DONE) {
        status = csv_read_grid(reader, grid, taper);
    }
    require_fair_verdict(status);
    if (status == STATUS_DONE) {
        require(array_entries(grid) > 0 && array_entries(grid) <= size,
                "entries come from the file");
        require_fair_verdict(taper ? STATUS_DONE : csv_refuse_list(reader, grid));
        csv_question_grid(reader, grid);
    }
    csv_close(reader);
    input_close(&input);
    return status;
}

static void check_round_trip(const array *grid) {
    const size_t entries = array_entries(grid);
    char *text = malloc(entries * NUMBER_TEXT_SIZE);
    require(text != NULL, "there is memory");
    size_t size = 0;
    for (size_t i = 0; i < entries; i++) {
        require(isfinite(grid->values[i]), "the values are finite");
        size += format_grid_value(text + size, grid->values[i]);
        text[size++] = (i + 1) % (size_t)grid->shape[1] ? ',' : '\n';
    }
    array again = {0};
    require(read_grid(text, size, (csv_hints){0}, &again, NULL) == STATUS_DONE &&
                again.shape[0] == grid->shape[0] && again.shape[1] == grid->shape[1] &&
                memcmp(again.values, grid->values, entries * sizeof(double)) == 0,
            "a grid that is written out reads back");
    free(again.values);
    free(text);
}

static void read_columns(const void *bytes, size_t size, csv_hints hints, size_t count) {
    csv_column columns[] = {{"n", .type = CSV_INDEX},
                            {"m", .type = CSV_INDEX},
                            {"value", .type = CSV_REAL, .any_name = true},
                            {"error", .type = CSV_REAL, .optional = true}};
    input input;
    csv_reader *reader = NULL;
    size_t rows = 0;
    require(memory_input(&input, bytes, size) == STATUS_DONE, "the input opens");
    exit_status status = csv_open_with(&reader, &input, columns, count, hints);
    if (status == STATUS_DONE) {
        status = csv_read_columns(reader, columns, count, &rows);
    }
    require_fair_verdict(status);
    for (size_t i = 0; status == STATUS_DONE && i < rows; i++) {
        require(llabs(columns[0].indices[i]) <= LGF_INDEX_MAX &&
                    llabs(columns[1].indices[i]) <= LGF_INDEX_MAX,
                "the indices are within their limits");
    }
    csv_free_columns(columns, count);
    csv_close(reader);
    input_close(&input);
}

static void read_text(const void *bytes, size_t size) {
    input input;
    csv_reader *reader = NULL;
    bool found = true;
    require(memory_input(&input, bytes, size) == STATUS_DONE, "the input opens");
    exit_status status = csv_open_headed(&reader, &input);
    while (status == STATUS_DONE && (status = csv_next(reader, &found)) == STATUS_DONE && found) {
        for (int field = 0; field < csv_width(reader); field++) {
            require(strlen(csv_text(reader, field)) + strlen(csv_name(reader, field)) <= 2 * size,
                    "fields come from the file");
        }
    }
    require_fair_verdict(status);
    csv_close(reader);
    input_close(&input);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const csv_hints hints = {(int)(size % 3), (int)(size / 3 % 3), NULL};
    array grid = {0};
    if (read_grid(bytes, size, (csv_hints){0}, &grid, NULL) == STATUS_DONE && grid.axes == 2 &&
        !grid.is_complex) {
        check_round_trip(&grid);
    }
    free(grid.values);
    array uneven = {0};
    read_grid(bytes, size, hints, &uneven, &(csv_taper){0});
    free(uneven.values);
    read_columns(bytes, size, (csv_hints){0}, 2);
    read_columns(bytes, size, hints, 4);
    read_text(bytes, size);
    return 0;
}
