#include "input/table_reader.h"

#include "lib/base/memory.h"

#include <stdlib.h>

enum { COLUMNS_MAX = LGF_AXES_MAX + 2 };

/* Describes the columns of a list of points: the indices, then the value, or its two parts if
 * `imaginary` names a column. Returns the number of columns. */
static size_t list_columns(int axes, const char *real, const char *imaginary, csv_column *columns) {
    static const char *const names[] = {"n", "m", "l"};
    for (int axis = 0; axis < axes; axis++) {
        columns[axis] = (csv_column){names[axis], .type = CSV_INDEX};
    }
    columns[axes] = (csv_column){real, CSV_REAL, .any_name = !imaginary};
    columns[axes + 1] = (csv_column){imaginary, .type = CSV_REAL};
    return (size_t)axes + (imaginary ? 2 : 1);
}

/* Makes the columns of a list the indices and values of the table, which then owns their memory. */
static exit_status take_columns(csv_column *columns, size_t count, input_table *table) {
    const int axes = table->axes;
    table->listed = true;
    table->is_complex = count > (size_t)axes + 1;
    for (int axis = 0; axis < axes; axis++) {
        table->indices[axis] = columns[axis].indices;
    }
    input_table_fit_ranges(table);
    array values = {1, {(int64_t)table->count}, false, columns[axes].reals};
    const exit_status status = table->is_complex ? array_make_complex(&values) : STATUS_DONE;
    for (size_t i = 0; status == STATUS_DONE && table->is_complex && i < table->count; i++) {
        values.values[2 * i + 1] = columns[axes + 1].reals[i];
    }
    table->values = values.values;
    free(columns[axes + 1].reals);
    return status;
}

/* Reads text that is known to be a list of points, from its header or from --format points. */
static exit_status read_list(const table_file *source, csv_reader *reader, input_table *table) {
    static const char *const parts[][2] = {{"real", "imag"}, {"re", "im"}, {"real", "imaginary"}};
    const bool named = csv_find(reader, "n") >= 0 || csv_find(reader, "m") >= 0;
    const char *const *found = source->is_complex && !named ? parts[0] : NULL;
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        found = csv_find(reader, parts[i][1]) >= 0 ? parts[i] : found;
    }
    const bool spatial = named ? csv_find(reader, "l") >= 0 : csv_width(reader) > (found ? 4 : 3);
    csv_column columns[COLUMNS_MAX];
    table->axes = spatial || source->place.axes == 3 ? 3 : 2;
    const size_t count =
        list_columns(table->axes, found ? found[0] : "value", found ? found[1] : NULL, columns);
    const exit_status status = csv_read_columns(reader, columns, count, &table->count);
    return status == STATUS_DONE ? take_columns(columns, count, table) : status;
}

static bool is_index(double complex value) {
    return cimag(value) == 0 && fabs(creal(value)) <= LGF_INDEX_MAX &&
           creal(value) == floor(creal(value));
}

/* Whether the third column of a list without a header is the index l. Unless the flags say, it is
 * if it holds whole numbers that are not all 0; otherwise it is the value. */
static bool has_third_index(const table_file *source, const array *rows) {
    bool whole = source->place.axes == 0;
    bool some = source->needs_3d;
    for (size_t i = 2; whole && i < array_entries(rows); i += (size_t)rows->shape[1]) {
        whole = is_index(value_at(rows->values, rows->is_complex, i));
        some = some || value_at(rows->values, rows->is_complex, i) != 0;
    }
    return source->place.axes == 3 || (whole && some);
}

/* Tells a matrix that is a list of points from one that is an array of values. A row of a list has
 * indices, a value and perhaps its error, whereas a row of the kernel hardly starts with whole
 * numbers. Returns the number of indices in a row, or 0 for an array. */
static int listed_axes(const table_file *source, const array *rows) {
    const int64_t room =
        rows->axes == 2 ? rows->shape[1] - (source->is_complex && !rows->is_complex ? 2 : 1) : 0;
    if (room < 2 || room > LGF_AXES_MAX + 1) {
        return 0;
    }
    const int axes = room > 2 && has_third_index(source, rows) ? 3
                     : source->place.axes == 3                 ? 0
                                                               : 2;
    bool listed = room <= axes + 1;
    for (int axis = 0; axis < axes && source->format != TABLE_POINTS; axis++) {
        listed = listed && is_index(value_at(rows->values, rows->is_complex, (size_t)axis));
    }
    return listed ? axes : 0;
}

/* Whether in most rows the indices and the value are all one number, as in an array that was never
 * filled in. Read as a list, such rows can be right: a difference is 0 at the origin, and far out a
 * table equals its offset. */
static bool has_mostly_constant_rows(const array *rows, int axes) {
    int64_t constant_rows = 0;
    for (size_t i = 0; i < array_entries(rows); i += (size_t)rows->shape[1]) {
        bool constant = true;
        for (size_t column = 1; column <= (size_t)axes; column++) {
            constant = constant && value_at(rows->values, rows->is_complex, i + column) ==
                                       value_at(rows->values, rows->is_complex, i);
        }
        constant_rows += constant;
    }
    return 2 * constant_rows > rows->shape[0];
}

/* Whether a matrix has the very shape that the flags give. A list of those points would be longer.
 */
static bool has_declared_shape(const table_file *source, const array *rows) {
    const array shape = placement_shape(&source->place);
    return shape.axes > 0 && shape.shape[0] == rows->shape[0] &&
           array_entries(&shape) == array_entries(rows);
}

/* Fills the table from a matrix that is a list of points, with table->axes indices in a row. */
static exit_status split_list(const table_file *source, const char *name, const array *rows,
                              input_table *table) {
    const int axes = table->axes;
    csv_column columns[COLUMNS_MAX];
    const size_t count =
        list_columns(axes, "real", source->is_complex || rows->is_complex ? "imag" : NULL, columns);
    table->count = (size_t)rows->shape[0];
    exit_status status = array_split(name, rows, columns, count - rows->is_complex);
    if (status == STATUS_BAD_INPUT) {
        return LGF_FAIL(
            status, "%s; it starts like a list of points, but if it is an array, add --format grid",
            lgf_last_error());
    }
    if (status == STATUS_DONE && rows->is_complex) {
        double *parts = columns[axes + 1].reals = lgf_allocate(table->count, sizeof *parts);
        for (size_t i = 0; parts && i < table->count; i++) {
            parts[i] =
                cimag(value_at(rows->values, true, i * (size_t)rows->shape[1] + (size_t)axes));
        }
        status = parts ? status : STATUS_FAILURE;
    }
    if (status != STATUS_DONE) {
        csv_free_columns(columns, count);
    }
    return status == STATUS_DONE ? take_columns(columns, count, table) : status;
}

/* Reads a file without named columns, which may still turn out to be a list of points. */
static exit_status read_array(const table_file *source, array_file *file, input_table *table) {
    const char *name = file->input.name;
    if (file->kind == KIND_RAW && file->source->shape.axes == 0) {
        return LGF_FAIL(
            STATUS_BAD_INPUT,
            "%s is binary, and is taken for raw numbers, which need --shape, or --n and --m%s",
            name, placement_advise(fmax(0, (double)file->input.size) / sizeof(double)).text);
    }
    array array = {0};
    csv_taper taper = {0};
    exit_status status = array_file_read(file, &array, &taper);
    if (status == STATUS_DONE) {
        const bool detect = source->format == TABLE_DETECT;
        const bool may_be_list =
            detect ? !has_declared_shape(source, &array) : source->format == TABLE_POINTS;
        const int axes = may_be_list ? listed_axes(source, &array) : 0;
        const bool constant_rows = axes > 0 && detect && has_mostly_constant_rows(&array, axes);
        table->axes = constant_rows ? 0 : axes;
        if (table->axes == 0) {
            array_file_question(file, &array);
        }
        status = table->axes > 0 ? split_list(source, name, &array, table)
                 : source->format == TABLE_POINTS
                     ? LGF_FAIL(STATUS_BAD_INPUT, "%s has the shape %s, which is no list of points",
                                name, shape_as_text(&array).text)
                     : placement_apply(&source->place, name, &array, taper, table);
        table->constant_rows = constant_rows;
    }
    free(array.values);
    return status;
}

/* Translates --format and the index ranges into what the general file reader needs to know. */
static array_source describe_file(const table_file *source, const input *input) {
    array_source file = source->file;
    file.shape = placement_shape(&source->place);
    file.kind = source->format == TABLE_NPY   ? KIND_NPY
                : source->format == TABLE_RAW ? KIND_RAW
                                              : KIND_UNKNOWN;
    if ((source->format == TABLE_POINTS || source->format == TABLE_GRID) &&
        signature_find(input, false) == KIND_RAW) {
        file.kind = KIND_TEXT;
    }
    if (file.shape.axes > 0 && ranges_make_a_cube(file.shape.axes, source->place.range)) {
        file.raw.packed_entries = wedge_entries(file.shape.axes, file.shape.shape[0]);
    }
    file.raw.is_complex = source->is_complex;
    return file;
}

exit_status input_table_read(const table_file *source, input_table *table) {
    *table = (input_table){0};
    csv_column columns[COLUMNS_MAX];
    const size_t count = source->format == TABLE_GRID ? 0 : list_columns(2, "value", NULL, columns);
    array_file file = {0};
    exit_status status = input_open(&file.input, source->file.path);
    const array_source described = describe_file(source, &file.input);
    if (status == STATUS_DONE) {
        status = array_file_start(&file, &described, count > 0 ? columns : NULL, count);
    }
    if (status == STATUS_DONE) {
        csv_reader *text = file.text && !csv_is_nested(file.text) && count > 0 ? file.text : NULL;
        const bool list = text && (source->format == TABLE_POINTS || csv_find(text, "n") >= 0 ||
                                   csv_find(text, "m") >= 0);
        status = list ? read_list(source, text, table) : read_array(source, &file, table);
    }
    if (status == STATUS_DONE && table->listed && source->place.transposed) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "%s lists its own indices; --transposed is for arrays",
                          file.input.name);
    }
    if (status == STATUS_DONE && source->place.axes == 2 && table->axes == 3) {
        status = LGF_FAIL(STATUS_BAD_INPUT, "%s has a column l, but --shape has two numbers",
                          file.input.name);
    }
    array_file_close(&file);
    return status;
}
