#include "cli/tables/array_output.h"

#include "io/binary/npy.h"
#include "io/converters/converter.h"
#include "io/file_format.h"
#include "io/text/number.h"

#include <inttypes.h>
#include <string.h>

enum { ATTRIBUTE_SIZE = 256 };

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

/* Writes the flag's value, or its default, and returns its type for hdf5_header. It returns 0 for a
 * flag that was left out and has no default. */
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

static exit_status write_hdf5_header(FILE *stream, const command *command, const char *name,
                                     const array *array) {
    char texts[FLAGS_MAX + 2][ATTRIBUTE_SIZE];
    const char *attributes[FLAGS_MAX + 3] = {texts[0], texts[1]};
    snprintf(texts[0], ATTRIBUTE_SIZE, "s:program=%s", command->name);
    snprintf(texts[1], ATTRIBUTE_SIZE, "s:version=%s", lgf_version());
    int count = 2;
    for (const flag *flag = command->flags; flag->name; flag++) {
        char *text = texts[count];
        const int start = snprintf(text, ATTRIBUTE_SIZE, "?:%s=", flag->name);
        for (char *dash = text; (dash = strchr(dash, '-'));) {
            *dash = '_';
        }
        text[0] = describe_value(flag, text + start, ATTRIBUTE_SIZE - (size_t)start);
        if (text[0] && !is_practical(flag)) {
            attributes[count++] = text;
        }
    }
    return converter_write_hdf5_header(stream, name, array, attributes);
}

exit_status array_output_header(const output *output, const common_flags *common, const char *name,
                                const array *array) {
    if (common->format == FORMAT_NPY) {
        npy_write_array_header(output->stream, array);
    }
    return common->format == FORMAT_HDF5
               ? write_hdf5_header(output->stream, common->command, name, array)
               : STATUS_DONE;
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
    const exit_status status = array_output_header(output, common, name, array);
    if (status != STATUS_DONE) {
        return status;
    }
    if (common->format != FORMAT_CSV) {
        binary_write(output->stream, array_doubles(array), array->values);
    } else if (array->axes == 2 && !array->is_complex && !stacked) {
        write_grid(output->stream, array);
    } else {
        write_list(output->stream, array, stacked);
    }
    return output_check(output);
}
