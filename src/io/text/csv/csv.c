/* Opens and closes a CSV reader. */
#include "io/text/csv/csv_layout.h"

#include <stdlib.h>

static exit_status create(csv_reader **reader, input *input, csv_hints hints) {
    *reader = calloc(1, sizeof **reader);
    if (!*reader) {
        return LGF_FAIL(STATUS_FAILURE, "out of memory");
    }
    (*reader)->hints = hints;
    text_start(&(*reader)->text, input);
    return STATUS_DONE;
}

static exit_status close_on_failure(csv_reader **reader, exit_status status) {
    if (status != STATUS_DONE) {
        csv_close(*reader);
        *reader = NULL;
    }
    return status;
}

exit_status csv_open(csv_reader **reader, input *input, const csv_column *columns, size_t count) {
    return csv_open_with(reader, input, columns, count, (csv_hints){0});
}

exit_status csv_open_with(csv_reader **reader, input *input, const csv_column *columns,
                          size_t count, csv_hints hints) {
    exit_status status = create(reader, input, hints);
    return close_on_failure(reader, status == STATUS_DONE ? csv_find_layout(*reader, columns, count)
                                                          : status);
}

exit_status csv_open_headed(csv_reader **reader, input *input) {
    exit_status status = create(reader, input, (csv_hints){0});
    return close_on_failure(reader, status == STATUS_DONE ? csv_take_header(*reader) : status);
}

void csv_close(csv_reader *reader) {
    if (reader) {
        free(reader->text.line);
        free(reader->first_text);
        csv_fields_free(&reader->header);
        csv_fields_free(&reader->row);
    }
    free(reader);
}
