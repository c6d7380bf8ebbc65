#include "fields.h"

#include "cli/block.h"
#include "io/csv.h"
#include "io/file_format.h"
#include "io/format.h"
#include "io/npy.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct tuple {
    char text[ARRAY_AXES_MAX * NUMBER_TEXT_SIZE];
} tuple;

static tuple tuple_of(int count, const int64_t *items) {
    tuple tuple = {""};
    for (int i = 0; i < count; i++) {
        const size_t used = strlen(tuple.text);
        snprintf(tuple.text + used, sizeof tuple.text - used, "%s%" PRId64, i ? ", " : "",
                 items[i]);
    }
    return tuple;
}

static block as_block(const array *field) {
    block whole = {field->axes, array_entries(field), .values = field->values};
    for (int axis = 0; axis < field->axes; axis++) {
        whole.ranges[axis].last = field->shape[axis] - 1;
    }
    return whole;
}

static exit_status check_finite(const char *name, const array *field) {
    const block whole = as_block(field);
    for (size_t entry = 0; entry < whole.count; entry++) {
        if (!isfinite(field->values[entry])) {
            int64_t point[LGF_AXES_MAX];
            block_locate(&whole, entry, point);
            const tuple place = tuple_of(field->axes, point);
            return LGF_FAIL(STATUS_BAD_INPUT, "%s: f[%s] is %s; every value must be finite", name,
                            place.text, isnan(field->values[entry]) ? "NaN" : "infinite");
        }
    }
    return STATUS_DONE;
}

static exit_status read_npy(input *input, int axes, array *field) {
    binary_layout layout;
    exit_status status = npy_read_header(input, &layout);
    if (status == STATUS_DONE && layout.axes != axes) {
        const tuple shape = tuple_of(layout.axes, layout.shape);
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s has the shape (%s), but --spacing has %d values; f needs 2 or 3 axes, "
                        "and a spacing for each",
                        input->name, shape.text, axes);
    }
    if (status == STATUS_DONE) {
        status = binary_read_array(input, &layout, field);
    }
    return status == STATUS_DONE ? check_finite(input->name, field) : status;
}

static exit_status read_csv(input *input, int axes, array *field) {
    if (axes != 2) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s is not NPY, and a CSV grid has a shape of 2 axes, but --spacing has %d "
                        "values",
                        input->name, axes);
    }
    csv_reader *reader = NULL;
    exit_status status = csv_open(&reader, input, NULL, 0);
    if (status == STATUS_DONE) {
        status = csv_read_grid(reader, true, field);
    }
    csv_close(reader);
    return status;
}

exit_status field_read(const char *path, int axes, array *field) {
    input input;
    exit_status status = input_open(&input, path);
    if (status == STATUS_DONE) {
        /* A damaged NPY file gets the NPY reader's message. */
        const char *dot = strrchr(path, '.');
        const bool npy = npy_detect(&input) || (dot && strcasecmp(dot, ".npy") == 0);
        status = npy ? read_npy(&input, axes, field) : read_csv(&input, axes, field);
    }
    input_close(&input);
    return status;
}

static void write_grid(FILE *stream, const array *field) {
    const double *value = field->values;
    for (int64_t row = 0; row < field->shape[0] && !ferror(stream); row++) {
        for (int64_t column = 1; column <= field->shape[1]; column++) {
            char text[NUMBER_TEXT_SIZE];
            size_t length = format_grid_value(text, *value++);
            text[length++] = column < field->shape[1] ? ',' : '\n';
            fwrite(text, 1, length, stream);
        }
    }
}

exit_status field_write(const output *output, int format, const array *field) {
    if (format == FORMAT_CSV && field->axes == 3) {
        const block whole = as_block(field);
        block_write_header(&whole, output->stream);
        return block_write_rows(&whole, output);
    }
    if (format == FORMAT_NPY) {
        npy_write_header(output->stream, field->axes, field->shape);
    }
    if (format == FORMAT_CSV) {
        write_grid(output->stream, field);
    } else {
        binary_write(output->stream, array_entries(field), field->values);
    }
    return output_check(output);
}
