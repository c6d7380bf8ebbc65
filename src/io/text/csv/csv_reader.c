#include "io/text/csv/csv_reader.h"

#include "io/text/number.h"

#include <string.h>
#include <strings.h>

int csv_width(const csv_reader *reader) {
    return reader->width;
}

int64_t csv_line(const csv_reader *reader) {
    return reader->record.line;
}

bool csv_is_nested(const csv_reader *reader) {
    return reader->nested;
}

/* ESRI's grids have the line "NODATA_value -9999", and netCDF's tools write "_FillValue = -9999".
 */
void csv_heed_missing_value(csv_reader *reader) {
    static const char *const keys[] = {"nodata_value", "nodata", "missing_value", "_fillvalue",
                                       "fill_value"};
    static const char gaps[] = " \t,;:=\"";
    const char *key = reader->record.text + strspn(reader->record.text, gaps);
    const size_t key_length = strcspn(key, gaps);
    const char *value = key + key_length + strspn(key + key_length, gaps);
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        if (key_length == strlen(keys[i]) && strncasecmp(key, keys[i], key_length) == 0) {
            char number[CSV_EXCERPT_SIZE * 2];
            snprintf(number, sizeof number, "%.*s", (int)strcspn(value, gaps), value);
            if (number_read_real(number, false, &reader->missing_value) == STATUS_DONE) {
                reader->missing_line = csv_line(reader);
            }
        }
    }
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

const char *csv_text(const csv_reader *reader, int field) {
    return csv_fields_text(&reader->row, field < 0 ? -1 : reader->margin + field);
}

/* A heading may have a note after the name, as in "value [m]" or "n (row)". */
int csv_match(const csv_fields *header, int from, const char *name) {
    const size_t length = strlen(name);
    for (int field = from; field < header->end; field++) {
        const char *text = csv_fields_text(header, field);
        if (strncasecmp(text, name, length) == 0 &&
            strchr("([", text[length + strspn(text + length, " ")])) {
            return field;
        }
    }
    return -1;
}

const char *csv_name(const csv_reader *reader, int field) {
    return reader->header.end > 0 ? csv_fields_text(&reader->header, reader->margin + field) : NULL;
}

int csv_find(const csv_reader *reader, const char *name) {
    const int field = csv_match(&reader->header, reader->margin, name);
    return field < 0 ? -1 : field - reader->margin;
}
