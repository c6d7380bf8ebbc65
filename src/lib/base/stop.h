/* Ends work that its caller has given up, as Python does at Ctrl-C. The loops that may take minutes
 * look at the flag. The others take only as long as it takes to fill their memory. */
#ifndef LGF_STOP_H
#define LGF_STOP_H

#include "lib/base/status.h"

#include <stdatomic.h>
#include <stdbool.h>

/* For the Python package of the same release, and no part of the interface. The calling thread's
 * work may fail once another thread has set *flag, which must outlast it. */
LGF_API void lgf_private_stop_at(const atomic_int *flag);

/* The calling thread's flag, for its team to share, or NULL. */
const atomic_int *lgf_stop_flag(void);

static inline bool lgf_is_stopped(const atomic_int *flag) {
    return flag && atomic_load_explicit(flag, memory_order_relaxed);
}

/* The status of a loop that may have been stopped by the flag. */
static inline lgf_status lgf_stop_status(const atomic_int *flag) {
    return lgf_is_stopped(flag) ? LGF_FAIL(LGF_TOO_COSTLY, "the work was interrupted") : LGF_OK;
}

#endif
