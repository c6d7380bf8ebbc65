#include "io/converters/programs/protocol.h"

#include "io/system/output.h"
#include "io/text/format.h"
#include "io/text/number.h"

#include <string.h>

size_t parameter_read_numbers(char *list, double numbers[PARAMETER_NUMBERS_MAX]) {
    size_t count = 0;
    for (char *rest = NULL, *item = strtok_r(list, ", ", &rest);
         item && count < PARAMETER_NUMBERS_MAX; item = strtok_r(NULL, ", ", &rest)) {
        count += number_read_real(item, false, &numbers[count]) == STATUS_DONE;
    }
    return count;
}

bool parameter_parse(char *argument, stored_parameter *parameter) {
    char *value = strchr(argument, '=');
    if (!value || value - argument < 3) {
        return false;
    }
    *value++ = '\0';
    *parameter = (stored_parameter){argument[0], argument + 2, value, .count = 1};
    if (parameter->type != 's') {
        parameter->count = parameter_read_numbers(value, parameter->numbers);
    }
    return true;
}

int converter_finish(exit_status status) {
    output standard = {.stream = stdout, .name = "a temporary file"};
    status = output_close(&standard, status);
    char message[LGF_MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s", status == STATUS_DONE ? "" : lgf_last_error());
    format_make_printable(message);
    fprintf(stderr, "\n%s", message);
    return (int)status;
}
