#include "cli/flags/file_flags.h"

#include "cli/flags/common.h"

#include <string.h>

/* Parses --shape. Its target is an array, which gets a shape and no values. */
static exit_status flag_shape(const flag *shape, char *text) {
    array *target = shape->target;
    integer_list lengths = {0};
    const exit_status status =
        flag_integer_list(&(flag){.target = &lengths, .low = 1, .high = LGF_INDEX_MAX}, text);
    if (status == STATUS_DONE && (lengths.count < 2 || lengths.count > ARRAY_AXES_MAX)) {
        return LGF_FAIL(STATUS_BAD_INPUT,
                        "give two numbers or more, one for each axis, such as 100,50");
    }
    target->axes = (int)lengths.count;
    memcpy(target->shape, lengths.items, sizeof target->shape);
    return status;
}

void file_flags_add(flag *flags, array_source *source, bool raw) {
    static const char *const answers[] = {
        [CSV_AUTO] = "auto", [CSV_YES] = "yes", [CSV_NO] = "no", NULL};
    enum { RAW_FLAGS = 3 };
    source->hints.warn = command_say;
    const flag rows[] = {
        {"shape", "N,M[,L]", "of a raw file, or of values in one long line", flag_shape,
         .target = &source->shape},
        {"dtype", "T", "of a raw file: float64 (the default), float32, complex128 or complex64",
         flag_choice, .target = &source->raw.type, .choices = raw_type_names},
        {"byte-order", "little|big", "of a raw file (default: little)", flag_choice,
         .target = &source->raw.order, .choices = raw_order_names},
        {"dataset", "NAME", "which array, in an HDF5, MATLAB or NPZ file that holds several",
         flag_text, .target = &source->dataset},
        {"header", "yes|no", "whether a first row such as 0,1,2 labels the columns", flag_choice,
         .target = &source->hints.header, .choices = answers},
        {"row-labels", "yes|no", "whether the first column labels the rows", flag_choice,
         .target = &source->hints.row_labels, .choices = answers},
    };
    for (size_t i = raw ? 0 : RAW_FLAGS; i < sizeof rows / sizeof rows[0]; i++) {
        flags_add(flags, rows[i]);
    }
}
