/* Tells the formats apart, and gives each value its indices. */
#include "subject.h"

#include "io/csv.h"
#include "io/npy.h"
#include "lib/base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { POINT_COLUMNS = 3 };

static bool has_shape(const subject_source *source) {
    return source->has_range[0] && source->has_range[1];
}

static void enclose_points(subject *table) {
    const int64_t *const indices[2] = {table->n, table->m};
    for (int axis = 0; axis < 2; axis++) {
        lgf_range *range = &table->range[axis];
        *range = (lgf_range){LGF_INDEX_MAX, -LGF_INDEX_MAX};
        for (size_t i = 0; i < table->count; i++) {
            range->first = indices[axis][i] < range->first ? indices[axis][i] : range->first;
            range->last = indices[axis][i] > range->last ? indices[axis][i] : range->last;
        }
    }
}

/* The rows and columns of a two-dimensional array are n and m, unless it is transposed. */
static exit_status place_matrix(const subject_source *source, const char *name,
                                const int64_t *shape, subject *table) {
    for (int axis = 0; axis < 2; axis++) {
        const int64_t length = shape[source->transposed ? 1 - axis : axis];
        const int64_t other = shape[source->transposed ? axis : 1 - axis];
        table->range[axis] =
            source->has_range[axis] ? source->range[axis] : (lgf_range){0, length - 1};
        if (lgf_length(table->range[axis]) != length) {
            const bool swapped =
                lgf_length(table->range[axis]) == other &&
                (!has_shape(source) || lgf_length(source->range[1 - axis]) == length);
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "%s has the shape %" PRId64 ",%" PRId64 ", but the flags give %" PRId64
                            " values of %s; %s",
                            name, shape[0], shape[1], lgf_length(table->range[axis]),
                            axis == 0 ? "n" : "m",
                            !swapped             ? "give the whole range, as FIRST:LAST"
                            : source->transposed ? "leave out --transposed"
                                                 : "if it is transposed, add --transposed");
        }
    }
    return STATUS_DONE;
}

/* Takes over the array's values. A single row or column is folded into the shape of the flags. */
static exit_status place_array(const subject_source *source, const char *name, array *array,
                               subject *table) {
    table->count = array_entries(array);
    table->values = array->values;
    table->n_fastest = source->transposed;
    array->values = NULL;
    if (array->is_complex) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is complex, and B(n,m) is real", name);
    }
    if (array->axes > 2) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s has %d axes; a table of B(n,m) has two", name,
                        array->axes);
    }
    const bool flat = array->axes == 1 || array->shape[0] == 1 || array->shape[1] == 1;
    if (flat && has_shape(source) &&
        lgf_length(source->range[0]) * lgf_length(source->range[1]) == (int64_t)table->count) {
        memcpy(table->range, source->range, sizeof table->range);
        return STATUS_DONE;
    }
    if (array->axes == 1) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s has one axis of %zu values; give --shape N,M with that product", name,
                        table->count);
    }
    return place_matrix(source, name, array->shape, table);
}

static bool is_index(double value) {
    return fabs(value) <= LGF_INDEX_MAX && value == floor(value);
}

/* Rows of n,m,value or n,m,value,error, without a header that says so. A row of B itself hardly
 * starts with two whole numbers. */
static bool holds_points(const array *array) {
    return array->axes == 2 && !array->is_complex &&
           (array->shape[1] == POINT_COLUMNS || array->shape[1] == POINT_COLUMNS + 1) &&
           is_index(array->values[0]) && is_index(array->values[1]);
}

static exit_status split_points(const char *name, const array *rows, const char *array_format,
                                subject *table) {
    table->count = (size_t)rows->shape[0];
    table->n = lgf_allocate(table->count, sizeof *table->n);
    table->m = lgf_allocate(table->count, sizeof *table->m);
    table->values = lgf_allocate(table->count, sizeof *table->values);
    if (!table->n || !table->m || !table->values) {
        return STATUS_FAILURE;
    }
    for (size_t i = 0; i < table->count; i++) {
        const double *row = rows->values + i * (size_t)rows->shape[1];
        if (!is_index(row[0]) || !is_index(row[1])) {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "%s starts like a list of n,m,value, but row %zu of its data has the "
                            "indices %.17g and %.17g; if it is an array, add --format %s",
                            name, i + 1, row[0], row[1], array_format);
        }
        table->n[i] = (int64_t)row[0];
        table->m[i] = (int64_t)row[1];
        table->values[i] = row[2];
    }
    return STATUS_DONE;
}

/* Frees the array. */
static exit_status take_array(const subject_source *source, const char *name, array *array,
                              const char *array_format, subject *table) {
    const exit_status status = source->format == TABLE_DETECT && holds_points(array)
                                   ? split_points(name, array, array_format, table)
                                   : place_array(source, name, array, table);
    free(array->values);
    return status;
}

static exit_status read_csv(const subject_source *source, input *input, subject *table) {
    csv_column columns[POINT_COLUMNS] = {{.name = "n", .type = CSV_INDEX},
                                         {.name = "m", .type = CSV_INDEX},
                                         {.name = "value", .type = CSV_REAL, .any_name = true}};
    const bool grid = source->format == TABLE_GRID;
    csv_reader *reader = NULL;
    exit_status status = csv_open(&reader, input, grid ? NULL : columns, grid ? 0 : POINT_COLUMNS);
    if (status != STATUS_DONE) {
        return status;
    }
    const bool named = csv_find(reader, "n") >= 0 || csv_find(reader, "m") >= 0;
    if (named && csv_find(reader, "l") >= 0) {
        status = LGF_FAIL(STATUS_BAD_INPUT,
                          "%s has a column l; only tables in two dimensions can be checked",
                          input->name);
    } else if (source->format == TABLE_POINTS || (named && !grid)) {
        status = csv_read_columns(reader, columns, POINT_COLUMNS, &table->count);
        if (status == STATUS_DONE) {
            table->n = columns[0].indices;
            table->m = columns[1].indices;
            table->values = columns[2].reals;
        }
    } else {
        array array = {0};
        status = csv_read_grid(reader, &array, &(csv_taper){0});
        if (status == STATUS_DONE) {
            status = take_array(source, input->name, &array, "grid", table);
        }
    }
    csv_close(reader);
    return status;
}

static exit_status read_npy(const subject_source *source, input *input, subject *table) {
    array array = {0};
    const exit_status status = npy_read(input, &array);
    return status == STATUS_DONE ? take_array(source, input->name, &array, "npy", table) : status;
}

static exit_status read_raw(const subject_source *source, input *input, subject *table) {
    if (!has_shape(source)) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is taken for raw float64, which needs --shape N,M, or --n and --m",
                        input->name);
    }
    const binary_layout layout = {
        .type = BINARY_FLOAT64,
        .axes = 2,
        .shape = {lgf_length(source->range[0]), lgf_length(source->range[1])}};
    array array = {0};
    const exit_status status = binary_read_array(input, &layout, &array);
    table->values = array.values;
    table->count = array_entries(&array);
    table->n_fastest = source->transposed;
    memcpy(table->range, source->range, sizeof table->range);
    return status;
}

/* Whether the first bytes hold control characters that no text has. In UTF-16 every other byte is
 * zero, so there the zeros prove nothing. */
static bool looks_binary(const input *input) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < input->head_size; i++) {
        const unsigned char byte = input->head[i];
        zeros[i % 2] += byte == 0;
        if (byte != 0 && byte < ' ' && !strchr("\t\n\f\r", byte)) {
            return true;
        }
    }
    return zeros[0] > 0 && zeros[1] > 0;
}

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

/* TABLE_DETECT stands for CSV of either kind. */
static table_format detect_format(const subject_source *source, const input *input) {
    const unsigned char *head = input->head;
    if (npy_detect(input) || has_extension(source->path, "npy")) {
        return TABLE_NPY;
    }
    if (has_extension(source->path, "raw")) {
        return TABLE_RAW;
    }
    const bool utf16 = input->head_size >= 2 && ((head[0] == 0xff && head[1] == 0xfe) ||
                                                 (head[0] == 0xfe && head[1] == 0xff));
    const bool text = utf16 || has_extension(source->path, "csv") || !looks_binary(input);
    return text ? TABLE_DETECT : TABLE_RAW;
}

exit_status table_read(const subject_source *source, subject *table) {
    *table = (struct subject){0};
    input input;
    exit_status status = input_open(&input, source->path);
    if (status == STATUS_DONE && input.head_size == 0) {
        status =
            LGF_FAIL(STATUS_BAD_INPUT, "%s is empty, so there is nothing to check", input.name);
    }
    if (status == STATUS_DONE) {
        const table_format format =
            source->format == TABLE_DETECT ? detect_format(source, &input) : source->format;
        status = format == TABLE_NPY   ? read_npy(source, &input, table)
                 : format == TABLE_RAW ? read_raw(source, &input, table)
                                       : read_csv(source, &input, table);
    }
    if (status == STATUS_DONE && table->n) {
        enclose_points(table);
        if (source->transposed) {
            status = LGF_FAIL(STATUS_BAD_INPUT,
                              "%s lists its own indices; --transposed is for arrays", input.name);
        }
    }
    input_close(&input);
    return status;
}

void table_free(subject *table) {
    free(table->values);
    free(table->n);
    free(table->m);
}
