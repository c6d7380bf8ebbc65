#include "cli/tables/array_output.h"

#include "io/binary/npy.h"
#include "io/converters/converter.h"
#include "io/file_format.h"
#include "io/text/number.h"

#include <inttypes.h>
#include <string.h>

enum { PARAMETER_SIZE = 256 };

/* Whether the flag says how the program runs or where its files are, and not what it computes. */
static bool is_practical(const flag *flag) {
    static const char *const names[] = {"output", "format", "threads",    "time",   "planning",
                                        "shape",  "dtype",  "byte-order", "header", "row-labels"};
    bool found = flag->hidden;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        found = found || strcmp(flag->name, names[i]) == 0;
    }
    return found;
}

/* Writes the flag's value, or its default, and returns its type as
 * io/converters/programs/protocol.h has it. It returns 0 for a flag that was left out and has no
 * default. */
static char describe_value(const flag *flag, char *text, size_t size) {
    flag_parser *const parse = flag->parse;
    snprintf(text, size, "%s", flag->given ? flag->given : "");
    if (parse == flag_switch) {
        snprintf(text, size, "%d", *(bool *)flag->target);
        return 'i';
    }
    if (parse == flag_choice && *(int *)flag->target >= 0) {
        snprintf(text, size, "%s", flag->choices[*(int *)flag->target]);
        return number_is_valid(text, false) ? 'i' : 's';
    }
    if (parse == flag_real || parse == flag_positive || parse == flag_not_negative) {
        format_real(text, *(double *)flag->target);
        return flag->given || *(double *)flag->target != 0 ? 'f' : 0;
    }
    if (!flag->given) {
        return 0;
    }
    if (parse == flag_text_list) {
        const text_list *list = flag->target;
        for (size_t i = 1; i < list->count; i++) {
            snprintf(text + strlen(text), size - strlen(text), ",%s", list->items[i]);
        }
    }
    if (parse == flag_range) {
        const lgf_range *range = flag->target;
        snprintf(text, size, "%" PRId64 ",%" PRId64, range->first, range->last);
    }
    if (parse == flag_range || parse == flag_integer || parse == flag_integer_list) {
        return 'i';
    }
    return parse == flag_complex || parse == flag_real_list || parse == flag_positive_list ? 'f'
                                                                                           : 's';
}

/* The program, its version and its flags, as HDF5 and MATLAB files store them. */
typedef struct parameter_list {
    char texts[FLAGS_MAX + 2][PARAMETER_SIZE];
    const char *items[FLAGS_MAX + 3]; /* ends with NULL */
} parameter_list;

static const char *const *list_parameters(const command *command, parameter_list *list) {
    char(*texts)[PARAMETER_SIZE] = list->texts;
    list->items[0] = texts[0];
    list->items[1] = texts[1];
    snprintf(texts[0], PARAMETER_SIZE, "s:program=%s", command->name);
    snprintf(texts[1], PARAMETER_SIZE, "s:version=%s", lgf_version());
    int count = 2;
    for (const flag *flag = command->flags; flag->name; flag++) {
        char *text = texts[count];
        const int start = snprintf(text, PARAMETER_SIZE, "?:%s=", flag->name);
        for (char *dash = text; (dash = strchr(dash, '-'));) {
            *dash = '_';
        }
        text[0] = describe_value(flag, text + start, PARAMETER_SIZE - (size_t)start);
        if (text[0] && !is_practical(flag)) {
            list->items[count++] = text;
        }
    }
    list->items[count] = NULL;
    return list->items;
}

exit_status array_output_header(const output *output, const common_flags *common, const char *name,
                                const array *array) {
    if (common->format == FORMAT_NPY) {
        npy_write_array_header(output->stream, array);
    }
    parameter_list parameters;
    return common->format == FORMAT_HDF5
               ? converter_write_hdf5_header(output->stream, name, array,
                                             list_parameters(common->command, &parameters))
               : STATUS_DONE;
}

exit_status array_writer_start(array_writer *writer, const array *shape) {
    if (writer->common->format != FORMAT_MATLAB) {
        return array_output_header(writer->output, writer->common, writer->name, shape);
    }
    const exit_status status = scratch_open(&writer->npy);
    if (status == STATUS_DONE) {
        npy_write_array_header(writer->npy.stream, shape);
    }
    return status;
}

exit_status array_writer_add(const array_writer *writer, size_t doubles, const double *values) {
    binary_write(writer->npy.stream ? writer->npy.stream : writer->output->stream, doubles, values);
    return writer->npy.stream ? scratch_flush(&writer->npy) : output_check(writer->output);
}

exit_status array_writer_end(array_writer *writer, exit_status status) {
    parameter_list parameters;
    if (writer->npy.stream && has_results(status) &&
        converter_write_matlab(writer->output->stream, writer->name, &writer->npy,
                               list_parameters(writer->common->command, &parameters)) !=
            STATUS_DONE) {
        status = STATUS_FAILURE;
    }
    scratch_close(&writer->npy);
    return status;
}

static void write_grid(FILE *stream, const array *grid) {
    const double *value = grid->values;
    for (int64_t row = 0; row < grid->shape[0] && !ferror(stream); row++) {
        for (int64_t column = 1; column <= grid->shape[1]; column++) {
            char text[NUMBER_TEXT_SIZE];
            size_t length = format_grid_value(text, *value++);
            text[length++] = column < grid->shape[1] ? ',' : '\n';
            fwrite(text, 1, length, stream);
        }
    }
}

static void write_list(FILE *stream, const array *array, bool stacked) {
    fprintf(stream, "%s%.*s%s\n", stacked ? "source," : "", 2 * (array->axes - stacked), "n,m,l,",
            array->is_complex ? "real,imag" : "value");
    int64_t index[ARRAY_AXES_MAX] = {0};
    for (const double *value = array->values; index[0] < array->shape[0] && !ferror(stream);) {
        char text[(ARRAY_AXES_MAX + 2) * NUMBER_TEXT_SIZE];
        char *at = text;
        for (int field = 0; field < array->axes + 1 + array->is_complex; field++) {
            at +=
                field < array->axes ? format_integer(at, index[field]) : format_real(at, *value++);
            *at++ = ',';
        }
        at[-1] = '\n';
        fwrite(text, 1, (size_t)(at - text), stream);
        for (int axis = array->axes - 1; ++index[axis] == array->shape[axis] && axis > 0; axis--) {
            index[axis] = 0;
        }
    }
}

exit_status array_output(const output *output, const common_flags *common, const char *name,
                         const array *array, bool stacked) {
    if (common->format != FORMAT_CSV) {
        array_writer writer = {output, common, .name = name};
        exit_status status = array_writer_start(&writer, array);
        if (status == STATUS_DONE) {
            status = array_writer_add(&writer, array_doubles(array), array->values);
        }
        status = array_writer_end(&writer, status);
        return status == STATUS_DONE ? output_check(output) : status;
    }
    if (array->axes == 2 && !array->is_complex && !stacked) {
        write_grid(output->stream, array);
    } else {
        write_list(output->stream, array, stacked);
    }
    return output_check(output);
}
