/* Finds the columns that a caller wants among the fields of a row: by the names in the header, or
 * else by their order. */
#include "io/text/csv/csv_reader.h"

#include <string.h>
#include <strings.h>

/* Whether a heading such as m_index or "index m" has the name as one of its words. */
static bool mentions(const char *heading, const char *name) {
    static const char gaps[] = " _.-()";
    for (const char *word = heading; *word; word += strspn(word, gaps)) {
        const size_t length = strcspn(word, gaps);
        if (length == strlen(name) && strncasecmp(word, name, length) == 0) {
            return true;
        }
        word += length;
    }
    return false;
}

static exit_status bind_in_order(const csv_reader *reader, csv_column *columns, size_t count) {
    char names[LGF_MESSAGE_SIZE / 4] = "";
    int required = 0;
    bool contradicted = false;
    for (int i = 0; i < (int)count; i++) {
        columns[i].field = i < reader->width ? i : -1;
        required += !columns[i].optional;
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, columns[i].optional ? "[%s%s]" : "%s%s",
                 i > 0 ? "," : "", columns[i].name);
        for (int field = 0; field < reader->width && csv_name(reader, field); field++) {
            const char *heading = csv_name(reader, field);
            contradicted |= field != i && mentions(heading, columns[i].name) &&
                            (field >= (int)count || !mentions(heading, columns[field].name));
        }
    }
    if (reader->width < required || reader->width > (int)count) {
        return CSV_FAIL(reader, reader->width_line,
                        "the row has %d field%s; give the columns %s, or name them in a header%s",
                        reader->width, reader->width == 1 ? "" : "s", names,
                        reader->width == (int)count + 1 ? ", or give --row-labels yes" : "");
    }
    if (contradicted) {
        return CSV_FAIL(reader, reader->width_line,
                        "the header suggests another order than %s; use exactly these names",
                        names);
    }
    return STATUS_DONE;
}

/* The only named field that no column has taken, or -1. */
static int field_left_over(const csv_reader *reader, const csv_column *columns, size_t count) {
    int left = -1;
    for (int field = 0; field < reader->width; field++) {
        bool taken = *csv_name(reader, field) == '\0';
        for (size_t i = 0; i < count; i++) {
            taken |= columns[i].field == field;
        }
        if (!taken && left >= 0) {
            return -1;
        }
        left = taken ? left : field;
    }
    return left;
}

exit_status csv_bind(const csv_reader *reader, csv_column *columns, size_t count) {
    bool named = false;
    for (size_t i = 0; i < count; i++) {
        const int field = columns[i].field = csv_find(reader, columns[i].name);
        named |= field >= 0;
        if (field >= 0 &&
            csv_match(&reader->header, reader->margin + field + 1, columns[i].name) >= 0) {
            return CSV_FAIL(reader, reader->width_line, "the header has two columns named %s",
                            columns[i].name);
        }
    }
    if (!named) {
        return bind_in_order(reader, columns, count);
    }
    for (size_t i = 0; i < count; i++) {
        if (columns[i].field < 0 && columns[i].any_name) {
            columns[i].field = field_left_over(reader, columns, count);
        }
        if (columns[i].field < 0 && !columns[i].optional) {
            return CSV_FAIL(reader, reader->width_line, "the header has no column named %s",
                            columns[i].name);
        }
    }
    return STATUS_DONE;
}
