#include "support/stored.h"

#include "support/check.h"

#include <stdio.h>

enum { ROWS_MAX = 1024 };

static stored_values load(const char *path, int axes, stored_row *rows) {
    char line[STORED_LINE_SIZE];
    size_t count = 0;
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    while (fgets(line, sizeof line, file)) {
        assert_true(count < ROWS_MAX);
        assert_true(stored_row_parse(line, axes, &rows[count]));
        assert_true(isfinite(rows[count].reference.value));
        count++;
    }
    fclose(file);
    assert_true(count > 0);
    return (stored_values){rows, count};
}

stored_values stored_2d(void) {
    static stored_row rows[ROWS_MAX];
    return load(LGF_SOURCE_DIR "/reference/stored/stored_2d.csv", 2, rows);
}

stored_values stored_3d(void) {
    static stored_row rows[ROWS_MAX];
    return load(LGF_SOURCE_DIR "/reference/stored/stored_3d.csv", 3, rows);
}
