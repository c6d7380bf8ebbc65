/* The rows of a CSV file, and the numbers in them. */
#include "io/text/csv/csv_reader.h"

#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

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

int csv_width(const csv_reader *reader) {
    return reader->width;
}

int64_t csv_line(const csv_reader *reader) {
    return reader->record.line;
}

bool csv_is_nested(const csv_reader *reader) {
    return reader->nested;
}

void csv_warn(csv_reader *reader, int64_t line, const char *doubt) {
    if (reader->hints.warn && !reader->warned) {
        reader->hints.warn("warning: %s, line %" PRId64 ": %s", reader->text.input->name, line,
                           doubt);
    }
    reader->warned = true;
}

/* Octave's text declares each variable in comments: its name, its type, and then its size. Only a
 * full matrix with `rows` and `columns` is written as a grid. */
static exit_status heed_declaration(csv_reader *reader) {
    static const char *const packed[] = {"sparse ", "diagonal ", "permutation ",
                                         "range",   "struct",    "cell"};
    const char *text = reader->record.text;
    const int64_t line = csv_line(reader);
    const char *cause = NULL;
    if (strncmp(text, " name: ", strlen(" name: ")) == 0) {
        reader->name_line = line;
    } else if (reader->name_line > 0 && line == reader->name_line + 1 &&
               strncmp(text, " type: ", strlen(" type: ")) == 0) {
        const bool numeric = strstr(text, "matrix") || strstr(text, "scalar");
        cause = numeric && reader->variables++ > 0 ? "a second variable" : NULL;
        for (size_t i = 0; i < sizeof packed / sizeof packed[0]; i++) {
            cause = strstr(text, packed[i]) ? text + strlen(" type: ") : cause;
        }
    } else if (reader->name_line > 0 && line == reader->name_line + 2 &&
               strncmp(text, " ndims: ", strlen(" ndims: ")) == 0) {
        cause = "an array in one column";
    }
    return cause ? CSV_FAIL(reader, line,
                            "Octave's text declares what is no grid (%.40s); save one full matrix, "
                            "or use save -v7",
                            cause)
                 : STATUS_DONE;
}

exit_status csv_advance(csv_reader *reader) {
    if (reader->ahead.line > 0) {
        reader->record = reader->ahead;
        reader->ahead.line = 0;
        return STATUS_DONE;
    }
    const exit_status status = csv_record_next(&reader->text, &reader->record);
    return status == STATUS_DONE && reader->record.comment ? heed_declaration(reader) : status;
}

static exit_status split_row(csv_reader *reader) {
    const char *text = reader->record.text;
    const csv_fields *row = &reader->row;
    const bool spaced = reader->separator == '\t' && !strchr(text, '\t');
    char separator = (char)(spaced ? ' ' : reader->separator);
    /* The tip of a triangle shows no separator. */
    exit_status status = reader->uneven && reader->margin + reader->width == 1
                             ? csv_split_numbers(&reader->row, text, &separator)
                             : csv_fields_split(&reader->row, text, separator);
    if (status != STATUS_DONE) {
        return status;
    }
    if (row->first < reader->blank) {
        return CSV_FAIL(reader, reader->width_line,
                        "field %d is empty, though line %" PRId64
                        " has it; fill it in, or give --header yes if the row labels the columns",
                        row->first + 1, csv_line(reader));
    }
    const int end = reader->margin + reader->width;
    if (!reader->uneven && (row->count < end || row->end > end)) {
        const int count = row->count < end ? row->count : row->end;
        return CSV_FAIL(reader, csv_line(reader),
                        "the row '%.40s' has %d field%s, but line %" PRId64 " has %d", text, count,
                        count == 1 ? "" : "s", reader->width_line, end);
    }
    return csv_follow_labels(reader);
}

exit_status csv_next(csv_reader *reader, bool *found) {
    *found = false;
    while (!reader->pending) {
        exit_status status = csv_advance(reader);
        if (status != STATUS_DONE) {
            return status;
        }
        reader->pending = !reader->record.comment;
    }
    reader->pending = false;
    if (reader->record.text) {
        exit_status status = split_row(reader);
        *found = status == STATUS_DONE;
        return status;
    }
    if (reader->doubtful.line > 0 && !reader->mark_is_certain) {
        return CSV_FAIL(reader, reader->doubtful.line,
                        "'%s' is ambiguous: the '%c' may mark decimals or thousands; add a zero "
                        "to the decimals, or remove the separator",
                        reader->doubtful.text, reader->decimal_mark);
    }
    return STATUS_DONE;
}

const char *csv_text(const csv_reader *reader, int field) {
    return csv_fields_text(&reader->row, field < 0 ? -1 : reader->margin + field);
}

/* Like 1,234. With a point that is plain enough, except among semicolons. */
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

exit_status csv_parse_real(csv_reader *reader, const char *text, int field, double *value) {
    return finish_number(reader, text, field, number_read_real(text, true, value));
}

exit_status csv_real(csv_reader *reader, int field, double *value) {
    return csv_parse_real(reader, csv_text(reader, field), field, value);
}

exit_status csv_index(csv_reader *reader, int field, int64_t *value) {
    const char *text = csv_text(reader, field);
    return finish_number(reader, text, field,
                         number_read_integer(text, true, -LGF_INDEX_MAX, LGF_INDEX_MAX, value));
}
