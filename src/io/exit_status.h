/* How the programs, and the functions that they are made of, end.
 *
 * Whatever returns a status other than STATUS_DONE has left one line in lgf_last_error, as in
 * `return LGF_FAIL(STATUS_BAD_INPUT, format, ...)`. Only `main` prints it, by command_finish. */
#ifndef IO_EXIT_STATUS_H
#define IO_EXIT_STATUS_H

#include "lib/base/status.h"

#include <stdbool.h>

typedef enum exit_status {
    STATUS_DONE = 0,
    STATUS_MISSED = 1,    /* values were written, but a tolerance was missed or a check failed */
    STATUS_BAD_INPUT = 2, /* bad usage or input, or a request past a limit */
    STATUS_FAILURE = 3    /* a file or memory failure */
} exit_status;

static inline exit_status exit_status_of(lgf_status status) {
    switch (status) {
    case LGF_OK:
        return STATUS_DONE;
    case LGF_INACCURATE:
        return STATUS_MISSED;
    case LGF_NO_MEMORY:
        return STATUS_FAILURE;
    default:
        return STATUS_BAD_INPUT;
    }
}

/* Whether work that ended so has results worth keeping. */
static inline bool has_results(exit_status status) {
    return status == STATUS_DONE || status == STATUS_MISSED;
}

#endif
