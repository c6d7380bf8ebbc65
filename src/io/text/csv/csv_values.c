#include "io/text/csv/csv_values.h"

#include "io/system/grow.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether the mark may separate thousands, as in 1,234. A point is suspected of that only among
 * semicolons, which the locales that use it so write between fields. */
static bool may_group_thousands(const csv_reader *reader, const char *text, const char *mark) {
    const char *first = text + strcspn(text, "0123456789");
    return (*mark == ',' || reader->separator == ';') && *first != '0' && mark - first >= 1 &&
           mark - first <= 3 && strlen(mark + 1) == 3 && strspn(mark + 1, "0123456789") == 3;
}

/* A file has one decimal mark, and some number has to show that it is one. */
static exit_status note_decimal_mark(csv_reader *reader, const char *text) {
    const char *mark = strpbrk(text, ".,");
    if (!mark) {
        return STATUS_DONE;
    }
    if (reader->decimal_mark && *mark != reader->decimal_mark) {
        return CSV_FAIL(reader, csv_line(reader),
                        "'%.40s' has a '%c', but '%s' in line %" PRId64
                        " has a '%c'; use one decimal mark, and no thousands separator",
                        text, *mark, reader->marked.text, reader->marked.line,
                        reader->decimal_mark);
    }
    reader->decimal_mark = *mark;
    csv_excerpt_keep(&reader->marked, csv_line(reader), text);
    if (may_group_thousands(reader, text, mark)) {
        csv_excerpt_keep(&reader->doubtful, csv_line(reader), text);
    } else {
        reader->mark_is_certain = true;
    }
    return STATUS_DONE;
}

static exit_status finish_number(csv_reader *reader, const char *text, int field,
                                 exit_status status) {
    if (status == STATUS_DONE) {
        return note_decimal_mark(reader, text);
    }
    return CSV_FAIL(reader, csv_line(reader), "in field %d, %s", reader->margin + field + 1,
                    *text ? lgf_last_error() : "the value is missing");
}

/* A value that the file declares to mean "missing" becomes NaN. */
static exit_status parse_real(csv_reader *reader, const char *text, int field, double *value) {
    const exit_status status =
        finish_number(reader, text, field, number_read_real(text, true, value));
    if (status == STATUS_DONE && reader->missing_line > 0 && *value == reader->missing_value) {
        *value = NAN;
    }
    return status;
}

exit_status csv_real(csv_reader *reader, int field, double *value) {
    return parse_real(reader, csv_text(reader, field), field, value);
}

exit_status csv_index(csv_reader *reader, int field, int64_t *value) {
    const char *text = csv_text(reader, field);
    return finish_number(reader, text, field,
                         number_read_integer(text, true, -LGF_INDEX_MAX, LGF_INDEX_MAX, value));
}

static exit_status refuse_value(const csv_reader *reader, const csv_filling *filling,
                                const char *text, int field, const double parts[2]) {
    double written = NAN;
    if (number_read_real(text, true, &written) == STATUS_DONE && isfinite(written)) {
        return CSV_FAIL(reader, csv_line(reader),
                        "field %d, the entry (%" PRId64 ", %d), is %.40s, which line %" PRId64
                        " declares to be missing; give every entry a value",
                        reader->margin + field + 1, filling->rows, field, text,
                        reader->missing_line);
    }
    return CSV_FAIL(reader, csv_line(reader), "field %d is %s; every value must be finite",
                    reader->margin + field + 1, isnan(parts[0] + parts[1]) ? "NaN" : "infinite");
}

exit_status csv_fill(csv_reader *reader, csv_filling *filling, const char *text, int field) {
    array *grid = filling->grid;
    double parts[2] = {0, 0};
    const bool is_complex = strpbrk(text, "ij(") && number_read_complex(text, parts);
    exit_status status = is_complex ? STATUS_DONE : parse_real(reader, text, field, &parts[0]);
    if (status == STATUS_DONE && !filling->taper && !(isfinite(parts[0]) && isfinite(parts[1]))) {
        return refuse_value(reader, filling, text, field, parts);
    }
    if (status == STATUS_DONE && is_complex && !grid->is_complex) {
        filling->capacity = 0;
        status = array_make_complex(grid);
    }
    if (status != STATUS_DONE) {
        return status;
    }
    const size_t done = array_doubles(grid);
    grid->shape[0]++;
    grid->values = grow(grid->values, &filling->capacity, done + 2, sizeof(double));
    if (!grid->values) {
        return STATUS_FAILURE;
    }
    memcpy(grid->values + done, parts, sizeof parts);
    return STATUS_DONE;
}

void csv_end_row(csv_filling *filling, int64_t length, int64_t line) {
    const int64_t step = length - filling->last_length;
    csv_taper *taper = filling->taper;
    filling->last_length = length;
    if (filling->rows++ == 0) {
        filling->first_length = length;
    } else if (taper) {
        const bool steady = filling->rows == 2 || step == taper->step;
        taper->step = steady && llabs(step) == 1 ? (int)step : 0;
        taper->line = taper->line == 0 && step != 0 ? line : taper->line;
    }
}
