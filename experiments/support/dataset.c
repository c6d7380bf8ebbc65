#include "experiments/support/dataset.h"

#include "experiments/support/require.h"
#include "io/text/csv/csv.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static datum cell_of(const char *text) {
    const size_t size = strlen(text) + 1;
    datum cell = {memcpy(allocate(size, 1), text, size), NAN};
    if (number_is_valid(text, false) &&
        number_read_real(text, false, &cell.number) != STATUS_DONE) {
        cell.number = NAN;
    }
    return cell;
}

static exit_status read_rows(dataset *table, csv_reader *reader) {
    table->width = (size_t)csv_width(reader);
    table->names = allocate(table->width, sizeof *table->names);
    for (size_t i = 0; i < table->width; i++) {
        table->names[i] = text_of("%s", csv_name(reader, (int)i));
    }
    for (size_t room = 0;; table->height++) {
        bool found = false;
        const exit_status status = csv_next(reader, &found);
        if (status != STATUS_DONE || !found) {
            return status;
        }
        if (table->height == room) {
            room = 2 * room + 16;
            table->cells = reallocate(table->cells, room * table->width, sizeof *table->cells);
        }
        for (size_t i = 0; i < table->width; i++) {
            table->cells[table->height * table->width + i] = cell_of(csv_text(reader, (int)i));
        }
    }
}

exit_status dataset_read(dataset *table, const char *folder, const char *name, const char *ending) {
    *table = (struct dataset){0};
    char *path = text_of("%s/%s%s", folder, name, ending);
    input input;
    csv_reader *reader = NULL;
    exit_status status = input_open(&input, path);
    if (status == STATUS_DONE) {
        status = csv_open_headed(&reader, &input);
    }
    if (status == STATUS_DONE) {
        status = read_rows(table, reader);
    }
    csv_close(reader);
    input_close(&input);
    free(path);
    return status;
}

void dataset_free(dataset *table) {
    for (size_t i = 0; i < table->width; i++) {
        free(table->names[i]);
    }
    for (size_t i = 0; i < table->width * table->height; i++) {
        free(table->cells[i].text);
    }
    free(table->names);
    free(table->cells);
}

void dataset_drop(dataset *table, size_t row) {
    datum *cells = table->cells + row * table->width;
    for (size_t i = 0; i < table->width; i++) {
        free(cells[i].text);
    }
    table->height--;
    memmove(cells, cells + table->width, (table->height - row) * table->width * sizeof *cells);
}

/* The width if there is no such column. */
static size_t place_of(const dataset *table, const char *column) {
    size_t place = 0;
    while (place < table->width &&
           (table->names[place][0] != column[0] || strcmp(table->names[place], column) != 0)) {
        place++;
    }
    return place;
}

bool dataset_has(const dataset *table, const char *column) {
    return place_of(table, column) < table->width;
}

datum dataset_cell(const dataset *table, size_t row, const char *column) {
    const size_t place = place_of(table, column);
    if (row >= table->height || place == table->width) {
        return (datum){"", NAN};
    }
    return table->cells[row * table->width + place];
}
