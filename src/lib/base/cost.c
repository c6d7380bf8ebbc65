#include "lib/base/cost.h"

#include "lib/base/memory.h"
#include "lib/base/status.h"

lgf_status lgf_check_cost(lgf_cost cost, const char *who, const char *advice) {
    if (cost.bytes > LGF_BYTES_ALWAYS_THERE && cost.bytes > lgf_memory_limit()) {
        return LGF_FAIL(LGF_TOO_COSTLY, "%s would need about %.3g GB of memory; %s", who,
                        cost.bytes / 1e9, advice);
    }
    if (!(cost.seconds <= LGF_SECONDS_MAX)) {
        return LGF_FAIL(LGF_TOO_COSTLY, "%s would need about %.3g hours; %s", who,
                        cost.seconds / 3600, advice);
    }
    return LGF_OK;
}
