#include "experiments/support/claims.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *verdict_text(verdict verdict) {
    static const char *const texts[] = {
        [REPRODUCED] = "reproduced",
        [CORRECTED] = "corrected",
        [NOT_REPRODUCED] = "not reproduced",
        [MACHINE_DEPENDENT] = "machine-dependent",
    };
    return texts[verdict];
}

void claims_add(claims *claims, claim claim, const char *format, ...) {
    if (claims->count == CLAIMS_MAX) {
        abort();
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(claim.measured, sizeof claim.measured, format, arguments);
    va_end(arguments);
    claims->items[claims->count++] = claim;
}
