#include "io/array.h"

#include "io/system/grow.h"

exit_status array_make_complex(array *array) {
    if (array->is_complex) {
        return STATUS_DONE;
    }
    const size_t entries = array_entries(array);
    size_t capacity = 0;
    array->values = grow(array->values, &capacity, entries + 1, 2 * sizeof(double));
    array->is_complex = true;
    for (size_t i = entries; array->values && i-- > 0;) {
        array->values[2 * i] = array->values[i];
        array->values[2 * i + 1] = 0;
    }
    return array->values ? STATUS_DONE : STATUS_FAILURE;
}

shape_text shape_as_text(const array *array) {
    shape_text text = {""};
    char *at = text.text;
    for (int axis = 0; axis < array->axes; axis++) {
        if (axis > 0) {
            *at++ = ',';
        }
        at += format_integer(at, array->shape[axis]);
    }
    return text;
}
