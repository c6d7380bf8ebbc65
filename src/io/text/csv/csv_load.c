/* Reads a whole CSV file into memory, as named columns. */
#include "io/text/csv/csv_reader.h"

#include "io/system/grow.h"

#include <stdlib.h>

/* Stores the current row at index `row` of each column. All columns grow alike, so they have one
 * `capacity`. */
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
    exit_status status =
        reader->nested ? CSV_FAIL(reader, csv_line(reader), "%s", "columns cannot be in brackets")
                       : csv_bind(reader, columns, count);
    while (status == STATUS_DONE && (status = csv_next(reader, &found)) == STATUS_DONE && found) {
        status = append_row(reader, columns, count, (*rows)++, &capacity);
    }
    if (status == STATUS_DONE && *rows == 0) {
        status = CSV_FAIL(reader, reader->width_line, "%s", CSV_NO_ROWS);
    }
    if (status == STATUS_DONE) {
        csv_question_columns(reader);
    } else {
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
