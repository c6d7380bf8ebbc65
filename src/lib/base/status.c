#include "lib/base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define TEXT(number) #number
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

static _Thread_local char last_error[LGF_MESSAGE_SIZE];

const char *lgf_version(void) {
    return VERSION(LGF_VERSION_MAJOR, LGF_VERSION_MINOR, LGF_VERSION_PATCH);
}

const char *lgf_status_text(lgf_status status) {
    switch (status) {
    case LGF_OK:
        return "success";
    case LGF_INACCURATE:
        return "the tolerance was missed";
    case LGF_INVALID:
        return "invalid argument";
    case LGF_NO_MEMORY:
        return "out of memory";
    case LGF_UNSUPPORTED:
        return "not supported by this method or processor";
    case LGF_TOO_COSTLY:
        return "too much time or memory needed";
    }
    return "unknown status";
}

const char *lgf_last_error(void) {
    return last_error;
}

void lgf_set_error(const char *format, ...) {
    char message[LGF_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(last_error, message, sizeof message);
}
