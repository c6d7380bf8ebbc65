#include "experiments/support/require.h"

#include "cli/command/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static _Noreturn void stop(exit_status status) {
    exit(command_finish(status));
}

void require(exit_status status) {
    if (status != STATUS_DONE) {
        stop(status);
    }
}

void require_ok(lgf_status status) {
    require(exit_status_of(status));
}

void require_values(lgf_status status) {
    require_ok(lgf_has_values(status) ? LGF_OK : status);
}

void *reallocate(void *memory, size_t count, size_t size) {
    void *result = realloc(memory, count * size > 0 ? count * size : 1);
    if (!result) {
        stop(LGF_FAIL(STATUS_FAILURE, "no memory for %zu bytes", count * size));
    }
    return result;
}

void *allocate(size_t count, size_t size) {
    return reallocate(NULL, count, size);
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
