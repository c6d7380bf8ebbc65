#include "fields.h"

#include "cli/chunk.h"
#include "io/csv.h"
#include "io/file_format.h"
#include "io/format.h"
#include "io/npy.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static exit_status read_npy(input *input, int axes, array *field) {
    binary_layout layout;
    exit_status status = npy_read_header(input, &layout);
    if (status == STATUS_DONE && layout.type.is_complex) {
        return LGF_FAIL(STATUS_BAD_INPUT, "%s is complex (<c16), and f must be real", input->name);
    }
    if (status == STATUS_DONE && layout.axes != axes) {
        char shape[ARRAY_AXES_MAX * NUMBER_TEXT_SIZE] = "";
        for (int axis = 0; axis < layout.axes; axis++) {
            const size_t used = strlen(shape);
            snprintf(shape + used, sizeof shape - used, "%s%" PRId64, axis > 0 ? ", " : "",
                     layout.shape[axis]);
        }
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "%s has the shape (%s), but --spacing has %d values; f needs 2 or 3 axes, "
                        "and a spacing for each",
                        input->name, shape, axes);
    }
    return status == STATUS_DONE ? binary_read_array(input, &layout, field) : status;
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
        chunk whole = {field->axes, array_entries(field), .values = field->values};
        for (int axis = 0; axis < field->axes; axis++) {
            whole.ranges[axis].last = field->shape[axis] - 1;
        }
        chunk_write_header(&whole, output->stream);
        return chunk_write_rows(&whole, output);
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
