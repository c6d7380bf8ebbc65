/* How a failure gets its message. */
#ifndef LGF_STATUS_H
#define LGF_STATUS_H

#include <lgf.h>

enum { LGF_MESSAGE_SIZE = 512 };

/* Sets what lgf_last_error returns on this thread. The arguments may include the old message. */
void lgf_set_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* `return LGF_FAIL(status, format, ...)`. A macro, so that static analysis sees the status. */
#define LGF_FAIL(status, ...) (lgf_set_error(__VA_ARGS__), (status))

/* Whether a call that ended so wrote its values. */
static inline int lgf_has_values(lgf_status status) {
    return status == LGF_OK || status == LGF_INACCURATE;
}

#endif
