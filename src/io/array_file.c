#include "io/array_file.h"

#include "io/binary/npy.h"
#include "io/converters/converter.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Refuses a flag that was given, but has no meaning for this kind of file. */
static exit_status refuse_idle_flags(const array_file *file) {
    static const char *const kinds[] = {[KIND_TEXT] = "text",
                                        [KIND_NPY] = "NPY",
                                        [KIND_RAW] = "raw numbers",
                                        [KIND_HDF5] = "HDF5",
                                        [KIND_MATLAB] = "a MATLAB file",
                                        [KIND_NPZ] = "NPZ"};
    const array_source *source = file->source;
    const struct {
        const char *name;
        bool given;
        bool of_use;
    } flags[] = {
        {"dataset", source->dataset != NULL, converter_reads(file->kind)},
        {"dtype", source->raw.type != RAW_AUTO, file->kind == KIND_RAW},
        {"byte-order", source->raw.order != RAW_ORDER_AUTO, file->kind == KIND_RAW},
        {"header", source->hints.header != CSV_AUTO, file->kind == KIND_TEXT},
        {"row-labels", source->hints.row_labels != CSV_AUTO, file->kind == KIND_TEXT},
    };
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++) {
        if (flags[i].given && (!flags[i].of_use || (file->text && csv_is_nested(file->text)))) {
            return LGF_FAIL(STATUS_BAD_INPUT, "%s is %s%s, for which --%s has no meaning",
                            file->input.name, kinds[file->kind],
                            flags[i].of_use ? " in brackets" : "", flags[i].name);
        }
    }
    return STATUS_DONE;
}

exit_status array_file_start(array_file *file, const array_source *source,
                             const csv_column *columns, size_t count) {
    file->source = source;
    file->text = NULL;
    if (file->input.head_size == 0) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is empty", file->input.name);
    }
    file->kind = source->kind != KIND_UNKNOWN
                     ? source->kind
                     : signature_find(&file->input, source->shape.axes > 0);
    /* Raw numbers can start with another format's signature by chance. Their size gives them away.
     */
    if (file->kind == KIND_FOREIGN && source->shape.axes > 0 &&
        (double)file->input.size == sizeof(double) * array_size(&source->shape)) {
        file->kind = KIND_RAW;
    }
    if (file->kind == KIND_FOREIGN) {
        return STATUS_BAD_INPUT;
    }
    const exit_status status =
        file->kind == KIND_TEXT
            ? csv_open_with(&file->text, &file->input, columns, count, source->hints)
            : STATUS_DONE;
    return status == STATUS_DONE ? refuse_idle_flags(file) : status;
}

exit_status array_file_open(array_file *file, const array_source *source, const csv_column *columns,
                            size_t count) {
    file->text = NULL;
    const exit_status status = source->in_place ? input_open_in_place(&file->input, source->path)
                                                : input_open(&file->input, source->path);
    return status == STATUS_DONE ? array_file_start(file, source, columns, count) : status;
}

void array_file_close(array_file *file) {
    csv_close(file->text);
    input_close(&file->input);
}

exit_status array_file_read(array_file *file, array *array, csv_taper *taper) {
    const array_source *source = file->source;
    raw_format raw = source->raw;
    raw.entries = array_size(&source->shape);
    *array = (struct array){.values = NULL};
    switch (file->kind) {
    case KIND_TEXT:
        return csv_read_grid(file->text, array, taper);
    case KIND_NPY:
        return npy_read(&file->input, array);
    case KIND_RAW:
        return source->shape.axes > 0
                   ? raw_read(&file->input, raw, array)
                   : LGF_FAIL(STATUS_BAD_INPUT,
                              "%s is binary, and is taken for raw numbers, which need --shape",
                              file->input.name);
    default:
        return converter_read(file->kind, &file->input, source->dataset, array);
    }
}

/* Collects the lengths other than 1, from the last axis back, and returns their number. */
static int long_axes(const array *array, int64_t *lengths) {
    int count = 0;
    for (int axis = array->axes; axis-- > 0;) {
        if (array->shape[axis] > 1) {
            lengths[count++] = array->shape[axis];
        }
    }
    return count;
}

bool array_folds_into(const array *stored, const array *shape) {
    int64_t have[ARRAY_AXES_MAX] = {0};
    int64_t want[ARRAY_AXES_MAX] = {0};
    const int count = long_axes(stored, have);
    return count <= long_axes(shape, want) && array_size(stored) == array_size(shape) &&
           (count <= 1 || memcmp(have, want, (size_t)(count - 1) * sizeof *have) == 0);
}

exit_status array_take_shape(const array_file *file, array *array) {
    const struct array *shape = &file->source->shape;
    if (!array_folds_into(array, shape)) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s has the shape %s, which is not that of --shape %s",
                        file->input.name, shape_as_text(array).text, shape_as_text(shape).text);
    }
    array->axes = shape->axes;
    memcpy(array->shape, shape->shape, sizeof array->shape);
    return STATUS_DONE;
}

void array_file_question(const array_file *file, const array *array) {
    const struct array *shape = &file->source->shape;
    if (file->text && !(shape->axes > 0 && array_folds_into(array, shape))) {
        csv_question_grid(file->text, array);
    }
}

exit_status array_read(const array_source *source, array *array) {
    array_file file;
    *array = (struct array){.values = NULL};
    exit_status status = array_file_open(&file, source, NULL, 0);
    if (status == STATUS_DONE) {
        status = array_file_read(&file, array, NULL);
    }
    if (status == STATUS_DONE && file.text) {
        status = csv_refuse_list(file.text, array);
    }
    if (status == STATUS_DONE) {
        array_file_question(&file, array);
    }
    if (status == STATUS_DONE && source->shape.axes > 0) {
        status = array_take_shape(&file, array);
    }
    if (status != STATUS_DONE) {
        free(array->values);
        array->values = NULL;
    }
    array_file_close(&file);
    return status;
}

static exit_status copy_column(const char *name, const array *matrix, csv_column *column) {
    const size_t rows = (size_t)matrix->shape[0];
    const size_t parts = matrix->is_complex ? 2 : 1;
    if (column->type == CSV_REAL) {
        column->reals = lgf_allocate(rows, sizeof *column->reals);
    } else {
        column->indices = lgf_allocate(rows, sizeof *column->indices);
    }
    for (size_t row = 0; row < rows && (column->reals || column->indices); row++) {
        const double value =
            matrix->values[row * (size_t)matrix->shape[1] * parts + (size_t)column->field * parts];
        if (column->reals) {
            column->reals[row] = value;
        } else if (fabs(value) <= LGF_INDEX_MAX && value == floor(value)) {
            column->indices[row] = (int64_t)value;
        } else {
            return LGF_FAIL(STATUS_BAD_INPUT,
                            "%s: in row %zu of its data, %s is %s, which is no index", name,
                            row + 1, column->name, real_text(value).text);
        }
    }
    return column->reals || column->indices ? STATUS_DONE : STATUS_FAILURE;
}

exit_status array_split(const char *name, const array *matrix, csv_column *columns, size_t count) {
    exit_status status = STATUS_DONE;
    for (size_t i = 0; i < count && status == STATUS_DONE; i++) {
        columns[i].field = (int)i;
        status = copy_column(name, matrix, &columns[i]);
    }
    if (status != STATUS_DONE) {
        csv_free_columns(columns, count);
    }
    return status;
}

/* Reads points that are stored as a matrix. *width is its number of columns, or 0 if it is no real
 * matrix. */
static exit_status read_point_matrix(array_file *file, csv_column *columns, size_t count,
                                     size_t *rows, int64_t *width) {
    array matrix = {0};
    exit_status status =
        file->kind == KIND_RAW
            ? LGF_FAIL(STATUS_BAD_INPUT,
                       "%s is binary, of no known format; save the points as CSV or NPY",
                       file->input.name)
            : array_file_read(file, &matrix, NULL);
    if (status == STATUS_DONE && matrix.axes == 1 && matrix.shape[0] == (int64_t)count) {
        matrix = (array){2, {1, matrix.shape[0]}, matrix.is_complex, matrix.values};
    }
    *rows = (size_t)matrix.shape[0];
    *width = matrix.axes == 2 && !matrix.is_complex ? matrix.shape[1] : 0;
    if (status == STATUS_DONE && *width != (int64_t)count) {
        status = LGF_FAIL(STATUS_BAD_INPUT,
                          "%s has the shape %s%s; give a row of %zu indices for each point",
                          file->input.name, shape_as_text(&matrix).text,
                          matrix.is_complex ? " and is complex" : "", count);
    }
    if (status == STATUS_DONE) {
        status = array_split(file->input.name, &matrix, columns, count);
    }
    free(matrix.values);
    return status;
}

exit_status array_read_points(const array_source *source, csv_column *columns, size_t count,
                              size_t *rows) {
    array_file file;
    int64_t width = 0;
    exit_status status = array_file_open(&file, source, columns, count);
    if (status == STATUS_DONE && (!file.text || csv_is_nested(file.text))) {
        status = read_point_matrix(&file, columns, count, rows, &width);
    } else if (status == STATUS_DONE) {
        /* Under a header that names n, a third field that is not l is no index. */
        width = csv_find(file.text, "n") < 0 ? csv_width(file.text) : 0;
        status = count == 2 && csv_find(file.text, "l") >= 0
                     ? LGF_FAIL(STATUS_BAD_INPUT, "%s has a column l, which would be lost",
                                file.input.name)
                     : csv_read_columns(file.text, columns, count, rows);
    }
    const bool spatial = status == STATUS_BAD_INPUT && count == 2 &&
                         (width == 3 || (file.text && csv_find(file.text, "l") >= 0));
    array_file_close(&file);
    return spatial
               ? LGF_FAIL(status, "%s; points in three dimensions are for lgf-3d", lgf_last_error())
               : status;
}
